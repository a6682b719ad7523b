// The built-in environments: CC0 photographs from Poly Haven, as @pmndrs/assets packs them. Each one's sun and fitted
// sky stand here, so that a scene is whole before its image is fetched. A test holds them to the images.

import type { Vector } from '../optics/vector.ts';

/** As a distant light has it. */
export interface Sun {
  direction: Vector;
  color: Vector;
  intensity: number;
  angularDiameter: number;
}

/** What a scene needs to know of an image, at intensity 1 and rotation 0. */
export interface Lighting {
  sun?: Sun;
  /** The gradient that is most like the image without its sun. */
  sky: { zenith: Vector; horizon: Vector; glow: { direction: Vector; color: Vector } };
}

/** The names are in people's scenes: add to them, never remove. */
export const BUILT_IN_IMAGES = {
  sunset: {
    sun: { direction: [0.587, 0.0544, -0.808], color: [1, 0.12, 0], intensity: 0.187, angularDiameter: 0.53 },
    sky: {
      zenith: [0.595, 0.732, 1.07],
      horizon: [0.314, 0.298, 0.325],
      glow: { direction: [0.728, 0, -0.685], color: [5.95, 3.07, 1.76] },
    },
  },
  dawn: {
    sky: {
      zenith: [0.884, 0.835, 1.84],
      horizon: [0.541, 0.462, 0.901],
      glow: { direction: [0.665, 0, -0.747], color: [33.1, 15.3, 8.52] },
    },
  },
  sky: {
    sun: { direction: [0.378, 0.742, -0.554], color: [0.992, 1, 0.919], intensity: 5.69, angularDiameter: 0.53 },
    sky: {
      zenith: [0.399, 0.464, 0.686],
      horizon: [0.302, 0.325, 0.424],
      glow: { direction: [0.576, 0, -0.817], color: [1.3, 1.52, 1.78] },
    },
  },
  venice: {
    sky: {
      zenith: [0.642, 1.18, 2.67],
      horizon: [0.221, 0.337, 0.649],
      glow: { direction: [0.612, 0, -0.791], color: [1.89, 2.14, 3.02] },
    },
  },
  city: {
    sky: {
      zenith: [1.38, 1.41, 1.68],
      horizon: [0.155, 0.155, 0.174],
      glow: { direction: [-0.992, 0, -0.124], color: [0.0306, 0.00186, 0] },
    },
  },
  forest: {
    sky: {
      zenith: [0.981, 1.24, 1.92],
      horizon: [0.16, 0.133, 0.063],
      glow: { direction: [-0.223, 0, -0.975], color: [0, 0.0625, 0.215] },
    },
  },
  night: {
    sky: {
      zenith: [0.0988, 0.101, 0.101],
      horizon: [0.134, 0.101, 0.0697],
      glow: { direction: [-0.983, 0, 0.184], color: [1.38, 1.05, 0.654] },
    },
  },
  studio: {
    sun: { direction: [-0.739, 0.663, 0.115], color: [0.772, 0.887, 1], intensity: 21.7, angularDiameter: 4.79 },
    sky: {
      zenith: [0.198, 0.25, 0.39],
      horizon: [0.0858, 0.0985, 0.109],
      glow: { direction: [0.893, 0, -0.451], color: [35, 39, 40.3] },
    },
  },
} satisfies Record<string, Lighting>;

export type BuiltInImage = keyof typeof BUILT_IN_IMAGES;

export const isBuiltIn = (image: string): image is BuiltInImage => Object.hasOwn(BUILT_IN_IMAGES, image);
