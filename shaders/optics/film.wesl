// The reflectance of a thin transparent wall, with air on both sides. Twin: src/optics/film.ts.

import package::optics::solver::ALHAZEN_TINY;

// What one face reflects of each polarisation.
fn face_reflectances(cos_incidence: f32, ior: f32) -> vec2f {
  let outside = vec2f(1.0, ior) * cos_incidence;
  let inside = vec2f(ior, 1.0) * cos_in_film(cos_incidence, ior);
  let amplitudes = (outside - inside) / (outside + inside + ALHAZEN_TINY);
  return amplitudes * amplitudes;
}

fn cos_in_film(cos_incidence: f32, ior: f32) -> f32 {
  return sqrt(max(ior * ior - 1.0, 0.0) + cos_incidence * cos_incidence) / ior;
}

// The sum of all the reflections between the two faces, where those do not interfere.
fn incoherent_reflectance(faces: vec2f) -> f32 {
  return dot(faces / (1.0 + faces), vec2f(1.0));
}
