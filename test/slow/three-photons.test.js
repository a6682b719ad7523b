// The light that addCaustics adds, against forward photons, on each renderer.

import { describe, expect, test } from 'vitest';
import { addScaled, cross, dot, length, normalize, subtract } from '../../src/optics/vector.ts';
import { withReference } from '../support/bisection.js';
import { expectNear, expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { irradianceBySpread } from '../support/rays.js';
import { total } from '../support/statistics.js';
import { openStage, RENDERERS } from '../support/three/browser.js';
import { floorPatches, trace } from '../support/three/photons.js';
import { GOLD, LAMP, ONE_MIRROR, TINTED, TWO_BALLS } from '../support/three/scenes.js';

const session = useBrowser();
const GRID = { side: 8, patches: 8 };

const SPOT = {
  type: 'SpotLight',
  position: [3, 3, 2.5],
  target: [0, 0.8, 0],
  intensity: 20,
  angle: 0.3,
  penumbra: 0.6,
};
const SUN = { type: 'DirectionalLight', position: [2, 3, -4], intensity: 2, color: [1, 0.8, 0.6] };

const SCENES = {
  'a spotlight with its own decay and range': { ...TWO_BALLS, lights: [{ ...SPOT, decay: 1.3, distance: 7 }] },
  'the sun and a lamp, with balls in each other’s way': {
    lights: [SUN, LAMP],
    balls: [...TWO_BALLS.balls, { center: [1.2, 2, -2.4], radius: 0.5, material: { transmission: 1, ior: 1.33 } }],
  },
};

/** The most pairs that are drawn. Boards shade some balls from some lights, and a low wall stands in the caustics. */
const WITH_MESHES = {
  shadows: true,
  lights: [LAMP, SUN, { ...LAMP, position: [-3.2, 4.2, 0.6] }, { ...SUN, position: [2.2, 3, -3.6] }],
  balls: [
    { center: [0.2, 1.2, -0.8], radius: 0.3, material: GOLD },
    { center: [0.9, 1.3, -0.2], radius: 0.25, material: GOLD },
    { center: [-0.4, 1.1, 0.2], radius: 0.3, material: GOLD },
    { center: [0.6, 1, 1], radius: 0.35, material: GOLD },
  ],
  boxes: [
    { center: [-2.1, 2.6, 0.5], size: [1.4, 0.05, 2] },
    { center: [1.4, 2.7, -1.9], size: [0.5, 0.05, 2.6] },
    { center: [-1, 0.2, -2], size: [4, 0.4, 0.1] },
  ],
};

const WITHOUT_MESHES = { ...WITH_MESHES, boxes: [] };

const references = new Map();
function referenceFor(scene) {
  if (!references.has(scene)) references.set(scene, floorPatches(scene, GRID, scene.shadows ? 20_000 : 300_000));
  return references.get(scene);
}

const patchesFor = (run, description) =>
  run(
    async ({ build, added, floorCamera, patchesOf }, [scene, { side, patches }]) =>
      patchesOf(await added(build(scene).scene, { camera: floorCamera(side), size: 256 }), patches),
    [description, GRID],
  );

const channelSums = (patches) => [0, 1, 2].map((n) => total(patches.map((patch) => patch[n])));

/** The worst error of a patch, as a share of its light, or of the median patch's if it is darker. */
function worstError(patches, expected) {
  const median = expected.flat().sort((a, b) => a - b)[(3 * expected.length) / 2];
  const wanted = expected.flat();
  return Math.max(...patches.flat().map((value, n) => Math.abs(value - wanted[n]) / Math.max(wanted[n], median)));
}

/** A scene's balls on black, through a camera: the red channel, as pinhole.js wants it. */
async function glintsFor(run, description, view) {
  const red = await run(
    async ({ THREE, addCaustics, build, cameraAt, picture }, [described, { position, target, fovY }]) => {
      const { scene, floor } = build(described);
      scene.remove(floor).background = new THREE.Color(0);
      addCaustics(scene);
      return [...(await picture(scene, cameraAt(position, target, fovY), 128))].filter((_, n) => n % 3 === 0);
    },
    [description, view],
  );
  return pinhole(view, { width: 128, height: 128 }).flux({ at: (x, y) => [red[128 * y + x]] });
}

describe.each(RENDERERS)('%s', (kind) => {
  test('the floor gets the photons’ light, in each patch and in all', async () => {
    const run = await openStage(session, kind);
    for (const [name, scene] of Object.entries(SCENES)) {
      const [patches, expected] = [await patchesFor(run, scene), referenceFor(scene)];
      expect(worstError(patches, expected), name).toBeLessThan(0.02);
      expectWithin(channelSums(patches), channelSums(expected), 0.01, name);
    }
  });

  test('meshes block the light on its way to a ball, and from it', async () => {
    const [patches, expected] = [
      await patchesFor(await openStage(session, kind), WITH_MESHES),
      referenceFor(WITH_MESHES),
    ];
    const unblocked = referenceFor(WITHOUT_MESHES);
    expect(channelSums(unblocked)[0]).toBeGreaterThan(1.5 * channelSums(expected)[0]);
    expectWithin(channelSums(patches), channelSums(expected), 0.02);
    // The wall's shadow is cast from the ball's centre, which moves its edge. No patch gains or loses a tenth by that.
    const errors = patches.map(([red], n) => Math.abs(red - expected[n][0]) / unblocked[n][0]);
    expect(Math.max(...errors)).toBeLessThan(0.1);
  });

  test('an orthographic camera’s glint has the intensity that the mirror sends its way', async () => {
    const run = await openStage(session, kind);
    const intensity = await run(
      async ({ addCaustics, build, floorCamera, picture, sum }, description) => {
        const { scene, floor } = build(description);
        addCaustics(scene.remove(floor));
        const camera = floorCamera(2).translateZ(2.5);
        return sum((await picture(scene, camera, 128)).filter((_, n) => n % 3 === 0)) * (2 / 128) ** 2;
      },
      { ...ONE_MIRROR, lights: [{ ...SUN, intensity: 1 }] },
    );
    // A mirror ball spreads the sunlight on its disc evenly over all directions.
    expectWithin(intensity, Math.PI / (4 * Math.PI), 0.01);
  });

  test('a hollow ball has a pale shadow, no focus, and two glints', async () => {
    const hollow = {
      center: [0, 1.6, 0],
      radius: 1,
      material: { transmission: 1, ior: 1.5 },
      userData: { caustics: 'hollow' },
    };
    const scene = { lights: [LAMP], balls: [hollow] };
    const [patches, expected] = [await patchesFor(await openStage(session, kind), scene), referenceFor(scene)];
    const deepest = -Math.min(...expected.flat());
    expect(Math.max(...patches.flat().map((value, n) => Math.abs(value - expected.flat()[n])))).toBeLessThan(
      0.04 * deepest,
    );

    const view = { position: [-1, 3, 6], target: [0, 1.6, 0], fovY: 22 };
    const [pupil, arriving] = [0.6, [0, 0, 0]];
    trace(scene, 400_000, (exit, onward, [red], _, chords) => {
      const offset = subtract(view.position, exit);
      if (dot(offset, onward) > 0 && length(cross(offset, onward)) < pupil)
        arriving[chords] += red / (Math.PI * pupil ** 2);
    });
    expect(Math.min(arriving[0], arriving[2])).toBeGreaterThan(0.25 * total(arriving));
    expectWithin((await glintsFor(await openStage(session, kind), scene, view)).total, total(arriving), 0.05);
  });

  test('a mirror shows only the exact glint, and glass the light’s image', async () => {
    const run = await openStage(session, kind);
    const view = { position: [1, 3, 6], target: [0.3, 1, 0], fovY: 22 };
    const [ball] = ONE_MIRROR.balls;
    const { normal } = withReference({ source: LAMP.position, observer: view.position, ...ball });
    const point = addScaled(ball.center, normal, ball.radius);
    const direction = normalize(subtract(point, LAMP.position));
    const glint = await glintsFor(run, ONE_MIRROR, view);
    expectWithin(
      glint.total,
      LAMP.intensity * irradianceBySpread(LAMP.position, direction, [ball], view.position, 1e-6),
      0.01,
    );
    expectNear(glint.centroid, pinhole(view, { width: 128, height: 128 }).project(point), 0.1);

    const behind = {
      lights: [{ ...LAMP, position: [-2, 0, -5], intensity: 5 }],
      balls: [{ ...ball, material: TINTED }],
    };
    const pupil = 0.4;
    let expected = 0;
    trace(behind, 200_000, (exit, onward, [red]) => {
      const offset = subtract(view.position, exit);
      if (dot(offset, onward) > 0 && length(cross(offset, onward)) < pupil) expected += red / (Math.PI * pupil ** 2);
    });
    expectWithin((await glintsFor(await openStage(session, kind), behind, view)).total, expected, 0.03);
  });
});
