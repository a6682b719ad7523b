// Scenes for stage.js and photons.js.

export const GOLD = { metalness: 1, color: [1, 0.77, 0.34] };
export const TINTED = {
  transmission: 1,
  ior: 1.52,
  color: [0.9, 1, 0.8],
  attenuationColor: [0.5, 0.8, 0.9],
  attenuationDistance: 1.5,
};

export const LAMP = { type: 'PointLight', position: [-3, 4, 1], intensity: 50 };

export const TWO_BALLS = {
  lights: [LAMP],
  balls: [
    { center: [0.2, 0.8, -1.3], radius: 0.8, material: GOLD },
    { center: [-0.4, 1.1, 0.9], radius: 0.7, material: TINTED },
  ],
};

export const CLEAR_BALL = { center: [0, 1.2, 0], radius: 1, material: { transmission: 1, ior: 1.5 } };

export const ONE_MIRROR = { lights: [LAMP], balls: [{ center: [0, 1, 0], radius: 1, material: GOLD }] };
