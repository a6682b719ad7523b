export const MIRROR = { type: 'mirror', reflectance: [1, 1, 1] };

export const glass = (ior, rest) => ({ type: 'glass', ior, ...rest });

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

const WHITE = { type: 'matte', albedo: [0.9, 0.9, 0.9] };

/** A white ball beside a pool of light, which is all that lights it. */
export const POOL = oneBall({
  camera: { position: [0, 2, 6], target: [0, 0.7, 0], fovY: 30 },
  floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
  lights: [{ ...pointLight([1, 4, 1.5], 300), type: 'spot', target: [1, 0, 1.5], angle: 12, softness: 0.3 }],
  spheres: [ball([-0.6, 1, 0], 1, WHITE), ball([1.4, 0.4, -0.5], 0.4)],
  display: { bounces: 2 },
});
