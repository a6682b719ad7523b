// The aperture of a thin lens, and the bokeh of a glint: that aperture under a linear map. A point of the lens is given
// in its radii, and `blades` is 0 for a round one. Twin: src/optics/bokeh.ts.

import package::optics::vector::PI;

// The direction at this share of a turn from the top, where a polygon has a corner.
fn around_aperture(turn: f32) -> vec2f {
  let angle = 2.0 * PI * (fract(turn) - 0.5);
  return -vec2f(sin(angle), cos(angle));
}

// Uniform numbers give a uniform point of the aperture.
fn aperture_point(area: f32, turn: f32, blades: f32) -> vec2f {
  if blades == 0.0 {
    return sqrt(area) * around_aperture(turn);
  }
  let edge = floor(turn * blades);
  return sqrt(area) * mix(around_aperture(edge / blades), around_aperture((edge + 1.0) / blades), turn * blades - edge);
}

// The distance from the aperture's centre to its nearest edge.
fn aperture_apothem(blades: f32) -> f32 {
  return select(cos(PI / max(blades, 3.0)), 1.0, blades == 0.0);
}

// The least half axis that a bokeh is drawn with, in widths of its edge. Sharp corners take more pixels to sum right.
fn least_half_axis(blades: f32) -> f32 {
  return pow(aperture_apothem(blades), -2.0);
}

fn aperture_area(blades: f32) -> f32 {
  return select(0.5 * blades * sin(2.0 * PI / max(blades, 3.0)), PI, blades == 0.0);
}

// The outward normal of the edge that lies beyond a point.
fn aperture_normal(point: vec2f, blades: f32) -> vec2f {
  let turn = atan2(point.x, point.y + 1e-12) / (2.0 * PI);
  return around_aperture(select((floor(turn * blades) + 0.5) / max(blades, 3.0), turn, blades == 0.0));
}

// A map is the sum of a turn and a mirroring, each with a scale. These are their first columns.
fn similarities(map: mat2x2f) -> mat2x2f {
  let turned = vec2f(map[1].y, -map[1].x);
  return mat2x2f(0.5 * (map[0] + turned), 0.5 * (map[0] - turned));
}

// The half axes of the ellipse that a map makes of the unit circle. The lesser is negative if the map mirrors it.
fn half_axes(map: mat2x2f) -> vec2f {
  let parts = similarities(map);
  return length(parts[0]) + vec2f(1.0, -1.0) * length(parts[1]);
}

// The same map, with each half axis made at least this long.
fn widened(map: mat2x2f, least: f32) -> mat2x2f {
  let parts = similarities(map);
  let axes = max(abs(half_axes(map)), vec2f(least)) * vec2f(1.0, select(1.0, -1.0, half_axes(map).y < 0.0));
  let turn = 0.5 * (axes.x + axes.y) * normalize(parts[0] + vec2f(1e-9, 0.0));
  let mirror = 0.5 * (axes.x - axes.y) * normalize(parts[1] + vec2f(1e-9, 0.0));
  return mat2x2f(turn + mirror, vec2f(mirror.y - turn.y, turn.x - mirror.x));
}

fn inverted(map: mat2x2f) -> mat2x2f {
  return mat2x2f(map[1].y, -map[0].y, -map[1].x, map[0].x) * (1.0 / determinant(map));
}

// The share of a glint's flux for each unit of area, at an offset from the middle of its bokeh. `to_lens` is the
// inverse of the bokeh's map. The edge fades over the width `fade`, which is at most twice the least apothem.
fn bokeh_density(to_lens: mat2x2f, offset: vec2f, fade: f32, blades: f32) -> f32 {
  let point = to_lens * offset;
  let normal = aperture_normal(point, blades);
  let apothem = aperture_apothem(blades);
  let coverage = saturate(0.5 + (apothem - dot(point, normal)) / (fade * length(normal * to_lens)));
  // A faded edge adds more area outside than it takes within.
  let squares = dot(to_lens[0], to_lens[0]) + dot(to_lens[1], to_lens[1]);
  let area = aperture_area(blades) * (1.0 + fade * fade * squares / (24.0 * apothem * apothem));
  return coverage * abs(determinant(to_lens)) / area;
}

// The share of a glint that is drawn as bokeh, by its greater half axis in pixels. The rest is drawn as a point.
fn bokeh_share(half_axis: f32) -> f32 {
  return smoothstep(0.7, 2.0, half_axis);
}
