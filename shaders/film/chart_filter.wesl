// One level of an a-trous filter over the photon map's texels, each within its own chart.

import package::film::a_trous::level;
import package::lights::charts::{charts, haze_chart};

// The output of the level that was run before this one, and of this one.
@group(0) @binding(50) var<storage> texels_before: array<vec4f>;
@group(0) @binding(58) var<storage, read_write> texels_after: array<vec4f>;

// The charts may leave the last few texels unused.
fn is_in_atlas(index: u32) -> bool {
  return index < charts[haze_chart()].end;
}

fn chart_of(index: u32) -> u32 {
  var bracket = vec2u(0u, haze_chart());
  while bracket.x < bracket.y {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle + 1u, bracket.y), vec2u(bracket.x, middle), index < charts[middle].end);
  }
  return bracket.x;
}

fn blurred_row(index: u32, left: u32, right: u32) -> vec3f {
  return 0.5 * texels_before[index].xyz + 0.25 * (texels_before[index - left].xyz + texels_before[index + right].xyz);
}

// The first three channels, under a 3x3 tent. A tap beyond the chart's edge stays put, so that the sum is conserved.
fn blurred(index: u32) -> vec3f {
  let chart = chart_of(index);
  let size = charts[chart].size;
  let texel = vec2u((index - charts[chart].first) % size.x, (index - charts[chart].first) / size.x);
  let strides = level.step * vec2u(1u, size.x);
  let back = select(vec2u(0u), strides, texel >= vec2u(level.step));
  let on = select(vec2u(0u), strides, texel + level.step < size);
  let beside = blurred_row(index - back.y, back.x, on.x) + blurred_row(index + on.y, back.x, on.x);
  return 0.5 * blurred_row(index, back.x, on.x) + 0.25 * beside;
}
