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

// The plain kernel, over a square of this side. A tap beyond the edge takes the centre, so that the sum is conserved.
fn blurred(texel: vec2i, side: i32) -> vec4f {
  var total = textureLoad(filtered, texel, 0);
  for (var n = 0; n < 8; n++) {
    let offset = neighbour_offset(n);
    let other = texel + offset * i32(level.step);
    let is_inside = all(other >= vec2i(0)) && all(other < vec2i(side));
    total += neighbour_weight(offset) * textureLoad(filtered, select(texel, other, is_inside), 0);
  }
  return total / 4.0;
}
