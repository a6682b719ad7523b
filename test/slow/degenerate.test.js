// Scenes that invite a division by zero or an overflow.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, addScaled, scale } from '../../src/optics/vector.ts';
import { DEFAULT_SCENE } from '../../src/scene/presets.ts';
import { anyScene } from '../support/arbitrary.js';
import { BARE_LINK, capture, useBrowser } from '../support/page.js';
import { seeded } from '../support/random.js';
import { ball, MIRROR, pointLight } from '../support/scenes.js';

const session = useBrowser({ fragment: BARE_LINK, viewport: { width: 8, height: 8 } });
const TINY = { width: 33, height: 21, samples: 2 };

/**
 * Adds what is too small, far or dark to show, so that all scenes need the same few shaders. Each of the hundreds
 * of combinations would otherwise take seconds to compile.
 */
function withEveryFeature(scene) {
  const speck = (x, material) => ball([x, 9e8, 9e8], 1e-6, material);
  const planet = {
    type: 'planet',
    albedo: [1, 1, 1],
    ior: 1.3,
    north: [0, 1, 0],
    meridian: [1, 0, 0],
    waves: { slope: 1 },
  };
  const ring = { base: [2, 9e8, 9e8], axis: [0, 1, 0], radius: 1e-6, height: 1e-6, material: MIRROR };
  return {
    haze: { extinction: [0, 0, 0], albedo: [0, 0, 0], anisotropy: 0, height: 1e-6 },
    ...scene,
    ...(scene.floor && { floor: { pattern: { type: 'grid', size: 1, albedo: scene.floor.albedo }, ...scene.floor } }),
    spheres: [...scene.spheres, speck(0, planet), speck(1, { type: 'glass', ior: 1.5 })],
    rings: [...(scene.rings ?? []), ring],
    lights: [...scene.lights, pointLight([3, 9e8, 9e8], 0, { radius: 1e-6 })],
  };
}

async function expectFinite(scene) {
  const { radiance, glints } = await capture(session.page, withEveryFeature(scene), TINY);
  const numbers = [...radiance, ...glints.flatMap(({ pixel, irradiance }) => [...pixel, ...irradiance])];
  expect(
    numbers.filter((value) => !(Number.isFinite(value) && value >= 0)),
    JSON.stringify(scene),
  ).toEqual([]);
}

/** Things on a coarse grid, so that they often touch, coincide or line up exactly. */
function degenerateScene(random, unit, solver, isShiny) {
  const place = () => [-1, 0, -1].map((low) => unit * (low + Math.floor(3 * random.unit())));
  const color = [1, 0.5, 0];
  const materials = [
    MIRROR,
    { type: 'metal', metal: 'gold' },
    { type: 'glossy', albedo: color, ior: 1 },
    { type: 'matte', albedo: color },
  ];
  const solids = [...materials, { type: 'glass', ior: random.pick([1, 1.5, 2]), abbe: 30 }];
  const spheres = Array.from({ length: 4 }, () => ball(place(), unit * random.pick([0.5, 1, 1]), random.pick(solids)));
  const position = random.pick([place(), scale([0, 6, 0], unit), scale([1, 2, 5], unit)]);
  const target = random.pick([add(position, [0, -unit, 0]), scale([0, 0.5, 0], unit)]);
  const lamp = (at) => pointLight(at, 10 * unit * unit, { radius: random.pick([0, 0, unit]) });
  const axes = [
    [0, 1, 0],
    [1, 0, 0],
    [0, -1, 0],
  ];
  const shell = () => ({ axis: random.pick(axes), radius: unit, material: random.pick(materials) });
  return {
    version: 1,
    camera: { position, target, fovY: random.pick([45, 120]) },
    floor: {
      height: 0,
      albedo: color,
      ...(isShiny &&
        random.pick([
          { finish: 'glossy' },
          { finish: 'mirror' },
          { finish: 'glossy', waves: { slope: 30, length: unit } },
        ])),
      pattern: { type: 'checker', size: unit, albedo: [1, 1, 1] },
    },
    sky: DEFAULT_SCENE.sky,
    ...(random.unit() < 0.3 && {
      haze: { extinction: scale(color, 1 / unit), albedo: color, anisotropy: 0.9, height: 3 * unit },
    }),
    lights: [
      lamp(position),
      lamp(addScaled(spheres[0].center, [0, 1, 0], spheres[0].radius)),
      {
        ...lamp(place()),
        type: 'spot',
        target: scale([0, 0.5, 0], unit),
        angle: random.pick([0.5, 90]),
        softness: random.pick([0, 1]),
      },
      {
        type: 'distant',
        direction: random.pick(axes),
        color,
        intensity: 1,
      },
    ],
    spheres: [...spheres, spheres[1]],
    ...(random.unit() < 0.6 && {
      rings: [{ base: place(), ...shell(), height: unit }],
      bowls: [{ center: random.pick([place(), position]), ...shell(), angle: random.pick([0.5, 90, 180]) }],
    }),
    display: { solver, bounces: random.pick([0, 0, 3]) },
  };
}

// Each of these needs shaders of its own, whose compiling takes most of the time.
test.each([
  ['bisector', 'matte', 71],
  ['bisector', 'shiny', 72],
  ['paper', 'matte', 73],
  ['paper', 'shiny', 74],
])(
  'degenerate scenes at scales from 1e-3 to 1e6 give no non-finite pixel, by the %s form on a %s floor',
  async (solver, floor, seed) => {
    const random = seeded(seed);
    for (let trial = 0; trial < (solver === 'paper' ? 10 : 20); trial++) {
      await expectFinite(degenerateScene(random, 10 ** ((trial % 10) - 3), solver, floor === 'shiny'));
    }
  },
);

const EXTREME_SCENES = fc.sample(anyScene, { seed: 72, numRuns: 120 });
const floorOf = ({ floor }) => (!floor ? 'no' : (floor.finish ?? 'matte') === 'matte' ? 'a matte' : 'a shiny');

/** Likewise for the features that only some of these scenes have, and the degenerate ones lack. */
function withFilmAndLens({ camera, plates = [], ...rest }) {
  const material = { type: 'film', ior: 1.3, thickness: 500 };
  const pane = { center: [4, 9e8, 9e8], axis: [0, 1, 0], width: 1e-6, height: 1e-6, material };
  return { ...rest, camera: { ...camera, aperture: camera.aperture || 1e-9 }, plates: [...plates, pane] };
}

// The scenes are drawn a few to a test, since each test compiles many shaders.
const GROUPS = ['no', 'a matte', 'a shiny'].flatMap((floor) => ['bisector', 'paper'].map((solver) => [floor, solver]));

test.each(GROUPS)(
  'nor do scenes at the limits of every field, with %s floor and the %s form',
  async (floor, solver) => {
    const scenes = EXTREME_SCENES.filter((scene) => floorOf(scene) === floor);
    expect(scenes.length).toBeGreaterThan(5);
    for (const scene of scenes.filter(({ display }) => (display?.solver ?? 'bisector') === solver))
      await expectFinite(withFilmAndLens(scene));
  },
);
