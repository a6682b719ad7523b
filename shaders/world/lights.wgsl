// Every kind of light as one model: a glowing ball with a cone.

import { Beam, beam_travel, spot_falloff } from '../optics/emission.wgsl';
import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { MOST_BODIES } from './bodies.wgsl';

const MOST_LIGHTS = 16u;

struct Light {
  // The point of the light that this sample uses, with w = 1. Or the unit direction to it, with w = 0.
  source: vec4f,
  // Intensity, or irradiance if distant. Zero while that point is under the floor.
  power: vec3f,
  cos_outer: f32,
  axis: vec3f,
  sharpness: f32,
  // The whole light: a ball, at distance 1 if distant.
  center: vec3f,
  radius: f32,
  radiance: vec3f,
  // Its stretch of `pairs`, in which spheres come before shells.
  first_pair: u32,
  first_shell_pair: u32,
  end_pair: u32,
}

// A mirror that a light may shine on, and the list of bodies that may stand between them.
struct Pair {
  mirror: u32,
  between: u32,
}

@group(0) @binding(10) var<storage> lights: array<Light, MOST_LIGHTS>;
@group(0) @binding(11) var<storage> pairs: array<Pair, MOST_LIGHTS * MOST_BODIES>;

fn is_distant(light: Light) -> bool {
  return light.source.w == 0.0;
}

// The share of its power that a light sends back along a ray that comes to it.
fn cone_share(light: Light, direction: vec3f) -> f32 {
  return spot_falloff(-dot(direction, light.axis), light.cos_outer, light.sharpness);
}

// The radius in pixels of a light's image, for a beam that is `range` short of the light.
fn image_radius(light: Light, beam: Beam, range: f32) -> f32 {
  return light.radius / (select(beam_travel(beam, range).width, beam.spread, is_distant(light)) + ALHAZEN_TINY);
}
