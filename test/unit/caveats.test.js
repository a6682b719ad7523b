import { expect, test } from 'vitest';
import { addScaled, cross, distance, perpendicular, scale } from '../../src/optics/vector.ts';
import { intrusionsOf } from '../../src/scene/intrusions.ts';
import { driftedLight } from '../../src/scene/presets/opening.ts';
import { OPENING_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { caveatsOf } from '../../src/ui/caveats.ts';
import { seeded } from '../support/random.js';
import { ball, glass, MIRROR, oneBall, pointLight } from '../support/scenes.js';
import { readText } from '../support/text.js';

const GLASS = glass(1.5);
const FLOOR = { height: 0, albedo: [1, 1, 1] };
const found = (changes) =>
  intrusionsOf(oneBall({ lights: [], ...changes })).map(
    ({ what, light, body, sphere: index }) => `${body?.kind ?? what}${body?.index ?? light ?? ''} in ${index}`,
  );

const texts = (scene) => caveatsOf(scene).map(({ text }) => text);
const reported = (name) => JSON.parse(readText(`test/fixtures/lost-light/${name}.json`));

test('no preset has a caveat, and nor has the opening scene as its light drifts', () => {
  for (const [name, { scene }] of PRESETS) expect(texts(scene), name).toEqual([]);
  const lights = Array.from({ length: 100 }, (_, step) => driftedLight(step / 100));
  expect(texts({ ...OPENING_SCENE, lights })).toEqual([]);
});

test.each([
  ['inside-the-walls', [/^The camera is inside sphere 1,.* plates\.$/, /^Light 1 is inside sphere 1,.* plates\.$/]],
  ['light-under-floor', [/^Light 2 is under the floor.* Raise it/]],
  ['set-sun-starves', [/^Light 2 is below the horizon/]],
  ['two-balls', []],
])('%s says why it lacks light', (name, patterns) => {
  expect(texts(reported(name))).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  [{ display: { layer: 'reflected' } }, /^Only the layer “reflected”/],
  [{ display: { layer: 'refracted' } }, /empty, since it needs a glass ball/],
  [{ display: { layer: 'chained' } }, /empty, since it needs two/],
  [{ display: { layer: 'indirect' } }, /empty, since it needs bounces/],
  [{ display: { layer: 'direct' }, floor: undefined }, /empty, since it needs a matte surface/],
  [{ lights: [], environment: { image: 'sunset' } }, /need bounces/],
])('the caveat of %j has a remedy that ends it', (changes, pattern) => {
  const scene = oneBall({ floor: { ...FLOOR, height: -1 }, ...changes });
  expect(texts(scene)).toEqual([expect.stringMatching(pattern)]);
  caveatsOf(scene)[0].remedy.apply(scene);
  expect(texts(scene)).toEqual([]);
});

test('each thing in glass is named with its ball, and in an opaque ball only the camera and the lights are', () => {
  const sun = { type: 'distant', direction: [0, 0.1, 0], color: [1, 1, 1], intensity: 1 };
  const scene = (material) => ({
    floor: FLOOR,
    spheres: [ball([0, 1, 0], 0.5, material), ball([0, 1, 0], 1, material), ball([0, 1, 6], 1.1, material)],
    lights: [sun, pointLight([0, 2.01, 0]), pointLight([0, 1.99, 0])],
  });
  expect(found(scene(GLASS))).toEqual(['camera in 2', 'light2 in 1', 'spheres0 in 1', 'floor in 2']);
  expect(found(scene(MIRROR))).toEqual(['camera in 2', 'light2 in 1']);
  expect(found({ spheres: [ball([0, 0, 0], 0.5, GLASS), ball([0, 0, 0], 1)] })).toEqual([]);
});

test('balls that rest on the floor and on each other are no case, at any scale and with five digits kept', () => {
  const random = seeded(1);
  const rounded = (value) => Number(value.toPrecision(5));
  for (let trial = 0; trial < 500; trial++) {
    const radius = random.logarithmic(1e-5, 1e7);
    const [other, height] = [radius * random.between(0.3, 1), radius * random.between(-2, 2)];
    const center = [0, height + radius, 0];
    const scene = (squeeze) => ({
      camera: { position: [0, 0, 20 * radius], target: center, fovY: 40 },
      floor: { ...FLOOR, height: rounded(height + squeeze * radius) },
      spheres: [
        ball(center.map(rounded), rounded(radius), GLASS),
        ball(
          addScaled(center, random.tilted([0, 1, 0], 1), other + radius * (1 - squeeze)).map(rounded),
          rounded(other),
        ),
      ],
    });
    expect([found(scene(0)), found(scene(0.01))]).toEqual([[], ['spheres1 in 0', 'floor in 0']]);
  }
});

test('a ring or a bowl is in a ball just when the nearest of a grid of its points is', () => {
  const random = seeded(2);
  const STEPS = 100;
  for (let trial = 0; trial < 60; trial++) {
    const [axis, origin, radius] = [random.direction(), random.direction(), random.between(0.5, 2)];
    const [height, angle] = [random.between(0.1, 2), random.between(5, 180)];
    const kind = trial % 2 ? 'rings' : 'bowls';
    const shell = {
      axis,
      radius,
      material: MIRROR,
      ...(trial % 2 ? { base: origin, height } : { center: origin, angle }),
    };
    // Some balls are at the shell's very centre.
    const center = trial < 6 ? origin : addScaled(origin, random.direction(), random.between(0, 3));
    const x = perpendicular(axis);
    let nearest = Number.POSITIVE_INFINITY;
    for (let row = 0; row <= STEPS; row++) {
      const polar = ((angle * Math.PI) / 180) * (row / STEPS);
      const [up, out] =
        trial % 2 ? [(height * row) / STEPS, radius] : [-radius * Math.cos(polar), radius * Math.sin(polar)];
      for (let turn = 0; turn < 2 * Math.PI; turn += Math.PI / STEPS) {
        const outwards = addScaled(scale(x, Math.cos(turn)), cross(axis, x), Math.sin(turn));
        nearest = Math.min(nearest, distance(center, addScaled(addScaled(origin, axis, up), outwards, out)));
      }
    }
    const withBall = (size) =>
      found({ camera: { position: [0, 0, 99] }, spheres: [ball(center, size, GLASS)], [kind]: [shell] });
    // No point of the shell is over 0.05 from the grid.
    expect([withBall(Math.max(nearest - 0.05, 0)), withBall(1.01 * nearest)]).toEqual([[], [`${kind}0 in 0`]]);
  }
});
