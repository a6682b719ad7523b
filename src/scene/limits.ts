/** The bounds of a scene. Within them, no product that the shaders form leaves the range of f32. */
export const LIMITS = {
  version: 1,
  spheres: 256,
  /** Rings and bowls together. */
  shells: 32,
  lights: 16,
  bounces: 32,
  /** The least, in degrees. */
  bowlAngle: 0.5,
  /** Of a file, and of a link once decompressed. */
  bytes: 2 ** 20,
  nesting: 8,
  coordinate: 1e9,
  smallest: 1e-6,
  intensity: 1e18,
} as const;
