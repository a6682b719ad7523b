// The kinds of light that the integrator can gather. A stage asks for a set of them, as a mask, and pays for no others.

// The sky, where a ray sees it.
const SKY_LIGHT = 1u;
// An estimate of the sky's light on surfaces and haze, for a picture that does not trace that light.
const AMBIENT_LIGHT = 2u;
// Light that goes straight to a point where it scatters, and light that goes straight into a span of haze.
const DIRECT_LIGHT = 4u;
const DIRECT_IN_HAZE = 512u;
// Light that reaches either by way of one specular body.
const CONNECTED_LIGHT = 8u;
// Light that reaches either after two or more specular events.
const CHAINED_LIGHT = 16u;
// The lamps that a path's first ray hits.
const LAMPS_IN_SIGHT = 32u;
// Glitter, and the images of lamps in specular bodies where they are too large to be glints.
const LAMP_IMAGES = 64u;
// The glints along routes that no solver gives.
const TRACED_GLINTS = 1024u;
// The images of lamps at any size. Hitting a lamp is the only way to its light for a tracer without connections.
const LAMP_HITS = 128u;
// With this bit, the light that the floor scatters is left out, for a picture that has it in a map.
const EXCEPT_ON_FLOOR = 256u;

// Is any of `wanted` among `kinds`?
fn includes(kinds: u32, wanted: u32) -> bool {
  return (kinds & wanted) != 0u;
}
