// No light is lost to things that it never meets, to a route that has no solver, or between the samples.

import { describe, expect, test } from 'vitest';
import { add, addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { expectWithin } from '../support/expect.js';
import { meet } from '../support/forward-photons.js';
import { throughBall } from '../support/glass.js';
import { BARE_LINK, capture, FOR_CAPTURES, finished, load, screenshot, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { mirrored } from '../support/rays.js';
import { ball, glass, MIRROR, pointLight } from '../support/scenes.js';
import { mean, total } from '../support/statistics.js';
import { readText } from '../support/text.js';

const session = useBrowser(FOR_CAPTURES);
const reported = (name) => JSON.parse(readText(`test/fixtures/lost-light/${name}.json`));
const reds = ({ radiance }) => [...radiance].filter((_, k) => k % 3 === 0);

describe('a caustic', () => {
  const base = reported('two-balls');
  const causticOf = async (scene) =>
    reds(await capture(session.page, scene, { width: 160, height: 100, layer: 'chained' }));
  const changeFrom = async (before, after) => {
    const [b, a] = [await causticOf(before), await causticOf(after)];
    return total(a.map((value, k) => Math.abs(value - b[k]))) / total(b);
  };

  test.each(['far-ball-100', 'light-under-floor', 'set-sun-starves', 'bright-light-starves-dim'])(
    'is the same in %s',
    async (name) => expect(await changeFrom(base, reported(name))).toBeLessThan(0.05),
  );

  const shuffled = (items, random) =>
    items
      .map((item) => [random.unit(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  test.each([0, 1, 2, 3, 4, 5])(
    'is the same beside far bodies and other lights, in any order: seed %d',
    async (seed) => {
      const random = seeded(seed);
      const farPlace = () => {
        const [turn, range] = [random.between(0, 2 * Math.PI), random.logarithmic(300, 1e5)];
        return [range * Math.cos(turn), range / 50, range * Math.sin(turn)];
      };
      const far = Array.from({ length: 1 + Math.floor(random.between(0, 6)) }, () =>
        ball(
          farPlace(),
          random.logarithmic(0.01, 5),
          random.pick([MIRROR, glass(1.5), { type: 'matte', albedo: [1, 1, 1] }]),
        ),
      );
      // This one shines upwards, on a ball of its own, and in blue.
      const above = add(far[0].center, [0, 20, 0]);
      const bright = { ...pointLight(above, random.logarithmic(1, 1e9)), color: [0, 0, 1] };
      const lights = [...base.lights, bright, pointLight([1, 2, 1], 0), pointLight([0, -3, 0], 1e12)];
      const crowded = {
        ...base,
        lights: shuffled(lights, random),
        spheres: shuffled([...base.spheres, ...far], random),
      };
      expect(await changeFrom(base, crowded)).toBeLessThan(0.05);
    },
  );

  test('under a Sun is the same beside a far mirror that catches a million times the light', async () => {
    const lights = [{ type: 'distant', direction: [0, 0.36, -1], color: [1, 1, 1], intensity: 10 }];
    const spheres = [...base.spheres, ball([1e6, 750, 0], 750)];
    expect(await changeFrom({ ...base, lights }, { ...base, lights, spheres })).toBeLessThan(0.05);
  });

  test.each([1e-3, 1e5])('is the same at %d times the scale', async (unit) => {
    const [{ position, intensity }] = base.lights;
    const scaled = {
      ...base,
      camera: { ...base.camera, position: scale(base.camera.position, unit), target: scale(base.camera.target, unit) },
      lights: [pointLight(scale(position, unit), intensity * unit * unit)],
      spheres: base.spheres.map(({ center, radius, material }) => ball(scale(center, unit), radius * unit, material)),
    };
    expect(await changeFrom(base, scaled)).toBeLessThan(0.05);
  });
});

describe('a light shows along a route that has no solver', () => {
  /** The irradiance at the camera, from rays of a fine grid that hit a lamp of this radius after two events or more. */
  function fluxByRays(scene, radius, size) {
    const [lens, [{ position, intensity }]] = [pinhole(scene.camera, size), scene.lights];
    const follow = (origin, direction, leaving, weight, events) => {
      const { body, index, point, normal, range } = meet(scene, origin, direction, leaving);
      const along = dot(subtract(position, origin), direction);
      const hits = along > 0 && along < range && distance(addScaled(origin, direction, along), position) < radius;
      if (hits) return events > 1 ? (weight * intensity) / (Math.PI * radius ** 2) : 0;
      if (!body || events > 4) return 0;
      if (!body.material.ior) return follow(point, mirrored(direction, normal), index, weight, events + 1);
      const { points, direction: out, share } = throughBall(point, direction, body, body.material.ior, 1);
      return follow(points.at(-1), out, index, weight * share, events + 1);
    };
    let flux = 0;
    for (let y = 0; y < size.height; y++) {
      for (let x = 0; x < size.width; x++)
        flux += lens.solidAngle(x, y) * follow(scene.camera.position, lens.ray(x + 0.5, y + 0.5), NaN, 1, 0);
    }
    return flux;
  }

  const { sky, ...behindTwo } = reported('lamp-behind-two-balls');
  const cases = [
    [0, 60],
    [0, 120],
    [0, 320],
    [0.02, 120],
    [0.15, 60],
    [0.15, 120],
    [0.15, 200],
  ];
  test.each(cases)('through two balls, with a radius of %d, in a picture %d wide', async (radius, width) => {
    const scene = { ...behindTwo, lights: [{ ...behindTwo.lights[0], radius }] };
    const expected = fluxByRays(scene, Math.max(radius, 0.04), { width: 1200, height: 900 });
    const size = { width, height: 0.75 * width };
    const found = pinhole(scene.camera, size).flux(await capture(session.page, scene, { ...size, layer: 'glints' }));
    expectWithin(found.total, expected, 0.05);
  });

  test.each([0.5, 0.8, 0.9, 0.95, 0.98])(
    'through glass at %d of its radius and off a mirror, as a point',
    async (b) => {
      const lens = ball([0, 0, 0], 1, glass(1.5));
      const camera = { position: [b, 0, 8], target: [b, 0, 0], fovY: 12 };
      const entry = [b, 0, Math.sqrt(1 - b * b)];
      const { points, direction } = throughBall(entry, [0, 0, -1], lens, 1.5, 1);
      const [spot, normal] = [addScaled(points.at(-1), direction, 1), normalize(subtract([0, 1, 0], direction))];
      const spheres = [lens, ball(addScaled(spot, normal, -0.8), 0.8)];
      const scene = {
        version: 1,
        camera,
        spheres,
        lights: [pointLight(addScaled(spot, mirrored(direction, normal), 3))],
      };
      const size = { width: 160, height: 161 };
      const picture = await capture(session.page, scene, { ...size, layer: 'glints' });
      const nearMiddle = (x, y) => (Math.hypot(x + 0.5 - 80, y - 80) < 2 ? picture.at(x, y) : [0]);
      const zoomed = { ...scene, camera: { ...camera, fovY: 0.6 } };
      const expected = fluxByRays(zoomed, 0.1, { width: 500, height: 500 });
      expectWithin(pinhole(camera, size).flux({ at: nearMiddle }).total, expected, 0.2);
    },
  );

  test('in two flat mirrors, as bright as its image', async () => {
    const plate = (center, axis) => ({ center, axis, width: 1, height: 1, material: MIRROR });
    const scene = {
      version: 1,
      camera: { position: [0, 0, 5], target: [0.03, 0.02, 0], fovY: 20 },
      lights: [pointLight([3, 0, 4], 7)],
      spheres: [],
      plates: [plate([0, 0, 0], [1, 0, 1]), plate([3, 0, 0], [-1, 0, 1])],
    };
    const size = { width: 90, height: 60 };
    const picture = await capture(session.page, scene, { ...size, layer: 'glints' });
    const found = pinhole(scene.camera, size).flux(picture);
    expectWithin(found.total, 7 / (5 + 3 + 4) ** 2, 0.05);
    expect(distance([...found.centroid, 0], [...pinhole(scene.camera, size).project([0, 0, 0]), 0])).toBeLessThan(0.2);
  });
});

describe('the finished canvas', () => {
  test.each(['tiles-one-ball', 'tiles-thin-ring'])('of %s has every pixel that a capture has', async (name) => {
    const [scene, size] = [reported(name), { width: 96, height: 60 }];
    const page = await session.open({ fragment: BARE_LINK, viewport: size });
    const captured = reds(await capture(page, { ...scene, display: { glare: 0 } }, size));
    await finished(page);
    const canvas = await screenshot(page);
    const lit = [...captured.keys()].filter((k) => captured[k] > 0.02);
    expect(lit.length).toBeGreaterThan(0);
    expect(lit.filter((k) => canvas.at(k % size.width, Math.floor(k / size.width))[0] < 10)).toEqual([]);
  });

  const bowl = reported('beam-off-a-flat-mirror');
  const plates = [{ center: [1, 1, 0], axis: [-1, 1, 0], width: 2, height: 2, material: bowl.bowls[0].material }];
  test.each([
    ['a nearly flat bowl', bowl],
    ['a plate', { ...bowl, bowls: [], plates }],
    ['a plate that it overfills', { ...bowl, bowls: [], plates: [{ ...plates[0], width: 0.3, height: 0.5 }] }],
  ])('of a beam in haze is smooth after %s', async (_, scene) => {
    const size = { width: 120, height: 90 };
    const page = await session.open({ fragment: BARE_LINK, viewport: size });
    await load(page, { ...scene, display: { exposure: 0 } });
    await finished(page);
    const [canvas, lens] = [await screenshot(page), pinhole(scene.camera, size)];
    const levels = Array.from(
      { length: 30 },
      (_, step) => canvas.at(...lens.project([1, 1.8 + step / 15, 0]).map(Math.floor))[0],
    );
    const bumps = levels.slice(1, -1).map((level, k) => Math.abs(level - (levels[k] + levels[k + 2]) / 2));
    expect(Math.min(...levels)).toBeGreaterThan(30);
    expect(Math.max(...bumps)).toBeLessThan(0.05 * mean(levels));
  });
});

test('haze shows a beam after two flat mirrors as it shows that beam unfolded', async () => {
  const { camera, haze, lights } = reported('beam-off-a-flat-mirror');
  const plate = (center, axis) => ({ center, axis, width: 1, height: 1, material: MIRROR });
  const [size, spot] = [{ width: 160, height: 120 }, lights[0]];
  const even = { version: 1, camera, haze: { ...haze, anisotropy: 0.4, height: 1e5 }, spheres: [] };
  const folded = { ...even, lights, plates: [plate([-1, 1, 0], [-1, 1, 0]), plate([-1, 3, 0], [1, -1, 0])] };
  const unfolded = { ...even, lights: [{ ...spot, position: [-10, 3, 0], target: [0, 3, 0] }] };
  const columnsOf = async (scene, layer) => {
    const { at } = await capture(session.page, scene, { ...size, layer });
    const columnAt = (x) => total(Array.from({ length: size.height }, (_, y) => at(x, y)[0]));
    return [60, 90, 120].map((x) => total(Array.from({ length: 30 }, (_, dx) => columnAt(x + dx))));
  };
  expectWithin(await columnsOf(folded, 'chained'), await columnsOf(unfolded, 'direct'), 0.03);
});
