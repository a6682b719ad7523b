// Rings and bowls, through window.alhazen.

import { describe, expect, test } from 'vitest';
import { addScaled, distance, dot, normalize, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { patchErrors, referenceNamed } from '../support/patches.js';
import { pinhole } from '../support/pinhole.js';
import { mirrored } from '../support/rays.js';
import { MIRROR, pointLight } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);

describe.each(['ring', 'bowl', 'inside'].map(referenceNamed))('the reference scene "$name"', (reference) => {
  const { scene, width, height } = reference;

  test('has every glint of one reflection, and no other', async () => {
    const { glints } = await capture(session.page, scene, { width, height, layer: 'glints', samples: 1 });
    const single = glints.filter(({ mirrors }) => mirrors.length === 1);
    expect(single).toHaveLength(reference.glints.length);
    for (const { light, mirrors, pixel, irradiance } of reference.glints) {
      const found = single.find((glint) => glint.light === light && distance([...glint.pixel, 0], [...pixel, 0]) < 1);
      expect(found.mirrors).toEqual(mirrors);
      expectNear(found.pixel, pixel, 0.05);
      expectWithin(found.irradiance, irradiance, 0.01);
    }
  });

  test.each(['direct', 'reflected'])('has the %s light that photons find', async (layer) => {
    const picture = await capture(session.page, scene, { width, height, layer, samples: 17 });
    const worst = Math.max(...patchErrors(picture, reference, layer));
    expect(worst).toBeLessThan(0.05);
  });
});

describe("a ring's caustic under a distant light", () => {
  // Light along x, 45° down, and the view from straight above, with x to the right and z down.
  const sunlit = (x, z, span) => ({
    version: 1,
    camera: { position: [x, 10, z], target: [x, 0, z], fovY: (span / 10) * (180 / Math.PI) },
    floor: { height: 0, albedo: [1, 1, 1] },
    lights: [{ type: 'distant', direction: [-1, 1, 0], color: [1, 1, 1], intensity: Math.PI * Math.SQRT2 }],
    spheres: [],
    rings: [{ base: [0, 0, 0], axis: [0, 1, 0], radius: 1, height: 0.9, material: MIRROR }],
  });
  const SIDE = 64;

  /** The mean radiance of a square of floor, from rays followed forwards: each lights a strip, whose length in it counts. */
  function forwardMean(x, z, span) {
    const RAYS = 400_000;
    let sum = 0;
    for (let n = 0; n < RAYS; n++) {
      const across = (2 * (n + 0.5)) / RAYS - 1;
      const wall = [Math.sqrt(1 - across * across), 0, across];
      const way = mirrored([1, 0, 0], wall);
      // At 45°, a ray lands as far from the wall as it struck high. Lower than this, the near wall shades it.
      let [near, far] = [Math.max(0.9 - 2 * wall[0], 0), Math.min(0.9, 2 * wall[0])];
      for (const [axis, middle] of [
        [0, x],
        [2, z],
      ]) {
        const bounds = [-0.5, 0.5].map((side) => (middle + side * span - wall[axis]) / way[axis]);
        [near, far] = [Math.max(near, Math.min(...bounds)), Math.min(far, Math.max(...bounds))];
      }
      sum += Math.max(far - near, 0);
    }
    return (2 * sum) / RAYS / span ** 2;
  }

  // The nephroid, where the ray that struck at 0.6 rad touches it; and its cusp.
  const fold = [(3 * Math.cos(0.6) - Math.cos(1.8)) / 4, (3 * Math.sin(0.6) - Math.sin(1.8)) / 4];
  test.each([
    ['fold', fold, 0.2],
    ['fold', fold, 0.02],
    ['fold', fold, 0.002],
    ['cusp', [0.5, 0], 0.2],
    ['cusp', [0.5, 0], 0.02],
  ])('keeps its flux at the %s, %j, in a view %d across', async (_, [x, z], span) => {
    const { radiance } = await capture(session.page, sunlit(x, z, span), {
      width: SIDE,
      height: SIDE,
      layer: 'reflected',
      samples: 17,
    });
    const mean = radiance.reduce((sum, value) => sum + value) / radiance.length;
    expectWithin(mean, forwardMean(x, z, span), 0.02);
  });

  test.each([0.2, 0.002])(
    'has an even crest in a single sample, wherever the pixels fall, in a view %d across',
    async (span) => {
      const crests = [];
      for (let step = 0; step < 6; step++) {
        const scene = sunlit(fold[0] + (step * span) / SIDE / 6, fold[1], span);
        const { at } = await capture(session.page, scene, {
          width: SIDE,
          height: SIDE,
          layer: 'reflected',
          samples: 1,
        });
        // The brightest three pixels of a column, which is what the eye sums.
        const column = Array.from({ length: SIDE }, (_, y) => at(SIDE / 2, y)[0]);
        crests.push(Math.max(...column.slice(2).map((value, y) => value + column[y] + column[y + 1])));
      }
      expect(Math.max(...crests) / Math.min(...crests)).toBeLessThan(1.05);
    },
  );
});

test('two glints merge and vanish at a caustic, and stay within bounds on the way', async () => {
  // With the light at −0.6 the cusp is at 0.6 / 2.2, and the eye starts between the folds beyond it.
  const seenFrom = async (x, z) => {
    const scene = {
      version: 1,
      camera: { position: [x, 0, z], target: [1, 0, z], fovY: 150 },
      lights: [pointLight([-0.6, 0, 0], 1)],
      spheres: [],
      rings: [{ base: [0, -1, 0], axis: [0, 1, 0], radius: 1, height: 2, material: MIRROR }],
    };
    const { glints } = await capture(session.page, scene, { width: 64, height: 8, layer: 'glints', samples: 1 });
    return { count: glints.length, sum: glints.reduce((sum, { irradiance }) => sum + irradiance[0], 0) };
  };
  let [inside, outside] = [0, 0.1];
  const views = [await seenFrom(0.32, inside), await seenFrom(0.32, outside)];
  for (let step = 0; step < 20; step++) {
    views.push(await seenFrom(0.32, (inside + outside) / 2));
    if (views.at(-1).count === views[0].count) inside = (inside + outside) / 2;
    else outside = (inside + outside) / 2;
  }
  expect(views[0].count - views[1].count).toBe(2);
  const brightest = Math.max(...views.map(({ sum }) => sum));
  expect(brightest).toSatisfy((sum) => sum > 3 * views[0].sum && sum < 100 * views[0].sum);
  expect((await seenFrom(0.32, inside)).sum).toBeLessThan(0.25 * brightest);
});

test("a bowl's light in haze is that of rays followed forwards", async () => {
  const bowl = { center: [0, 3, 0], axis: [-2, 1, 0], radius: 2, angle: 40, material: MIRROR };
  const camera = { position: [1, 3, 30], target: [1, 3, 0], fovY: 4 };
  const size = { width: 48, height: 48 };
  const extinction = 1e-4;
  const scene = {
    version: 1,
    camera,
    haze: { extinction: [extinction, extinction, extinction], albedo: [1, 1, 1], anisotropy: 0, height: 1e4 },
    lights: [{ type: 'distant', direction: [-2, 1, 0], color: [1, 1, 1], intensity: 1 }],
    spheres: [],
    bowls: [bowl],
  };
  const sun = normalize(scene.lights[0].direction);
  // The layer's density integrates to 16/35 of its height.
  const dimmed = Math.exp((-extinction * 1e4 * (16 / 35)) / sun[1]);
  const lens = pinhole(camera, size);
  const [u, v] = [
    [0, 0, 1],
    [sun[1], -sun[0], 0],
  ];
  const mouth = 2 * Math.sin((40 * Math.PI) / 180);
  const [RAYS, STEP] = [3000, 0.02];
  // The camera's irradiance from the left half of the picture, which the bowl does not reach.
  let expected = 0;
  for (let n = 0; n < RAYS; n++) {
    const [across, turn] = [mouth * Math.sqrt((n + 0.5) / RAYS), n * Math.PI * (3 - Math.sqrt(5))];
    const offset = addScaled(addScaled([0, 0, 0], u, across * Math.cos(turn)), v, across * Math.sin(turn));
    const point = addScaled(addScaled(bowl.center, offset, 1), sun, -Math.sqrt(4 - across * across));
    const way = mirrored(
      sun.map((value) => -value),
      normalize(subtract(bowl.center, point)),
    );
    for (let t = STEP / 2; t < 25; t += STEP) {
      const here = addScaled(point, way, t);
      const [x, y] = lens.project(here);
      const toCamera = subtract(camera.position, here);
      if (x > 0 && x < 24 && y > 0 && y < 48) expected += (extinction * STEP) / (4 * Math.PI * dot(toCamera, toCamera));
    }
  }
  const { at } = await capture(session.page, scene, { ...size, layer: 'reflected' });
  const { total } = lens.flux({ at: (x, y) => (x < 24 ? at(x, y) : [0]) });
  expectWithin(total, (expected * dimmed * Math.PI * mouth ** 2) / RAYS, 0.03);
});

test('a closed bowl lets no light out, by any path', async () => {
  const scene = {
    version: 1,
    camera: { position: [0, 3, 6], target: [0, 1, 0], fovY: 40 },
    floor: { height: 0, albedo: [1, 1, 1] },
    lights: [pointLight([0.2, 1.3, 0.1])],
    spheres: [],
    bowls: [
      {
        center: [0, 1.2, 0],
        axis: [0, 1, 0],
        radius: 1,
        angle: 180,
        material: { type: 'glossy', albedo: [1, 1, 1], ior: 3 },
      },
    ],
  };
  const { radiance, glints } = await capture(session.page, scene, { width: 96, height: 64, samples: 3 });
  expect([Math.max(...radiance), glints]).toEqual([0, []]);
});
