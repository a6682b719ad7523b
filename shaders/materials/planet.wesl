// A planet: matte land and specular seas, laid out by procedural terrain.

import package::materials::bsdf::{Bsdf, smooth_bsdf};
import package::optics::terrain::terrain_elevation;

struct Planet {
  north: vec3f,
  meridian: vec3f,
  octaves: u32,
}

// Land gets paler with its elevation, up to this one.
const PALEST = 0.45;

// The elevation is exact from 0 to `highest`. Outside that interval, octaves that cannot bring it back are skipped.
fn planet_elevation(planet: Planet, normal: vec3f, highest: f32) -> f32 {
  let axes = mat3x3f(planet.meridian, cross(planet.north, planet.meridian), planet.north);
  return terrain_elevation(normal * axes, planet.octaves, 0.0, highest);
}

fn is_sea(planet: Planet, normal: vec3f) -> bool {
  return planet_elevation(planet, normal, 0.0) < 0.0;
}

// `sea` is the specular lobe of the planet's liquid, which absorbs all that it does not reflect.
fn planet_bsdf(planet: Planet, normal: vec3f, land_albedo: vec3f, sea: vec3f) -> Bsdf {
  let elevation = planet_elevation(planet, normal, PALEST);
  let land = f32(elevation >= 0.0);
  let paleness = 0.45 + 0.55 * smoothstep(0.0, PALEST, elevation);
  return smooth_bsdf(normal, land_albedo * (land * paleness), sea * (1.0 - land));
}
