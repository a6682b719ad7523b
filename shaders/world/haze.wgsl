// The scene's layer of haze, and how it dims a ray.

import { Crossing, Medium, medium_column, medium_crossing } from '../optics/medium.wgsl';
import { HAZE } from './features.wgsl';
import { NEAREST } from './scale.wgsl';

struct Haze {
  extinction: vec3f,
  anisotropy: f32,
  albedo: vec3f,
  // 0 when there is no haze.
  top: f32,
  center: vec3f,
  radius: f32,
  axes: vec3f,
}

@group(0) @binding(12) var<uniform> haze: Haze;

fn has_haze() -> bool {
  return HAZE && haze.top > 0.0;
}

fn haze_crossing(origin: vec3f, direction: vec3f, range: f32) -> Crossing {
  return medium_crossing(Medium(haze.center, haze.radius, haze.axes, max(haze.top, NEAREST)), origin, direction, range);
}

// The share of light that gets through so much haze.
fn survival(column: f32) -> vec3f {
  if HAZE {
    return exp(-min(haze.extinction * column, vec3f(80.0)));
  }
  return vec3f(1.0);
}

fn attenuation(crossing: Crossing, range: f32) -> vec3f {
  return survival(medium_column(crossing, range));
}

fn haze_column(origin: vec3f, direction: vec3f, range: f32) -> f32 {
  if HAZE {
    return medium_column(haze_crossing(origin, direction, range), range);
  }
  return 0.0;
}

fn transmittance(origin: vec3f, direction: vec3f, range: f32) -> vec3f {
  return survival(haze_column(origin, direction, range));
}
