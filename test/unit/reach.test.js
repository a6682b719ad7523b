// What the renderer leaves out must be dark. Forward rays in f64 look for light there.

import { describe, expect, test } from 'vitest';
import { addScaled, dot, normalize, radians, scale, subtract } from '../../src/optics/vector.ts';
import { emptyShare } from '../../src/render/picture/backdrop.ts';
import { surveyOf } from '../../src/render/world/survey.ts';
import { arrange } from '../../src/render/world/world.ts';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { bounce, firstBody, hitDistance } from '../support/rays.js';
import { ball, MIRROR, oneBall, pointLight } from '../support/scenes.js';

const isInCone = ({ apex, axis, cos_edge }, point) =>
  cos_edge < 0 || dot(normalize(subtract(point, apex)), axis) >= cos_edge;

describe('a spotlight among balls', () => {
  /** The camera is at the origin, so the shaders' coordinates are the scene's. */
  function room(random) {
    const place = () => addScaled([0, 0, -20], random.direction(), random.between(1, 6));
    const material = () => random.pick([MIRROR, MIRROR, MIRROR, { type: 'matte', albedo: [1, 1, 1] }]);
    const spheres = [0, 1, 2].map(() => ball(place(), random.between(0.3, 1.5), material()));
    const light = pointLight(addScaled([0, 0, -20], random.direction(), 9), 1, {
      type: 'spot',
      target: addScaled(spheres[0].center, random.direction(), random.between(0, 1.1) * spheres[0].radius),
      angle: random.logarithmic(0.5, 20),
      softness: 0,
      radius: random.pick([0, random.logarithmic(0.01, 0.5)]),
    });
    const haze = { extinction: [0.1, 0.1, 0.1], albedo: [1, 1, 1], anisotropy: 0, height: 30 };
    const camera = { position: [0, 0, 0], target: [0, 0, -1], fovY: 40 };
    return oneBall({ camera, spheres, lights: [light], ...random.pick([{}, { haze }]) });
  }

  /** Half are on the very edge of the beam. */
  function* raysOf(random, { position, target, angle, radius }) {
    for (let n = 0; n < 150; n++) {
      const direction = random.tilted(normalize(subtract(target, position)), radians(angle) * (n % 2 || random.unit()));
      yield [addScaled(position, random.direction(), radius), direction];
    }
  }

  test('has a pair for each mirror that it reaches, and cones that hold its light before and after', () => {
    const random = seeded(65);
    const seen = { bounded: 0, unlit: 0, shaded: 0, hazy: 0 };
    for (let trial = 0; trial < 600; trial++) {
      const scene = room(random);
      const { bodies, pairs, records } = arrange(scene, 'all');
      const mayBeLit = (bit, point) =>
        records.census.unbounded_lights & bit ||
        records.bounds.some((bound) => bound.light_bit === bit && isInCone(bound, point));
      const [DIRECT, MIRRORED] = [1, 2 ** 16];
      for (const [origin, direction] of raysOf(random, scene.lights[0])) {
        const { body, range } = firstBody(scene, origin, direction);
        const scatters = scene.haze || (body && body.material !== MIRROR);
        const where = addScaled(origin, direction, Math.min(range, 30) * (scene.haze ? random.unit() : 1));
        if (scatters && !mayBeLit(DIRECT, where)) expect.fail(`direct light is lost in trial ${trial}`);
        if (body?.material !== MIRROR) continue;
        const pair = pairs.findIndex(({ mirror }) => bodies[mirror].body === body);
        if (pair < 0) expect.fail(`a lit mirror has no pair in trial ${trial}`);
        const onward = bounce(origin, direction, [body]);
        const point = addScaled(onward.origin, onward.direction, random.logarithmic(1e-3, 100));
        if (!mayBeLit(MIRRORED, point)) expect.fail(`mirrored light is lost in trial ${trial}`);
        if (scene.haze && !isInCone(records.reaches[pair], point)) expect.fail(`haze is missed in trial ${trial}`);
      }
      const { position, target } = scene.lights[0];
      const onAxis = scene.spheres.filter(
        (sphere) =>
          sphere.material === MIRROR && hitDistance(position, normalize(subtract(target, position)), sphere) < Infinity,
      );
      seen.bounded += records.bounds.some(({ light_bit }) => light_bit === MIRRORED);
      seen.unlit += !mayBeLit(DIRECT, target);
      seen.shaded += onAxis.length > pairs.length;
      seen.hazy += records.reaches.some(({ cos_edge }) => cos_edge > 0);
    }
    // Each kind of saving was put to the test.
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(3);
  });
});

test('no ray of the rows that get the backdrop meets anything, and the next rows are needed', () => {
  const random = seeded(66);
  const size = { width: 64, height: 48 };
  let [spared, tight] = [0, 0];
  for (let trial = 0; trial < 400; trial++) {
    const position = [0, random.between(0.1, 4), 0];
    const target = addScaled(position, random.tilted([0, 0, -1], random.between(0, 1.5)), 1);
    const spheres = [0, 1].map(() => ball(scale(random.direction(), random.between(7, 15)), random.between(0.2, 2)));
    const haze = { extinction: [1, 1, 1], albedo: [1, 1, 1], anisotropy: 0, height: 0.5, sphere: 0 };
    const scene = oneBall({
      camera: { position, target, fovY: random.between(10, 150) },
      spheres,
      ...random.pick([{}, { haze }, { floor: { height: 0, albedo: [1, 1, 1] } }]),
    });
    const solid = scene.haze ? { spheres: [ball(spheres[0].center, spheres[0].radius + 0.5), spheres[1]] } : scene;
    const meets = (x, y) => firstBody(solid, position, pinhole(scene.camera, size).ray(x, y)).range < Infinity;
    const rows = emptyShare(surveyOf(scene, 'all'), size) * size.height;
    const columns = Array.from({ length: size.width + 1 }, (_, x) => x);
    for (const y of rows > 0 ? [0, rows * random.unit(), rows] : []) {
      if (columns.some((x) => meets(x, y))) expect.fail(`row ${y} is not empty in trial ${trial}`);
    }
    if (rows === 0 || rows === size.height) continue;
    spared++;
    tight += columns.some((x) => meets(x, rows + 1));
  }
  expect(spared).toBeGreaterThan(100);
  // The others have a ball beside the picture.
  expect(tight / spared).toBeGreaterThan(0.5);
});
