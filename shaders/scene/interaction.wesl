// A point at which light is scattered towards the camera: on a surface, or in the haze.

import package::materials::bsdf::{Bsdf, bsdf_evaluate, bsdf_pdf, bsdf_sample, ScatteringSample};
import package::media::haze::{phase_evaluate, phase_sample};
import package::scene::bodies::NOTHING;

struct Interaction {
  point: vec3f,
  // NOTHING for a medium interaction.
  body: u32,
  // Of the ray that came here from the camera's side.
  direction: vec3f,
  // All zero for a medium interaction.
  bsdf: Bsdf,
  footprint: Footprint,
  // Of the path up to here, without the transmittance over `column`.
  throughput: vec3f,
  // The haze's density, integrated along the ray up to here. It shares one exponential with the light's column.
  column: f32,
}

// The region that one sample stands for: a ball, drawn out along `elongation`. Caustics are averaged over it.
struct Footprint {
  width: f32,
  elongation: vec3f,
}

// A ray cone's cross-section is drawn out where it meets a surface at a slant.
fn slanted_footprint(direction: vec3f, normal: vec3f, width: f32) -> Footprint {
  return Footprint(width, width * (direction / (dot(direction, normal) - 1e-3) - normal));
}

fn footprint_along(footprint: Footprint, direction: vec3f) -> f32 {
  return length(vec2f(footprint.width, dot(footprint.elongation, direction)));
}

fn is_medium(at: Interaction) -> bool {
  @if(HAZE) return at.body == NOTHING;
  @else return false;
}

// The BSDF times the cosine, or the phase function, for light that comes from the direction `to_light`.
fn evaluate_scattering(at: Interaction, to_light: vec3f) -> vec3f {
  @if(HAZE) if is_medium(at) {
    return vec3f(phase_evaluate(at.direction, to_light));
  }
  return bsdf_evaluate(at.bsdf, to_light);
}

fn sample_scattering(at: Interaction, u: vec2f) -> ScatteringSample {
  @if(HAZE) if is_medium(at) {
    return ScatteringSample(phase_sample(at.direction, u), vec3f(1.0));
  }
  return bsdf_sample(at.bsdf, u);
}

// Of `sample_scattering`, by solid angle.
fn scattering_pdf(at: Interaction, direction: vec3f) -> f32 {
  @if(HAZE) if is_medium(at) {
    return phase_evaluate(at.direction, direction);
  }
  return bsdf_pdf(at.bsdf, direction);
}

// The radiance that it would add to the pixel under a radiance of 1 from all directions.
fn path_albedo(at: Interaction) -> vec3f {
  return at.throughput * select(at.bsdf.diffuse, vec3f(1.0), is_medium(at));
}
