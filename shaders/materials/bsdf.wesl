// The BSDF that every material produces: a Lambertian lobe and a specular one, smooth or rough. Either may be black.

import package::optics::vector::{PI, spherical_direction};

// A rough specular lobe, which takes the place of the perfectly specular one.
struct RoughLobe {
  // The RMS slope of the whole surface. It is 0 if the lobe is not rough.
  sigma: f32,
  // The tangent vector by which large waves tilt the normal, and the mean square slope of the rest.
  tilt: vec3f,
  unresolved_sigma2: f32,
  // The reflectance is this tint, times Fresnel's if there is an index.
  tint: vec3f,
  ior: f32,
}

struct Bsdf {
  normal: vec3f,
  // Each lobe's albedo, for the direction of the ray that made this BSDF.
  diffuse: vec3f,
  specular: vec3f,
  @if(ROUGH) rough: RoughLobe,
}

fn smooth_bsdf(normal: vec3f, diffuse: vec3f, specular: vec3f) -> Bsdf {
  var bsdf: Bsdf;
  bsdf.normal = normal;
  bsdf.diffuse = diffuse;
  bsdf.specular = specular;
  return bsdf;
}

struct ScatteringSample {
  direction: vec3f,
  // The BSDF times the cosine, over the pdf.
  weight: vec3f,
}

// The BSDF times the cosine. Only the Lambertian lobe counts here: integrator/glitter.wesl evaluates a rough one.
fn bsdf_evaluate(bsdf: Bsdf, to_light: vec3f) -> vec3f {
  return bsdf.diffuse * (saturate(dot(bsdf.normal, to_light)) / PI);
}

// Cosine-weighted sampling of the Lambertian lobe.
fn bsdf_sample(bsdf: Bsdf, u: vec2f) -> ScatteringSample {
  return ScatteringSample(spherical_direction(bsdf.normal, sqrt(1.0 - u.x), sqrt(u.x), u.y), bsdf.diffuse);
}

fn bsdf_pdf(bsdf: Bsdf, direction: vec3f) -> f32 {
  return saturate(dot(bsdf.normal, direction)) / PI;
}

// The specular lobe is always followed, so it takes no random number.
fn bsdf_reflect(bsdf: Bsdf, direction: vec3f) -> ScatteringSample {
  return ScatteringSample(reflect(direction, bsdf.normal), bsdf.specular);
}
