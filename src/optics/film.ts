// The reflectance of a thin transparent wall, with air on both sides. Twin of shaders/optics/film.wesl.

const cosInFilm = (cosIncidence: number, ior: number): number => Math.sqrt(ior * ior - 1 + cosIncidence ** 2) / ior;

/** What one face reflects of each polarisation. */
export function faceReflectances(cosIncidence: number, ior: number): [number, number] {
  const inside = cosInFilm(cosIncidence, ior);
  const reflectance = (a: number, b: number): number => ((a - b) / (a + b || 1)) ** 2;
  return [reflectance(cosIncidence, ior * inside), reflectance(ior * cosIncidence, inside)];
}

/** The sum of all the reflections between the two faces, where those do not interfere. */
export const incoherentReflectance = ([s, p]: [number, number]): number => s / (1 + s) + p / (1 + p);
