// addCaustics with the less common ways of using a renderer.

import { describe, expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { openStage, RENDERERS } from '../support/three/browser.js';
import { photonSum } from '../support/three/photons.js';
import { GOLD, LAMP, ONE_MIRROR } from '../support/three/scenes.js';

const session = useBrowser();

/** The software adapter compiles one shader at a time, and WebGLRenderer says so. */
function excuseSerialCompiling() {
  session.problems = session.problems.filter((text) => !text.includes('KHR_parallel_shader_compile'));
}

const SUNLIT = { ...ONE_MIRROR, lights: [{ type: 'DirectionalLight', position: [-3, 4, 1], intensity: 2 }] };
const BOARD = { center: [-1.5, 2.5, 0.5], size: [3, 0.05, 3] };
const SHADED = {
  ...ONE_MIRROR,
  shadows: true,
  lights: [{ ...LAMP, type: 'SpotLight', target: [0, 1, 0] }],
  boxes: [BOARD],
};

// WebGPURenderer runs these paths alike on both its back ends.
describe.each(RENDERERS.slice(0, 2))('%s', (kind) => {
  test('compileAsync compiles all that a frame needs, and leaves no light in other scenes', async () => {
    const run = await openStage(session, kind);
    const result = await run(
      async ({ renderer, addCaustics, build, floorCamera, picture, minus, apart, sum }, description) => {
        const { scene, floor, balls } = build(description);
        const other = build({ ...description, balls: [] });
        other.floor.material = floor.material;
        const plain = await picture(other.scene);
        addCaustics(scene.remove(balls[0]));
        await renderer.compileAsync(scene.add(balls[0]), floorCamera(8));
        const before = counts.compiled;
        const light = sum(minus(await picture(scene), plain));
        const compiled = counts.compiled - before;
        return { light, compiled, leaked: apart(await picture(other.scene), plain) };
      },
      ONE_MIRROR,
    );
    excuseSerialCompiling();
    expectWithin(result.light, photonSum(ONE_MIRROR), 0.01);
    expect(result.compiled).toBe(0);
    expect(result.leaked).toBeLessThan(1e-6);
  });

  test('a camera in a scaled rig sees the same caustic', async () => {
    const run = await openStage(session, kind);
    const light = await run(async ({ THREE, build, floorCamera, added, sum }, description) => {
      const { scene } = build(description);
      const camera = floorCamera(8 / 5);
      scene.add(new THREE.Group().add(camera)).children.at(-1).scale.setScalar(5);
      // Newer releases leave the scale out of the view matrix, which an XR camera's keeps.
      scene.updateMatrixWorld();
      camera.matrixWorldInverse.copy(camera.matrixWorld).invert();
      camera.updateMatrixWorld = camera.updateWorldMatrix = () => {};
      return sum(await added(scene, { camera }));
    }, SUNLIT);
    expectWithin(light, photonSum(SUNLIT), 0.01);
  });

  test('a frame within a frame leaves the outer one its shadow maps, and frozen maps are not drawn again', async () => {
    const elsewhere = {
      ...SHADED,
      balls: [{ center: [3, 1, 0], radius: 0.2, material: GOLD }],
      boxes: [{ ...BOARD, center: [0, 0.1, 9] }],
    };
    const run = await openStage(session, kind);
    const sums = await run(
      async ({ THREE, renderer, addCaustics, build, floorCamera, picture, minus, sum }, [description, another]) => {
        const [inner, { scene, floor, lights, boxes }] = [another, description].map(build);
        const plain = await picture(scene);
        const caught = async () => sum(minus(await picture(scene), plain));
        for (const each of [inner.scene, scene]) addCaustics(each);
        await picture(inner.scene);
        const target = new THREE.WebGLRenderTarget(4, 4);
        floor.onBeforeRender = () => {
          if (scene.overrideMaterial) return;
          const outer = renderer.getRenderTarget();
          renderer.setRenderTarget(target);
          renderer.render(inner.scene, floorCamera(8));
          renderer.setRenderTarget(outer);
        };
        const nested = await caught();

        floor.onBeforeRender = () => {};
        lights[0].shadow.autoUpdate = false;
        await picture(scene);
        boxes[0].position.y += 50;
        const frozen = await caught();
        lights[0].shadow.needsUpdate = true;
        return { nested, frozen, thawed: await caught() };
      },
      [SHADED, elsewhere],
    );
    const unshaded = photonSum(ONE_MIRROR);
    expect(Math.max(Math.abs(sums.nested), Math.abs(sums.frozen))).toBeLessThan(1e-3 * unshaded);
    expect(sums.thawed).toBeGreaterThan(unshaded);
  });
});

test('WebGLRenderer can draw while compileAsync waits, and gives the solver 32 bits at any precision', async () => {
  const run = await openStage(session, 'WebGLRenderer');
  const precisions = await run(async ({ renderer, addCaustics, build, floorCamera }, description) => {
    const { scene, floor } = build(description);
    floor.material.precision = 'mediump';
    const waiting = renderer.compileAsync(scene, floorCamera(8));
    addCaustics(scene);
    renderer.render(scene, floorCamera(8));
    await waiting;
    const { fragmentShader } = renderer.properties.get(floor.material).currentProgram;
    return renderer
      .getContext()
      .getShaderSource(fragmentShader)
      .match(/precision \w+ (float|int);/g);
  }, ONE_MIRROR);
  excuseSerialCompiling();
  expect(precisions).toEqual(['precision highp float;', 'precision highp int;']);
});
