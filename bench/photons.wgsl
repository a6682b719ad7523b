// A forward photon tracer for the floor's reflected light, with every advantage that suits it: it aims
// only at the mirrors, takes directions from a low-discrepancy sequence, and uses the renderer's culling.

import { perpendicular, PI } from '../shaders/optics/vector.wgsl';
import { FLOOR, NOTHING } from '../shaders/world/bodies.wgsl';
import { camera, pixel_of } from '../shaders/world/camera.wgsl';
import { pixel_index } from '../shaders/world/film.wgsl';
import { floor_range } from '../shaders/world/floor.wgsl';
import { cone_share, lights, pairs } from '../shaders/world/lights.wgsl';
import { coat_reflectance } from '../shaders/world/materials.wgsl';
import { reflection_blocked } from '../shaders/world/rays.wgsl';
import { Leg } from '../shaders/world/reflection.wgsl';
import { FAR } from '../shaders/world/scale.wgsl';
import { body_face, body_range } from '../shaders/world/shapes.wgsl';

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
  let turn = 2.0 * PI * (random.y - 0.5);
  let sideways = perpendicular(volley.axis);
  let aside = cos(turn) * sideways + sin(turn) * cross(volley.axis, sideways);
  let direction = volley.axis * (1.0 - drop) + aside * sqrt(drop * (2.0 - drop));

  let pair = pairs[volley.pair];
  let light = lights[volley.light];
  let range = body_range(pair.mirror, light.source.xyz, direction, NOTHING);
  let point = light.source.xyz + range * direction;
  let normal = body_face(pair.mirror, point, direction).normal;
  let onward = reflect(direction, normal);
  let landing = floor_range(point, onward);
  let pixel = pixel_of(point + landing * onward);

  if range < FAR && landing < FAR && all(pixel >= vec2f(0.0)) && all(pixel < camera.size)
    && !reflection_blocked(pair, point, Leg(-direction, range), Leg(onward, landing), FLOOR) {
    let power = light.power * cone_share(light, -direction) * coat_reflectance(pair.mirror, dot(normal, onward));
    atomicAdd(&tally[pixel_index(vec2u(pixel))], u32(volley.gain * (power.r + power.g + power.b) + random.z));
  }
}
