// The lights' glitter on a rough surface, by next-event estimation on the rough lobe. It takes no random numbers.

import package::integrator::interaction::Interaction;
import package::lights::emitter::{Emitter, glitter_share, is_distant};
import package::lights::lights::lights;
import package::lights::sampling::{sample_center, shadowed};
import package::materials::microfacets::facet_reflectance;
import package::media::haze::transmittance;
import package::optics::cone::{cone_reflect, RayCone};
import package::optics::glitter::{glitter_radiance, slope_density};
import package::optics::vector::{perpendicular, unit};
import package::scene::bodies::counts;
import package::scene::limits::BRIGHTEST;
import package::scene::ray::Leg;

// Slopes are blurred to at least this many pixels RMS, so that a thin glitter path cannot fall between pixels.
const MIN_GLITTER_WIDTH = 0.6;

// The BSDF times the cosine, averaged over the emitter and the pixel. `cone` is the pixel's as it arrives.
fn rough_evaluate(at: Interaction, emitter: Emitter, leg: Leg, cone: RayCone, curvature: f32) -> vec3f {
  let normal = at.bsdf.normal;
  let lobe = at.bsdf.rough;
  let cos_view = -dot(at.direction, normal);
  let cos_light = dot(leg.direction, normal);
  if min(cos_view, cos_light) <= 0.0 {
    return vec3f(0.0);
  }
  let facet = unit(leg.direction - at.direction);
  let cos_facet = max(dot(facet, normal), 1e-4);
  let cos_incidence = max(dot(facet, leg.direction), 1e-4);
  // The slope's axes are in the plane of incidence, and across it.
  let level = at.direction + cos_view * normal;
  let ahead = select(perpendicular(normal), unit(level), dot(level, level) > 1e-8);
  let slope = (facet / cos_facet - normal - lobe.tilt) * mat2x3f(ahead, cross(normal, ahead));

  // A ray turns by twice a change of slope in that plane, and by less across it.
  let slope_per_radian = vec2f(0.5, 0.5 / cos_incidence);
  let bending = 2.0 * curvature * cone.width * vec2f(1.0 / max(cos_view, 1e-3), cos_view);
  let of_pixel = min(slope_per_radian * (cone.spread + cone.width / leg.range + bending), vec2f(1e3));
  let of_light = slope_per_radian * min(emitter.radius / select(leg.range, 1.0, is_distant(emitter)), 1.0);
  // A disc's variance along an axis is a quarter of its radius squared.
  let blurred = lobe.unresolved_sigma2 + 0.5 * of_light * of_light + 1e-16;
  let sigma2 = max(blurred, 2.0 * MIN_GLITTER_WIDTH * MIN_GLITTER_WIDTH * of_pixel * of_pixel);
  let radiance = glitter_radiance(slope_density(slope, sigma2), cos_view, cos_light, cos_facet, lobe.sigma);
  return facet_reflectance(lobe, cos_incidence) * min(radiance, 1e9);
}

// The radiance that the lights' glitter adds to the pixel.
fn glitter(at: Interaction, cone: RayCone, curvature: f32) -> vec3f {
  var radiance = vec3f(0.0);
  for (var light = 0u; light < counts.lights; light++) {
    let emitter = lights[light].emitter;
    let incident = shadowed(sample_center(emitter, at.receiver.point), light, at.receiver);
    let share = glitter_share(at.bsdf.rough.sigma, emitter, cone_reflect(cone, curvature), incident.leg.range);
    let irradiance = min(incident.irradiance, vec3f(BRIGHTEST * 1e-2)) * transmittance(incident.column);
    radiance += share * irradiance * rough_evaluate(at, emitter, incident.leg, cone, curvature);
  }
  return at.throughput * min(radiance, vec3f(BRIGHTEST));
}
