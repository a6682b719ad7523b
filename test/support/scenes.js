export const MIRROR = { type: 'mirror', reflectance: [1, 1, 1] };

export const pointLight = (position, intensity = 10, rest = {}) => ({
  type: 'point',
  position,
  color: [1, 1, 1],
  intensity,
  ...rest,
});

export const ball = (center, radius, material = MIRROR) => ({ center, radius, material });

/** One light and one mirror ball in the dark. */
export const oneBall = (changes = {}) => ({
  version: 1,
  camera: { position: [0, 1, 6], target: [0, 0, 0], fovY: 40 },
  lights: [pointLight([-2.2, 0.3, 2])],
  spheres: [ball([0, 0, 0], 1)],
  ...changes,
});
