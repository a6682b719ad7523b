// What the a-trous filters share (Dammertz et al. 2010). Each level is a 3x3 kernel, with its taps twice as far apart
// as the level below.

struct Level {
  // The number of pixels between the filter's taps.
  step: u32,
  // 1 for the level that is run first, and otherwise 0.
  is_first: u32,
}

@group(0) @binding(24) var<uniform> level: Level;
// The output of the level that was run before this one.
@group(0) @binding(26) var filtered: texture_2d<f32>;

// The direction of neighbour `n` of 8.
fn neighbour_offset(n: i32) -> vec2i {
  let tap = n + n / 4;
  return vec2i(tap % 3, tap / 3) - 1;
}

// A neighbour's weight, where the centre's is 1.
fn neighbour_weight(offset: vec2i) -> f32 {
  return select(0.5, 0.25, all(offset != vec2i(0)));
}
