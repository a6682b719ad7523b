// A specular coat over a Lambertian base. Mirrors, metals, glossy and matte surfaces are all of this kind.

import package::materials::bsdf::{Bsdf, smooth_bsdf};
import package::optics::radiometry::alhazen_fresnel;

struct Coated {
  albedo: vec3f,
  // The coat's complex index. Without one, eta is zero, and the coat reflects `reflectance` at every angle.
  eta: vec3f,
  kappa: vec3f,
  reflectance: vec3f,
}

// The base gets the light that the coat does not reflect.
fn coated_bsdf(material: Coated, normal: vec3f, cos_incidence: f32) -> Bsdf {
  let fresnel = alhazen_fresnel(cos_incidence, max(material.eta, vec3f(0.01)), material.kappa);
  let specular = select(material.reflectance, fresnel, material.eta.x > 0.0);
  return smooth_bsdf(normal, material.albedo * saturate(1.0 - specular), specular);
}
