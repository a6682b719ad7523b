// A forward photon tracer for the floor's reflected light, with every advantage that suits it: it aims
// only at the mirrors, takes directions from a low-discrepancy sequence, and uses the renderer's culling.

import package::film::film::pixel_index;
import package::lights::emitter::emitter_falloff;
import package::lights::lights::{lights, pairs};
import package::materials::materials::material_reflectance;
import package::optics::vector::{channel_sum, spherical_direction};
import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::camera::{camera, pixel_of};
import package::scene::limits::FAR;
import package::scene::rays::connection_occluded;
import package::shapes::connection::{Connection, Leg};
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
  let path = Connection(true, pair.body, point, normal, Leg(-direction, range), Leg(onward, landing), dot(normal, onward), 0.0);

  if range < FAR && landing < FAR && all(pixel >= vec2f(0.0)) && all(pixel < camera.size)
    && !connection_occluded(path, pair.between, FLOOR) {
    let power = light.intensity * emitter_falloff(light, -direction) * material_reflectance(path);
    atomicAdd(&tally[pixel_index(vec2u(pixel))], u32(volley.gain * channel_sum(power) + random.z));
  }
}
