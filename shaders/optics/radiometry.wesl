// How much light a reflection delivers. Twin: src/optics/radiometry.ts.

import package::optics::solver::ALHAZEN_TINY;

// Irradiance relative to a flat mirror at the same point. `leg_ratio` is sr / ((s + r) R) for legs
// s and r, and r / R for a distant source. The two factors are the beam's spread in and across
// the plane of incidence.
fn alhazen_divergence(leg_ratio: f32, cos_incidence: f32) -> f32 {
  let c = abs(cos_incidence);
  return c / ((c + 2.0 * leg_ratio + ALHAZEN_TINY) * (1.0 + 2.0 * leg_ratio * c));
}

// Irradiance across the reflected beam, r from the specular point, for unit reflectance and a unit
// source: intensity 1 at distance s, or irradiance 1 if it is distant (s is then ignored).
fn alhazen_irradiance(s: f32, r: f32, radius: f32, cos_incidence: f32, distant: bool) -> f32 {
  let inverse_path = select(1.0 / (s + r + ALHAZEN_TINY), 1.0, distant);
  let leg_ratio = select(s * inverse_path, 1.0, distant) * r / radius;
  return alhazen_divergence(leg_ratio, cos_incidence) * inverse_path * inverse_path;
}

// Fresnel reflectance for unpolarised light at a complex index eta + i kappa, with eta >= 1 where
// kappa is 0.
fn alhazen_fresnel(cos_incidence: f32, eta: vec3f, kappa: vec3f) -> vec3f {
  let c = abs(cos_incidence);
  let sin2 = 1.0 - c * c;
  // w^2 = (eta + i kappa)^2 - sin^2, where w is the index times the cosine of refraction.
  let real = eta * eta - kappa * kappa - sin2;
  let imaginary = 2.0 * eta * kappa;
  let modulus = sqrt(real * real + imaginary * imaginary) + ALHAZEN_TINY;
  let mixed = c * sqrt(abs(2.0 * (modulus + real)));
  let s_wave = modulus + c * c;
  let p_wave = modulus * (c * c) + sin2 * sin2;
  // Rs (1 + Rp / Rs) / 2 over one divisor.
  return abs(s_wave - mixed) * p_wave / ((s_wave + mixed) * (p_wave + mixed * sin2));
}
