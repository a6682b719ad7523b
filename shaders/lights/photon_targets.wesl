// The emission of photons. A photon that meets no specular body is of no use, so each is aimed at one, or at its mirror
// image in a shiny floor.

import package::lights::emitter::{emitter_falloff, is_distant, sample_emitter_point};
import package::lights::lights::lights;
import package::media::haze::{haze_column, transmittance};
import package::optics::vector::{PI, spherical_direction};
import package::scene::ray::leg_to;
import package::shapes::floor::UP;

// The photons from one light towards one body.
struct PhotonTarget {
  // A ball that holds the body, or its image.
  center: vec3f,
  radius: f32,
  // The light's intensity, over the flux of all targets and the probability of this one.
  gain: vec3f,
  // A target takes the random numbers from `start` to `end`.
  start: f32,
  end: f32,
  light: u32,
  body: u32,
  // 1 if the photons are to meet the floor before the body, and otherwise 0.
  floor_before: u32,
  // A distant light's photons start this far before the centre, which is clear of everything.
  setback: f32,
}

@group(0) @binding(34) var<storage> targets: array<PhotonTarget>;

// A binary search among the first `count` targets.
fn target_at(u: f32, count: u32) -> PhotonTarget {
  var bracket = vec2u(0u, count - 1u);
  while bracket.x < bracket.y {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle + 1u, bracket.y), vec2u(bracket.x, middle), u < targets[middle].end);
  }
  return targets[bracket.x];
}

struct EmittedPhoton {
  origin: vec3f,
  direction: vec3f,
  // The photon's flux over its pdf, as a share of the flux of all targets.
  flux: vec3f,
}

// `u` picks the photon's place across the target, and `v` its point of a sized light.
fn emit_photon(aimed: PhotonTarget, u: vec2f, v: vec3f) -> EmittedPhoton {
  let emitter = sample_emitter_point(lights[aimed.light].emitter, v);
  let gain = select(vec3f(0.0), aimed.gain, any(emitter.intensity > vec3f(0.0)));
  let to_light = leg_to(emitter.source, aimed.center);
  if is_distant(emitter) {
    let across = spherical_direction(to_light.direction, 0.0, aimed.radius * sqrt(u.x), u.y);
    let origin = aimed.center + across + aimed.setback * to_light.direction;
    let area = PI * aimed.radius * aimed.radius;
    return EmittedPhoton(origin, -to_light.direction, gain * area * transmittance(haze_column(origin, to_light)));
  }
  // The cone around the ball, or the spotlight's own if that is narrower. Each is given by 1 - cos of its half angle.
  let sin2 = aimed.radius * aimed.radius / (to_light.range * to_light.range);
  let to_ball = select(2.0, sin2 / (1.0 + sqrt(abs(1.0 - sin2))), sin2 < 1.0);
  let opening = min(to_ball, 1.0 - emitter.cos_outer);
  let axis = select(select(UP, -to_light.direction, sin2 < 1.0), emitter.axis, opening < to_ball);
  let versine = u.x * opening;
  let direction = spherical_direction(axis, 1.0 - versine, sqrt(abs(versine * (2.0 - versine))), u.y);
  let solid_angle = 2.0 * PI * opening;
  return EmittedPhoton(emitter.source.xyz, direction, gain * solid_angle * emitter_falloff(emitter, -direction));
}
