// A point at which light is scattered towards the camera: on a surface, or in the haze.

import package::lights::sampling::LightSample;
import package::materials::bsdf::{Bsdf, bsdf_evaluate, bsdf_pdf, bsdf_sample, ScatteringSample};
import package::media::haze::{MediumSample, MediumSpan, phase_evaluate, phase_sample, transmittance};
import package::scene::bodies::NOTHING;
import package::scene::limits::BRIGHTEST;
import package::scene::ray::Receiver;

struct Interaction {
  // The receiver's body is NOTHING in haze.
  receiver: Receiver,
  // The direction of the ray that came here from the camera's side.
  direction: vec3f,
  // The BSDF is all zero in haze.
  bsdf: Bsdf,
  // The path's throughput up to here, without the transmittance over `column`.
  throughput: vec3f,
  // The haze's density, integrated along the ray up to here. It shares one exponential with the light's column.
  column: f32,
}

fn medium_interaction(span: MediumSpan, found: MediumSample) -> Interaction {
  return Interaction(found.receiver, span.ray.direction, Bsdf(), found.throughput, found.column);
}

fn is_medium(at: Interaction) -> bool {
  @if(HAZE) return at.receiver.body == NOTHING;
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

// The pdf of `sample_scattering`, by solid angle.
fn scattering_pdf(at: Interaction, direction: vec3f) -> f32 {
  @if(HAZE) if is_medium(at) {
    return phase_evaluate(at.direction, direction);
  }
  return bsdf_pdf(at.bsdf, direction);
}

// The radiance that the interaction would add to the pixel under a radiance of 1 from all directions.
fn path_albedo(at: Interaction) -> vec3f {
  return at.throughput * select(at.bsdf.diffuse, vec3f(1.0), is_medium(at));
}

// The radiance that a light sample adds to the pixel.
fn contribution(at: Interaction, incident: LightSample) -> vec3f {
  // The bounds keep the product finite.
  let throughput = min(at.throughput * transmittance(at.column + incident.column), vec3f(1e3));
  return throughput * evaluate_scattering(at, incident.leg.direction) * min(incident.irradiance, vec3f(BRIGHTEST));
}
