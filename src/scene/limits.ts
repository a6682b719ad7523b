/** The bounds of a scene. Within them, no product that the shaders form leaves the range of f32. */
export const LIMITS = {
  version: 1,
  spheres: 256,
  /** Rings, bowls and plates together. */
  sheets: 32,
  lights: 32,
  bounces: 32,
  /** The least, in degrees. */
  bowlAngle: 0.5,
  /** Of a file, and of a link once decompressed. */
  bytes: 2 ** 20,
  /** Of an environment's image. The bytes allow for four uncompressed channels of f32. */
  image: { width: 8192, height: 4096, bytes: 600 * 2 ** 20 },
  nesting: 8,
  coordinate: 1e9,
  smallest: 1e-6,
  intensity: 1e18,
  radiance: 1e6,
} as const;
