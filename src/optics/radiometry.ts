// How much light a reflection delivers. Twin of shaders/optics/radiometry.wesl.

import { TINY } from './solver.ts';

/**
 * Irradiance relative to a flat mirror at the same point. `legRatio` is sr / ((s + r) R) for legs
 * s and r, and r / R for a distant source. The two factors are the beam's spread in and across
 * the plane of incidence.
 */
export function divergence(legRatio: number, cosIncidence: number): number {
  const c = Math.abs(cosIncidence);
  return c / ((c + 2 * legRatio + TINY) * (1 + 2 * legRatio * c));
}

/**
 * Irradiance across the reflected beam, r from the specular point, for unit reflectance and a unit
 * source: intensity 1 at distance s, or irradiance 1 if it is distant (s is then ignored).
 */
export function irradiance(s: number, r: number, radius: number, cosIncidence: number, distant: boolean): number {
  const inversePath = distant ? 1 : 1 / (s + r + TINY);
  const legRatio = ((distant ? 1 : s * inversePath) * r) / radius;
  return divergence(legRatio, cosIncidence) * inversePath * inversePath;
}

/** Fresnel reflectance for unpolarised light at a complex index η + iκ, with η ≥ 1 where κ is 0. */
export function fresnel(cosIncidence: number, eta: number, kappa: number): number {
  const c = Math.abs(cosIncidence);
  const sin2 = 1 - c * c;
  // w² = (η + iκ)² − sin², where w is the index times the cosine of refraction.
  const real = eta * eta - kappa * kappa - sin2;
  const imaginary = 2 * eta * kappa;
  const modulus = Math.hypot(real, imaginary) + TINY;
  const mixed = c * Math.sqrt(2 * (modulus + real));
  const sWave = modulus + c * c;
  const pWave = modulus * c * c + sin2 * sin2;
  // Rs (1 + Rp / Rs) / 2 over one divisor.
  return (Math.abs(sWave - mixed) * pWave) / ((sWave + mixed) * (pWave + mixed * sin2));
}
