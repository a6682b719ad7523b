// A forward photon tracer for the floor's reflected or refracted light, with every advantage that suits it: it aims
// only at the balls, takes directions from a low-discrepancy sequence, and uses the renderer's culling.

import package::film::film::pixel_index;
import package::lights::emitter::emitter_falloff;
import package::lights::lights::{lights, pairs};
import package::lights::shadows::{connection_visibility, is_open, visibility_along};
import package::materials::glass::glass_exit;
import package::materials::materials::{material_reflectance, materials};
import package::optics::vector::{channel_sum, spherical_direction};
import package::scene::bodies::{bodies, FLOOR, NOTHING};
import package::scene::camera::{camera, pixel_of};
import package::scene::limits::FAR;
import package::scene::ray::Leg;
import package::shapes::connection::Connection;
import package::shapes::floor::floor_intersect;
import package::shapes::shapes::{shape_face, shape_intersect};

// Photons from one light towards one sphere.
struct Volley {
  axis: vec3f,
  // 1 - cos of the cone's half angle.
  opening: f32,
  light: u32,
  pair: u32,
  first: u32,
  // Turns intensity times reflectance into the fixed-point units of the tally.
  gain: f32,
}

@group(0) @binding(30) var<storage, read_write> tally: array<atomic<u32>>;
@group(0) @binding(31) var<uniform> volley: Volley;

fn deposit(pixel: vec2f, power: vec3f, rounding: f32) {
  atomicAdd(&tally[pixel_index(vec2u(pixel))], u32(volley.gain * channel_sum(power) + rounding));
}

fn is_in_picture(pixel: vec2f) -> bool {
  return all(pixel >= vec2f(0.0)) && all(pixel < camera.size);
}

// A photon that enters clear glass is split among one, two and three chords, which leaves no noise from that choice.
fn refract_photon(entry: Connection, power: vec3f, rounding: f32) {
  let ball = bodies[entry.body];
  let reflectance = material_reflectance(entry).x;
  var share = (1.0 - reflectance) * (1.0 - reflectance);
  for (var chords = 1u; chords <= 3u; chords++) {
    let exit = glass_exit(entry.normal, -entry.to_source.direction, materials[entry.body].glass.ior, chords);
    let point = ball.center + ball.radius * exit.normal;
    let leg = Leg(exit.direction, floor_intersect(point, exit.direction));
    let pixel = pixel_of(point + leg.range * leg.direction);
    if leg.range < FAR && is_in_picture(pixel) && is_open(visibility_along(point, leg, vec2u(entry.body, FLOOR))) {
      deposit(pixel, share * power, rounding);
    }
    share *= reflectance;
  }
}

@compute @workgroup_size(64)
fn shoot(@builtin(global_invocation_id) invocation: vec3u) {
  // Roberts's R2 sequence, in whole numbers so that it stays exact. A third step rounds the tally fairly.
  let bits = vec3u(3242174889u, 2447445413u, 2654435769u) * (volley.first + invocation.x);
  let random = vec3f(bits >> vec3u(8u)) / 16777216.0;
  let drop = volley.opening * random.x;
  let direction = spherical_direction(volley.axis, 1.0 - drop, sqrt(drop * (2.0 - drop)), random.y);

  let pair = pairs[volley.pair];
  let light = lights[volley.light].emitter;
  let range = shape_intersect(pair.body, light.source.xyz, direction, NOTHING);
  let point = light.source.xyz + range * direction;
  let normal = shape_face(pair.body, point, direction).normal;
  let onward = reflect(direction, normal);
  let landing = floor_intersect(point, onward);
  let pixel = pixel_of(point + landing * onward);
  let legs = array(Leg(-direction, range), Leg(onward, landing));
  let path = Connection(true, pair.body, point, point, legs[0], legs[1], normal, dot(normal, onward), vec3f(), 0u, 0.0);

  @if(GLASS) if volley.pair >= lights[volley.light].transmitting.first {
    if range < FAR && is_open(visibility_along(point, path.to_source, vec2u(pair.body, NOTHING))) {
      refract_photon(path, light.intensity * emitter_falloff(light, -direction), random.z);
    }
    return;
  }
  let lands = range < FAR && landing < FAR && is_in_picture(pixel);
  if lands && is_open(connection_visibility(path, pair.between, FLOOR)) {
    deposit(pixel, light.intensity * emitter_falloff(light, -direction) * material_reflectance(path), random.z);
  }
}
