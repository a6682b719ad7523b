// The limits of the numbers that the shaders work in.

// The greatest radiance: white at any exposure, and small enough to be summed without overflow.
const BRIGHTEST = 1e28;
// Distances stay between these, so that their squares and inverse squares are normal numbers.
const NEAREST = 1e-7;
const FAR = 1e12;
