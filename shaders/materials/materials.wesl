// The one place that switches on a body's material. A new material adds a tag, its parameters, and its cases here.

import package::materials::bsdf::Bsdf;
import package::materials::coated::{Coated, coated_bsdf};
import package::materials::glass::Glass;
import package::materials::pattern::patterned_bsdf;
import package::materials::planet::{is_sea, Planet, planet_bsdf};
import package::materials::thin_film::{film_reflectance, ThinFilm};
import package::materials::waves::{Waves, wavy_bsdf};
import package::scene::bodies::FLOOR;
import package::shapes::connection::Connection;

// The tags of `Material.kind`. Each material is a coat over a base, and the later ones add to that.
const COATED_MATERIAL = 0u;
const PATTERNED_MATERIAL = 1u;
const GLASS_MATERIAL = 2u;
const PLANET_MATERIAL = 3u;
const FILM_MATERIAL = 4u;

struct Material {
  coated: Coated,
  planet: Planet,
  glass: Glass,
  film: ThinFilm,
  waves: Waves,
  // For ambient occlusion: about how much of the sky behind it the body lets by.
  clearness: vec3f,
  kind: u32,
}

// Each body's material, by the body's id.
@group(0) @binding(9) var<storage> materials: array<Material, FLOOR + 1u>;

// The BSDF for a ray that arrives along `direction`, with a cone that is `width` across.
fn material_bsdf(id: u32, point: vec3f, normal: vec3f, direction: vec3f, width: f32) -> Bsdf {
  var bsdf = coated_bsdf(materials[id].coated, normal, dot(normal, direction));
  @if(PATTERN) if materials[id].kind == PATTERNED_MATERIAL {
    bsdf = patterned_bsdf(bsdf, point, direction, width);
  }
  @if(PLANETS) if materials[id].kind == PLANET_MATERIAL {
    bsdf = planet_bsdf(materials[id].planet, normal, materials[id].coated.albedo, bsdf.specular);
  }
  @if(FILMS) if material_is_film(id) {
    bsdf.specular = film_reflectance(materials[id].film, point, dot(normal, direction));
  }
  @if(ROUGH) bsdf = wavy_bsdf(materials[id].waves, bsdf, point, direction, width);
  return bsdf;
}

// The specular lobe alone, where a connection is reflected. A connection takes a rough surface as smooth.
fn material_reflectance(connection: Connection) -> vec3f {
  let id = connection.body;
  let coat = coated_bsdf(materials[id].coated, connection.normal, connection.cos_incidence);
  @if(PATTERN && FLOOR_PAIRS) if materials[id].kind == PATTERNED_MATERIAL {
    return patterned_bsdf(coat, connection.exit, connection.to_receiver.direction, 0.0).specular;
  }
  @if(PLANETS) if materials[id].kind == PLANET_MATERIAL {
    return coat.specular * f32(is_sea(materials[id].planet, connection.normal));
  }
  @if(FILMS) if material_is_film(id) {
    return film_reflectance(materials[id].film, connection.exit, connection.cos_incidence);
  }
  return coat.specular;
}

// Has the body a diffuse lobe anywhere, from any direction?
fn material_scatters(id: u32) -> bool {
  return any(materials[id].coated.albedo > vec3f(0.0));
}

// The RMS slope of the body's surface, or 0 if it is smooth.
fn material_roughness(id: u32) -> f32 {
  return materials[id].waves.sigma;
}

fn material_is_film(id: u32) -> bool {
  @if(FILMS) return materials[id].kind == FILM_MATERIAL;
  @else return false;
}

// What a film passes straight on.
fn material_transmittance(id: u32, point: vec3f, cosine: f32) -> vec3f {
  return (1.0 - film_reflectance(materials[id].film, point, cosine)) * materials[id].film.tint;
}

// Does the body refract light?
fn material_transmits(id: u32) -> bool {
  return materials[id].kind == GLASS_MATERIAL;
}
