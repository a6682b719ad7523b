// What a body is like at a point: a mirror coat over a matte base, either of which may be black.

import { alhazen_fresnel } from '../optics/radiometry.wgsl';
import { terrain_elevation } from '../optics/terrain.wgsl';
import { FLOOR } from './bodies.wgsl';
import { PLANETS, SCENERY } from './features.wgsl';
import { ground, pattern_share } from './floor.wgsl';

// One a body, and the floor's at index FLOOR.
struct Material {
  albedo: vec3f,
  // The complex index. A negative kappa marks a mirror that reflects the share eta at every angle.
  eta: vec3f,
  kappa: vec3f,
  // A planet's axes; otherwise zero.
  north: vec3f,
  meridian: vec3f,
  octaves: u32,
  // In the sketch of a crowd, its mean radiance from the lights that are not solved for it.
  glow: vec3f,
}

// The elevation above which land gets no paler.
const PALEST = 0.45;

struct Surface {
  albedo: vec3f,
  reflectance: vec3f,
}

@group(0) @binding(9) var<storage> materials: array<Material, FLOOR + 1u>;

// The base shows by the share that the coat does not reflect.
fn base_of(surface: Surface) -> vec3f {
  return surface.albedo * saturate(1.0 - surface.reflectance);
}

fn coat_reflectance(id: u32, cos_incidence: f32) -> vec3f {
  let eta = materials[id].eta;
  let kappa = materials[id].kappa;
  return select(alhazen_fresnel(cos_incidence, eta, abs(kappa)), eta, kappa.x < 0.0);
}

fn is_planet(id: u32) -> bool {
  return any(materials[id].north != vec3f(0.0));
}

fn place_on_planet(id: u32, normal: vec3f) -> vec3f {
  let north = materials[id].north;
  let meridian = materials[id].meridian;
  return normal * mat3x3f(meridian, cross(north, meridian), north);
}

// Only a planet's seas do.
fn reflects_at(id: u32, normal: vec3f) -> bool {
  if PLANETS && is_planet(id) {
    return terrain_elevation(place_on_planet(id, normal), materials[id].octaves, 0.0, 0.0) < 0.0;
  }
  return true;
}

fn body_surface(id: u32, normal: vec3f, cos_incidence: f32) -> Surface {
  var surface = Surface(materials[id].albedo, coat_reflectance(id, cos_incidence));
  if PLANETS && is_planet(id) {
    let elevation = terrain_elevation(place_on_planet(id, normal), materials[id].octaves, 0.0, PALEST);
    // Land is matte, and paler inland. The seas swallow what they do not reflect.
    let land = f32(elevation >= 0.0);
    surface.albedo *= land * (0.45 + 0.55 * smoothstep(0.0, PALEST, elevation));
    surface.reflectance *= 1.0 - land;
  }
  return surface;
}

// Lays the pattern on the floor's plain surface. A mirror floor's colour is its reflectance.
fn patterned(plain: Surface, point: vec3f, direction: vec3f, beam_width: f32) -> Surface {
  let color = mix(plain.albedo, ground.pattern_albedo, pattern_share(point, direction, beam_width));
  return Surface(color * (1.0 - ground.mirror), plain.reflectance * mix(vec3f(1.0), color, ground.mirror));
}

// `direction` is that of a ray that arrives or leaves, and `beam_width` that of its pixel's beam.
fn surface_at(id: u32, point: vec3f, normal: vec3f, direction: vec3f, beam_width: f32) -> Surface {
  let surface = body_surface(id, normal, dot(normal, direction));
  if SCENERY && id == FLOOR {
    return patterned(surface, point, direction, beam_width);
  }
  return surface;
}
