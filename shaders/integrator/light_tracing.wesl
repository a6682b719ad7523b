// A narrow spotlight, or a light close to a surface, lights a small, bright patch, which a random walk from the camera
// seldom hits. So each sample also traces one photon to such a patch, straight or by one reflection, and takes it as
// a virtual point light (Keller 1997) for every vertex of the walk. The two techniques share those paths by the
// balance heuristic (Veach 1997).

import package::integrator::interaction::{contribution, Interaction, scattering_pdf};
import package::integrator::path::SCATTERED_SPREAD;
import package::lights::emitter::{emitter_falloff, sample_emitter_point};
import package::lights::lights::{lights, MAX_LIGHTS};
import package::lights::sampling::LightSample;
import package::lights::selection::LightSet;
import package::lights::shadows::visibility_along;
import package::materials::bsdf::bsdf_evaluate;
import package::materials::materials::{material_bsdf, material_scatters};
import package::media::haze::{haze_column, transmittance};
import package::optics::cone::RayCone;
import package::optics::vector::{largest, PI, spherical_direction};
import package::sampling::reservoir::{Reservoir, reservoir_update, reservoir_weight};
import package::sampling::sampler::{DIRECTION_STREAM, sample_4d, Sampler, SELECTION_STREAM};
import package::scene::bodies::{counts, NOTHING};
import package::scene::ray::{Leg, leg_to, Ray};
import package::shapes::floor::UP;
import package::shapes::intersection::{hit_point, intersect};
import package::shapes::shapes::shape_face;

// A virtual point light: a photon, where it lands on a diffuse surface.
struct Vpl {
  point: vec3f,
  body: u32,
  normal: vec3f,
  // The flux over the pdf. It is zero if the photon landed nowhere.
  flux: vec3f,
  // The photon's pdf by area, from `vpl_pdf`.
  pdf: f32,
}

// About the pdf by area that a light's photon lands at a point. The weights need only that both techniques agree on it.
fn vpl_pdf(light: u32, reflected: bool, point: vec3f, normal: vec3f) -> f32 {
  let leg = leg_to(select(lights[light].emitter.source, vec4f(lights[light].estimate.center, 1.0), reflected), point);
  let density = select(lights[light].vpl.direct_density, lights[light].vpl.reflected_density, reflected);
  return density * abs(dot(leg.direction, normal)) / (leg.range * leg.range);
}

// Turns the pdf by solid angle of a ray from `start` into the pdf by area at a point with this normal.
fn area_pdf(pdf: f32, start: vec3f, point: vec3f, normal: vec3f) -> f32 {
  let leg = leg_to(vec4f(point, 1.0), start);
  return pdf * saturate(-dot(leg.direction, normal)) / (leg.range * leg.range);
}

// The random walk's weight for one light's light on the surface `at`, where the walk's pdf by area is `walk_pdf`.
fn walk_weight(walk_pdf: f32, at: Interaction, chosen: LightSet, reflected: bool) -> f32 {
  let light = min(firstTrailingBit(chosen.mask), MAX_LIGHTS - 1u);
  let of_vpl = vpl_pdf(light, reflected, at.receiver.point, at.bsdf.normal);
  return 1.0 - of_vpl / (of_vpl + walk_pdf + 1e-30);
}

fn trace_vpl(rng: Sampler) -> Vpl {
  let u = sample_4d(rng, DIRECTION_STREAM, false);
  var choice = Reservoir(u.z, 0.0, 0.0);
  var light = 0u;
  for (var index = 0u; index < counts.lights; index++) {
    light = select(light, index, reservoir_update(&choice, lights[index].vpl.probability));
  }
  let emitter = sample_emitter_point(lights[light].emitter, sample_4d(rng, SELECTION_STREAM, false).xyz);
  let versine = u.x * (1.0 - emitter.cos_outer);
  let axis = select(emitter.axis, UP, emitter.cos_outer == -1.0);
  let direction = spherical_direction(axis, 1.0 - versine, sqrt(abs(versine * (2.0 - versine))), u.y);
  let solid_angle = 2.0 * PI * (1.0 - emitter.cos_outer);
  var flux = emitter.intensity * (emitter_falloff(emitter, -direction) * solid_angle * reservoir_weight(choice));
  var ray = Ray(emitter.source.xyz, direction, RayCone(), NOTHING);

  // The photon may land on the first surface or on the second, and one of the two stands for both.
  var vpl: Vpl;
  var landing = Reservoir(u.w, 0.0, 0.0);
  for (var reflections = 0u; reflections < 2u && any(flux > vec3f(0.0)); reflections++) {
    let hit = intersect(ray);
    if hit.body == NOTHING {
      break;
    }
    let point = hit_point(ray, hit);
    let normal = shape_face(hit.body, point, ray.direction).normal;
    let bsdf = material_bsdf(hit.body, point, normal, ray.direction, 0.0);
    flux *= transmittance(haze_column(ray.origin, Leg(ray.direction, hit.range)));
    // The diffuse lobe of a coated surface may be black from here, and not from the vertex.
    let may_scatter = material_scatters(hit.body);
    if reservoir_update(&landing, f32(may_scatter) * largest(flux)) {
      vpl = Vpl(point, hit.body, normal, flux, vpl_pdf(light, reflections > 0u, point, normal));
    }
    flux *= bsdf.specular;
    ray = Ray(point, reflect(ray.direction, normal), RayCone(), hit.body);
  }
  vpl.flux *= reservoir_weight(landing);
  return vpl;
}

// The radiance that a photon adds to the pixel by way of a vertex.
fn vpl_light(at: Interaction, vpl: Vpl) -> vec3f {
  let point = at.receiver.point;
  let leg = leg_to(vec4f(vpl.point, 1.0), point);
  if vpl.pdf == 0.0 {
    return vec3f(0.0);
  }
  let bsdf = material_bsdf(vpl.body, vpl.point, vpl.normal, leg.direction, SCATTERED_SPREAD * leg.range);
  let weight = vpl.pdf / (vpl.pdf + area_pdf(scattering_pdf(at, leg.direction), point, vpl.point, vpl.normal));
  let irradiance = vpl.flux * bsdf_evaluate(bsdf, -leg.direction) * (weight / (leg.range * leg.range));
  let open = visibility_along(point, leg, vec2u(at.receiver.body, vpl.body));
  return contribution(at, LightSample(leg, irradiance * open, haze_column(point, leg)));
}
