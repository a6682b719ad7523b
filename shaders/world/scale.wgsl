// The range of numbers that the shaders work in.

// Bright enough to be white at any exposure, and small enough to be summed without overflow.
const BRIGHTEST = 1e28;
// Ranges stay between these, so that their squares and inverse squares are ordinary numbers.
const NEAREST = 1e-7;
const FAR = 1e12;
