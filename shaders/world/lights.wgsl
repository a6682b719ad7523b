// Every kind of light as one model: a glowing ball with a cone.

import { Beam, beam_travel, spot_falloff } from '../optics/emission.wgsl';
import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { PI, unit } from '../optics/vector.wgsl';
import { MOST_BODIES } from './bodies.wgsl';
import { CROWD, NEAR_LIGHTS, SIZED_LIGHTS } from './features.wgsl';
import { ground } from './floor.wgsl';
import { FAR } from './scale.wgsl';

const MOST_LIGHTS = 16u;

struct Light {
  // Its centre, with w = 1, or the unit direction to it, with w = 0. `light_from` moves it within the light.
  source: vec4f,
  // Intensity, or irradiance if distant. Zero if all of it is under the floor.
  power: vec3f,
  cos_outer: f32,
  axis: vec3f,
  sharpness: f32,
  // It is a ball, at distance 1 if distant.
  radius: f32,
}

// A mirror that a light may shine on.
struct Pair {
  mirror: u32,
  // The list of the other bodies that may stand between them, and its length.
  between: u32,
  count_between: u32,
  // How much of its light is solved for. Only in the sketch of a crowd is that less than all.
  share: f32,
}

@group(0) @binding(10) var<storage> lights: array<Light, MOST_LIGHTS>;
@group(0) @binding(11) var<storage> pairs: array<Pair, MOST_LIGHTS * MOST_BODIES>;

fn pair_at(index: u32) -> Pair {
  let pair = &pairs[index];
  return Pair((*pair).mirror, (*pair).between, (*pair).count_between, select(1.0, (*pair).share, CROWD));
}

fn is_distant(light: Light) -> bool {
  return !NEAR_LIGHTS || light.source.w == 0.0;
}

fn lamp_radiance(light: Light) -> vec3f {
  return light.power / (PI * light.radius * light.radius + 1e-16);
}

fn is_buried(end: vec4f) -> bool {
  return ground.height > -FAR && end.y < end.w * ground.height;
}

// A point source that stands for the whole light, at `offset` in the unit ball.
fn light_from(whole: Light, offset: vec3f) -> Light {
  var light = whole;
  let place = whole.source.xyz + whole.radius * offset;
  light.source = vec4f(select(place, unit(place), is_distant(whole)), whole.source.w);
  light.power *= f32(!is_buried(light.source));
  return light;
}

// Likewise, for three numbers in [0, 1): an even point of the 3-sphere, less one coordinate. From every side
// such points cover a disc evenly, so sources on them add up to exactly a ball of even radiance.
fn point_of_light(whole: Light, dice: vec3f) -> Light {
  if !SIZED_LIGHTS {
    return whole;
  }
  let turns = 2.0 * PI * (dice.yz - 0.5);
  let level = sqrt(dice.x) * vec2f(cos(turns.x), sin(turns.x));
  return light_from(whole, vec3f(level.x, sqrt(1.0 - dice.x) * cos(turns.y), level.y));
}

// The share of its power that a light sends back along a ray that comes to it.
fn cone_share(light: Light, direction: vec3f) -> f32 {
  if !NEAR_LIGHTS {
    return 1.0;
  }
  return spot_falloff(-dot(direction, light.axis), light.cos_outer, light.sharpness);
}

// The radius in pixels of a light's image, for a beam that is `range` short of the light.
fn image_radius(light: Light, beam: Beam, range: f32) -> f32 {
  return light.radius / (select(beam_travel(beam, range).width, beam.spread, is_distant(light)) + ALHAZEN_TINY);
}
