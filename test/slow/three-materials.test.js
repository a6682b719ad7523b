// The materials, lights and settings that people use with their balls.

import { describe, expect, test } from 'vitest';
import { add, distance, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { relativeError, total } from '../support/statistics.js';
import { openStage, RENDERERS } from '../support/three/browser.js';
import { floorPatches } from '../support/three/photons.js';
import { CLEAR_BALL, LAMP, ONE_MIRROR } from '../support/three/scenes.js';

const session = useBrowser();
const GRID = { side: 8, patches: 16 };
/** The lamp is high, so that even a blurred caustic stays within the picture. */
const LENS = { lights: [{ ...LAMP, position: [-1.5, 6, 1] }], balls: [{ ...CLEAR_BALL, center: [0, 1.6, 0] }] };
const withIor = (ior) => ({ ...LENS, balls: [{ ...LENS.balls[0], material: { transmission: 1, ior } }] });

// The third renderer has the first one's GLSL and the second one's nodes.
describe.each(RENDERERS.slice(0, 2))('%s', (kind) => {
  test('glass that is rough, faded, textured, dispersive, instanced or drawn twice gives the photons’ light', async () => {
    const run = await openStage(session, kind);
    const result = await run(async ({ THREE, addCaustics, build, picture, minus, patchesOf }, description) => {
      const { scene, balls } = build(description);
      const [{ material, geometry, position }] = balls;
      const plain = await picture(scene, undefined, 128);
      const caustics = addCaustics(scene);
      const result = {};
      async function record(name, change) {
        const before = Object.fromEntries(Object.keys(change).map((key) => [key, material[key]]));
        Object.assign(material, change);
        const image = minus(await picture(scene, undefined, 128), plain);
        result[name] = { patches: patchesOf(image, 16), peak: Math.max(...image) };
        Object.assign(material, before);
      }
      await record('plain', {});
      await record('faded', { transparent: true, opacity: 0.1 });
      const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
      const context = canvas.getContext('2d');
      for (const [color, width] of [
        ['#f00', 64],
        ['#ff0', 32],
      ])
        Object.assign(context, { fillStyle: color }).fillRect(0, 0, width, 64);
      await record('textured', {
        map: Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace }),
      });

      const compiled = counts.compiled;
      caustics.intensity = 2.5;
      await record('brighter', {});
      caustics.intensity = 1;
      result.compiled = counts.compiled - compiled;

      const beads = new THREE.InstancedMesh(geometry, Object.assign(material.clone(), { side: THREE.BackSide }), 1);
      beads.setMatrixAt(0, new THREE.Matrix4().setPosition(position));
      scene.add(beads);
      await record('twice', {});
      await record('instanced', { visible: false });
      scene.remove(beads);
      for (const roughness of [0.1, 0.2, 0.3, 0.5]) await record(roughness, { roughness });
      await record('dispersive', { dispersion: 10 });
      return result;
    }, LENS);
    const expected = floorPatches(LENS, GRID, 50_000);
    const errorOf = (name, tint) =>
      relativeError(
        result[name].patches.flat(),
        expected.flatMap((patch) => patch.map((value, n) => value * tint[n])),
      );
    const tints = { plain: 1, faded: 0.1, brighter: 2.5, twice: 1, instanced: 1 };
    for (const [name, tint] of Object.entries(tints))
      expect(errorOf(name, [tint, tint, tint]), name).toBeLessThan(0.03);
    expect(result.compiled).toBe(0);
    const yellowAndRed = { ...LENS, balls: [{ ...LENS.balls[0], material: { transmission: 1, color: [1, 0.5, 0] } }] };
    expect(relativeError(result.textured.patches.flat(), floorPatches(yellowAndRed, GRID, 50_000).flat())).toBeLessThan(
      0.03,
    );

    const rough = [0.1, 0.2, 0.3, 0.5].map((roughness) => result[roughness]);
    expectWithin(
      rough.map(({ patches }) => total(patches.flat())),
      Array(4).fill(total(expected.flat())),
      0.05,
    );
    for (let n = 1; n < 4; n++) expect(rough[n].peak).toBeLessThan(0.9 * rough[n - 1].peak);

    // three.js spreads the index by 0.025 × dispersion × (ior − 1), each way.
    for (const [channel, ior] of [1.375, 1.5, 1.625].entries()) {
      const [drawn, wanted] = [result.dispersive.patches, floorPatches(withIor(ior), GRID, 50_000)];
      const error = relativeError(...[drawn, wanted].map((patches) => patches.map((patch) => patch[channel])));
      expect(error, `channel ${channel}`).toBeLessThan(0.1);
    }
  });

  test('a RectAreaLight gives the caustic and the shadow of the points that make it up', async () => {
    const [center, side, radiance] = [[-3, 5, 1], 1.5, 20];
    const run = await openStage(session, kind);
    const change = await run(
      async ({ THREE, loadAreaLights, build, added, patchesOf }, [description, center, side, radiance]) => {
        await loadAreaLights();
        const { scene, floor, balls } = build(description);
        floor.material = new THREE.MeshPhysicalMaterial({ specularIntensity: 0 });
        const light = new THREE.RectAreaLight(0xffffff, radiance, side, side);
        light.position.set(...center);
        light.lookAt(balls[0].position);
        return patchesOf(await added(scene.add(light)), 16).flat();
      },
      [{ balls: LENS.balls }, center, side, radiance],
    );
    const ahead = normalize(subtract(LENS.balls[0].center, center));
    const right = normalize([-ahead[2], 0, ahead[0]]);
    const up = normalize(subtract([0, 1, 0], scale(ahead, ahead[1])));
    const lights = Array.from({ length: 25 }, (_, n) => {
      const offset = add(scale(right, (n % 5) - 2), scale(up, Math.floor(n / 5) - 2));
      const position = add(center, scale(offset, side / 5));
      const cosine = distance(center, LENS.balls[0].center) / distance(position, LENS.balls[0].center);
      return { type: 'PointLight', position, intensity: (radiance * side ** 2 * cosine) / 25 };
    });
    const [passed, hidden] = [1.5, 1 + 1e-9].map((ior) => floorPatches({ ...withIor(ior), lights }, GRID, 3000).flat());
    expect(
      relativeError(
        change,
        passed.map((value, n) => value - hidden[n]),
      ),
    ).toBeLessThan(0.15);
  });

  test('a glint is a few pixels wide, `glints` scales it, and at 0 three.js’s highlight is back', async () => {
    const run = await openStage(session, kind);
    const result = await run(async ({ addCaustics, build, cameraAt, picture, apart, sum }, description) => {
      const { scene, floor } = build(description);
      const draw = () => picture(scene.remove(floor), cameraAt([1, 3, 6], [0, 1, 0], 22), 128);
      const plain = await draw();
      const caustics = addCaustics(scene);
      const full = await draw();
      const before = counts.compiled;
      caustics.glints = 0.25;
      const share = sum(await draw()) / sum(full);
      caustics.glints = 0;
      const restored = apart(await draw(), plain);
      const lit = full.filter((value, n) => n % 3 === 0 && value > 0.05).length;
      return { share, restored, lit, peak: Math.max(...full), compiled: counts.compiled - before };
    }, ONE_MIRROR);
    expectWithin(result.share, 0.25, 1e-3);
    expect(result.restored).toBeLessThan(1e-4);
    expect(result.peak).toBeGreaterThan(100);
    expect(result.lit).toBeLessThan(Math.PI * 3.5 ** 2);
    expect(result.compiled).toBe(0);
  });

  test('a lacquered floor shows compact highlights, within the ball’s mirror image', async () => {
    const [view, size] = [{ position: [0.5, 2.5, 6], target: [0, -1, 0], fovY: 30 }, 128];
    const spot = { type: 'SpotLight', position: [-3, 4, -2], target: [0, 1, 0], intensity: 100, angle: 0.3 };
    const run = await openStage(session, kind);
    const coat = await run(
      async ({ THREE, build, cameraAt, added }, [description, { position, target, fovY }, size]) => {
        const { scene, floor, balls } = build(description);
        floor.material = new THREE.MeshPhysicalMaterial({ color: 0, specularIntensity: 0, clearcoat: 1 });
        balls[0].material.colorWrite = false;
        const image = await added(scene, { camera: cameraAt(position, target, fovY), size });
        return [...image.filter((_, n) => n % 3 === 0)];
      },
      [{ lights: [spot], balls: [{ ...CLEAR_BALL, center: [0, 1, 0] }] }, view, size],
    );
    // The floor mirrors the ball's glints, so its highlights are where a ball under it would have them.
    const { project } = pinhole(view, { width: size, height: size });
    const [middle, edge] = [project([0, -1, 0]), project([1, -1, -0.08])];
    const radius = Math.hypot(edge[0] - middle[0], edge[1] - middle[1]);
    const peak = Math.max(...coat);
    const bright = coat.flatMap((value, n) =>
      value > 0.02 * peak ? [[(n % size) + 0.5, Math.floor(n / size) + 0.5]] : [],
    );
    expect(peak).toBeGreaterThan(0.1);
    expect(Math.max(...bright.map(([x, y]) => Math.hypot(x - middle[0], y - middle[1])))).toBeLessThan(1.15 * radius);
    expect(bright.length).toBeLessThan(0.05 * Math.PI * radius ** 2);
  });
});
