// The photon map is an atlas. Each face of a matte body has a chart: a grid of texels on its surface, which is finest
// where the camera looks. One more chart lies on the picture's plane, for the light that haze scatters to the camera.
// src/render/picture/charts.ts places them.

import package::scene::bodies::{counts, FLOOR};
import package::scene::floor_map::{compressed, map_jacobian};
import package::shapes::shapes::{shape_is_back, shape_unrolled};

// There are two for each body and the floor, and those of faces that scatter no light are empty.
const MAX_CHARTS = 578u;

struct Chart {
  // The point where the texels are finest, and the distance within which they stay about as fine.
  origin: vec3f,
  radius: f32,
  // Two tangents there, and the numbers of the chart's first texel and of the one after its last.
  across: vec3f,
  first: u32,
  up: vec3f,
  end: u32,
  // The compressed coordinates of the chart's corner, and the texels for each unit of those.
  corner: vec2f,
  density: vec2f,
  size: vec2u,
  // The factor from a texel's flux to the irradiance that it would have at the origin.
  scale: f32,
  // The haze's chart takes its distances in this unit, so that its tallies stay within range.
  unit_length: f32,
}

@group(0) @binding(32) var<uniform> charts: array<Chart, MAX_CHARTS>;

struct ChartPoint {
  chart: u32,
  // The place in texels, and a texel's area at the origin over its area there.
  texel: vec2f,
  fineness: f32,
}

fn in_chart_axes(chart: u32, offset: vec3f) -> vec3f {
  return offset * mat3x3f(charts[chart].across, charts[chart].up, cross(charts[chart].across, charts[chart].up));
}

fn chart_point(chart: u32, place: vec2f) -> ChartPoint {
  let coordinates = compressed(place / charts[chart].radius);
  let texel = (coordinates - charts[chart].corner) * charts[chart].density;
  let jacobian = map_jacobian(coordinates);
  return ChartPoint(chart, max(min(texel, vec2f(charts[chart].size) - 0.5), vec2f(0.5)), jacobian.x * jacobian.y);
}

// The place of a point on the face of a body that has this normal.
fn on_surface(body: u32, point: vec3f, normal: vec3f) -> ChartPoint {
  let chart = 2u * select(body, counts.bodies, body == FLOOR) + u32(shape_is_back(body, point, normal));
  return chart_point(chart, shape_unrolled(body, in_chart_axes(chart, point - charts[chart].origin)));
}

// The floor has no back, so the haze's chart has that place.
fn haze_chart() -> u32 {
  return 2u * counts.bodies + 1u;
}

// The cosine of a direction's angle from the middle of the picture.
fn depth_in_view(direction: vec3f) -> f32 {
  return -in_chart_axes(haze_chart(), direction).z;
}

// The place of the haze that lies in this direction from the camera.
fn in_haze(direction: vec3f) -> ChartPoint {
  return chart_point(haze_chart(), in_chart_axes(haze_chart(), direction).xy / max(depth_in_view(direction), 1e-6));
}

fn is_charted(at: ChartPoint) -> bool {
  return charts[at.chart].end > charts[at.chart].first;
}

fn texel_index(chart: u32, texel: vec2u) -> u32 {
  return charts[chart].first + texel.y * charts[chart].size.x + texel.x;
}
