// The rough lobe of a BSDF: mirror facets whose slopes have a Gaussian distribution.

import package::materials::bsdf::{Bsdf, RoughLobe, ScatteringSample};
import package::optics::radiometry::alhazen_fresnel;
import package::optics::vector::{PI, spherical_direction};

fn facet_reflectance(lobe: RoughLobe, cos_incidence: f32) -> vec3f {
  let fresnel = alhazen_fresnel(cos_incidence, vec3f(max(lobe.ior, 1.0)), vec3f(0.0)).x;
  return lobe.tint * select(1.0, fresnel, lobe.ior > 0.0);
}

// The normal of a facet that the ray can see, sampled as in a V-cavity (Heitz and d'Eon 2014): of a slope and its
// opposite, each is taken in proportion to the area that faces the ray.
fn sample_facet(bsdf: Bsdf, direction: vec3f, u: vec3f) -> vec3f {
  let slope = spherical_direction(bsdf.normal, 0.0, sqrt(abs(bsdf.rough.unresolved_sigma2 * log(1.0 - u.x))), u.y);
  let mean = bsdf.normal + bsdf.rough.tilt;
  let areas = max(vec2f(-dot(direction, mean + slope), -dot(direction, mean - slope)), vec2f(1e-9));
  return normalize(mean + select(-slope, slope, u.z * (areas.x + areas.y) < areas.x));
}

// The mean of the facets that a ray can see. Their slope towards the ray is sigma^2 tan(theta) / 2 from above, and
// sigma sqrt(pi) / 2 at the horizon, and this goes smoothly from the one to the other.
fn mean_facet(bsdf: Bsdf, direction: vec3f) -> vec3f {
  let cosine = -dot(direction, bsdf.normal);
  let level = direction + cosine * bsdf.normal;
  let sigma2 = bsdf.rough.unresolved_sigma2;
  let lean = 0.5 * sigma2 * inverseSqrt(cosine * cosine + sigma2 / PI + 1e-20);
  return normalize(bsdf.normal + bsdf.rough.tilt - lean * level);
}

fn rough_reflect(bsdf: Bsdf, direction: vec3f, facet: vec3f) -> ScatteringSample {
  let normal = bsdf.normal;
  let reflected = reflect(direction, facet);
  // A ray that is sent downwards meets the next wave at a grazing angle, which sends nearly all of it up again.
  let upwards = reflected - 2.0 * min(dot(reflected, normal), 0.0) * normal;
  return ScatteringSample(upwards, facet_reflectance(bsdf.rough, dot(direction, facet)));
}
