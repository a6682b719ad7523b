// Dispatches to the file of a body's material. A new material adds its parameters and a case to each function here.

import package::materials::bsdf::Bsdf;
import package::materials::coated::{Coated, coated_bsdf};
import package::materials::glass::Glass;
import package::materials::pattern::patterned_bsdf;
import package::materials::planet::{is_planet, is_sea, Planet, planet_bsdf};
import package::materials::waves::{Waves, wavy_bsdf};
import package::scene::bodies::FLOOR;
import package::shapes::connection::Connection;

struct Material {
  coated: Coated,
  planet: Planet,
  glass: Glass,
  waves: Waves,
}

// By the body's id. The floor's is at FLOOR.
@group(0) @binding(9) var<storage> materials: array<Material, FLOOR + 1u>;

// For a ray that arrives along `direction`, with a cone that is `width` across.
fn material_bsdf(id: u32, point: vec3f, normal: vec3f, direction: vec3f, width: f32) -> Bsdf {
  var bsdf = coated_bsdf(materials[id].coated, normal, dot(normal, direction));
  @if(PLANETS) if is_planet(materials[id].planet) {
    bsdf = planet_bsdf(materials[id].planet, normal, materials[id].coated.albedo, bsdf.specular);
  }
  if id == FLOOR {
    bsdf = patterned_bsdf(bsdf, point, direction, width);
  }
  @if(WAVES) bsdf = wavy_bsdf(materials[id].waves, bsdf, point, direction, width);
  return bsdf;
}

// The specular lobe alone, where a connection meets its mirror. A connection takes waves as calm.
fn material_reflectance(connection: Connection) -> vec3f {
  let id = connection.body;
  let coated = coated_bsdf(materials[id].coated, connection.normal, connection.cos_incidence);
  @if(PLANETS) if is_planet(materials[id].planet) {
    return coated.specular * f32(is_sea(materials[id].planet, connection.normal));
  }
  @if(SHINY_FLOOR) if id == FLOOR {
    return patterned_bsdf(coated, connection.point, connection.to_receiver.direction, 0.0).specular;
  }
  return coated.specular;
}
