// How addCaustics follows a scene, shares it with the user's code, and leaves it, on each renderer.

import { describe, expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { openStage, RENDERERS } from '../support/three/browser.js';
import { photonSum } from '../support/three/photons.js';
import { GOLD, LAMP, ONE_MIRROR } from '../support/three/scenes.js';

const session = useBrowser();

const withBalls = (...balls) => ({ ...ONE_MIRROR, balls: balls.map((ball) => ({ material: GOLD, ...ball })) });
const BOX = { center: [2, 0.5, 2], size: [1, 1, 1] };

describe.each(RENDERERS)('%s', (kind) => {
  test('each change shows in the next frame, and none compiles anything', async () => {
    const second = { center: [-2, 0.6, -2], radius: 0.6, material: GOLD };
    const run = await openStage(session, kind);
    const { sums, compiled } = await run(
      async ({ THREE, addCaustics, build, ballOf, picture, minus, sum }, [description, another]) => {
        const { scene, balls } = build(description);
        const [[ball], group] = [balls, new THREE.Group()];
        const plain = await picture(scene);
        addCaustics(scene);
        const sums = {};
        const after = async (name, change) => {
          change?.();
          sums[name] = sum(minus(await picture(scene), plain));
        };
        await after('first');
        const before = counts.compiled;
        await after('moved', () => ball.position.set(1, 1.5, 0));
        await after('scaled', () => ball.scale.setScalar(0.5));
        group.rotateY(Math.PI / 2).scale.setScalar(2);
        await after('nested', () => scene.add(group.add(ball)));
        await after('painted', () => ball.material.color.setRGB(0.2, 0.2, 0.2));
        await after('roughened', () => (ball.material.roughness = 0.5));
        await after('dulled', () => (ball.material.metalness = 0));
        ball.material.metalness = 1;
        await after('hidden', () => (group.visible = false));
        const added = ballOf(another);
        await after('added', () => scene.add(added));
        await after('stretched', () => added.scale.set(1, 0.9, 1));
        added.scale.setScalar(1);
        await after('removed', () => scene.remove(added));
        return { sums, compiled: counts.compiled - before };
      },
      [ONE_MIRROR, second],
    );
    const nested = { center: [0, 3, -2], radius: 1 };
    const painted = withBalls({ ...nested, material: { metalness: 1, color: [0.2, 0.2, 0.2] } });
    const expected = {
      first: ONE_MIRROR,
      moved: withBalls({ center: [1, 1.5, 0], radius: 1 }),
      scaled: withBalls({ center: [1, 1.5, 0], radius: 0.5 }),
      nested: withBalls(nested),
      painted,
      roughened: painted,
      added: withBalls(second),
    };
    for (const [name, scene] of Object.entries(expected)) expectWithin(sums[name], photonSum(scene), 0.01, name);
    expect(sums).toMatchObject({ dulled: 0, hidden: 0, stretched: 0, removed: 0 });
    expect(compiled).toBe(0);
    expect(session.problems.splice(0)).toEqual([expect.stringContaining('is scaled unevenly')]);
  });

  test('with shadows, moving compiles nothing, and dispose() leaves the scene and the GPU as they were', async () => {
    const run = await openStage(session, kind);
    const result = await run(
      async ({ addCaustics, build, cameraAt, picture, apart }, description) => {
        const { scene, floor, lights, balls, boxes } = build(description);
        const camera = cameraAt([0, 6, 8], [0, 0, 0], 60);
        const keys = () => [scene, scene.children, floor.material, balls[0].material].map((part) => Object.keys(part));
        const plain = await picture(scene, camera);
        const before = { textures: counts.textures, keys: keys() };
        const caustics = addCaustics(scene);
        const lit = await picture(scene, camera);
        const { compiled } = counts;
        for (const step of [1, -1]) {
          for (const object of [...lights, ...balls, ...boxes]) object.position.x += step * (object.isLight ? 4 : -2);
          await picture(scene, camera);
        }
        const moving = counts.compiled - compiled;
        caustics.dispose();
        caustics.dispose();
        const restored = apart(await picture(scene, camera), plain);
        return { lit: apart(lit, plain), moving, restored, before, after: { textures: counts.textures, keys: keys() } };
      },
      { ...ONE_MIRROR, shadows: true, boxes: [BOX] },
    );
    expect(result.lit).toBeGreaterThan(0.01);
    expect(result).toMatchObject({ moving: 0, restored: 0, after: result.before });
  });

  test('it lights every lit material, and no other scene that shares one', async () => {
    const run = await openStage(session, kind);
    const { sums, leaked } = await run(
      async ({ THREE, addCaustics, build, added, picture, apart, sum }, description) => {
        const { scene, floor } = build(description);
        const sums = {};
        const materials = {
          phong: new THREE.MeshPhongMaterial({ specular: 0 }),
          physical: new (THREE.MeshPhysicalNodeMaterial ?? THREE.MeshPhysicalMaterial)({ specularIntensity: 0 }),
          toon: new THREE.MeshToonMaterial(),
          basic: new THREE.MeshBasicMaterial(),
        };
        for (const [name, material] of Object.entries(materials)) {
          floor.material = material;
          sums[name] = sum(await added(scene));
        }
        const other = build({ ...description, balls: [] });
        floor.material = other.floor.material;
        const plain = await picture(other.scene);
        addCaustics(scene);
        await picture(scene);
        return { sums, leaked: apart(await picture(other.scene), plain) };
      },
      ONE_MIRROR,
    );
    const expected = photonSum(ONE_MIRROR);
    expectWithin([sums.phong, sums.physical], [expected, expected], 0.01);
    // A toon material has a step in place of the cosine.
    expect(sums.toon).toBeGreaterThan(0.7 * expected);
    expect(sums.basic).toBe(0);
    expect(leaked).toBeLessThan(1e-6);
  });

  test('a light that is not listed, and a mesh that shares a ball’s material, keep their highlights', async () => {
    const run = await openStage(session, kind);
    const result = await run(async ({ THREE, addCaustics, build, cameraAt, picture, apart }, description) => {
      const { scene, floor, lights, balls } = build(description);
      const egg = new THREE.Mesh(balls[0].geometry, balls[0].material);
      egg.position.set(0, 1, 0);
      balls[0].position.z = 40;
      egg.scale.y = 1.3;
      scene.add(egg).remove(floor);
      const views = [40, 0].map((z) => cameraAt([1, 3, z - 6], [0, 1, z], 25));
      const pictures = async () => [await picture(scene, views[0]), await picture(scene, views[1])];
      const plain = await pictures();
      addCaustics(scene, { lights: [] });
      const unlisted = await pictures();
      addCaustics(scene, { lights });
      const listed = await pictures();
      return [apart(unlisted[0], plain[0]), apart(listed[1], plain[1]), apart(listed[0], plain[0])];
    }, ONE_MIRROR);
    expect(result[0]).toBeLessThan(1e-4);
    // The egg also mirrors the ball's caustic, which is faint.
    expect(result[1]).toBeLessThan(1e-3);
    expect(result[2]).toBeGreaterThan(0.1);
  });

  test('glass of index 1 is invisible, and no placing of a light or a ball gives NaN', async () => {
    const run = await openStage(session, kind);
    const result = await run(
      async ({ addCaustics, build, cameraAt, picture, apart, sum }, description) => {
        const { scene, floor, lights, balls } = build(description);
        const [[lamp], [ball]] = [lights, balls];
        Object.assign(lamp.shadow.mapSize, { x: 1024, y: 1024 });
        floor.castShadow = false;
        ball.visible = false;
        const empty = await picture(scene);
        ball.visible = true;
        const shadowed = apart(await picture(scene), empty);
        addCaustics(scene);
        const filled = apart(await picture(scene), empty);
        ball.castShadow = false;
        const unshadowed = apart(await picture(scene), empty);

        ball.material.ior = 1.5;
        ball.material.attenuationColor.setRGB(0, 0.5, 1);
        ball.material.attenuationDistance = 1;
        const sums = [];
        for (const position of [
          [0, 1, 0],
          [0.2, 1.3, 0],
          [0, 2, 0],
          [0, 2.000001, 0],
          [0, 6, 0],
          [0, 1, 5],
          [0, 1, -5],
        ]) {
          lamp.position.set(...position);
          sums.push(
            sum(await picture(scene, undefined, 16)),
            sum(await picture(scene, cameraAt([0, 1, 5], [0, 1, 0], 40), 16)),
          );
        }
        return { shadowed, filled, unshadowed, areFinite: sums.map(Number.isFinite) };
      },
      {
        shadows: true,
        lights: [{ ...LAMP, decay: 1, distance: 12 }],
        balls: [{ center: [0, 1, 0], radius: 1, material: { transmission: 1, ior: 1 } }],
      },
    );
    // What is left is the edge of three.js's own shadow.
    expect(result.filled).toBeLessThan(0.1 * result.shadowed);
    expect(result.unshadowed).toBeLessThan(1e-6);
    expect(result.areFinite).toEqual(Array(14).fill(true));
  });
});

test('it works beside onBeforeCompile and onBeforeRender, whether they are set before the call or after', async () => {
  const run = await openStage(session, 'WebGLRenderer');
  const { sums, frames, isRestored } = await run(async ({ THREE, addCaustics, build, picture, sum }, description) => {
    const { scene, floor } = build(description);
    // Only the caustic is left of the lights, so that the picture is the caustic times the user's factor.
    const dim = (shader, factor) => {
      const lights = THREE.ShaderChunk.lights_fragment_begin;
      shader.fragmentShader = shader.fragmentShader
        .replace('#include <lights_fragment_begin>', `${lights}\nreflectedLight.directDiffuse = vec3(0);`)
        .replace('#include <opaque_fragment>', `outgoingLight *= ${factor};\n$&`);
    };
    floor.material.onBeforeCompile = (shader) => dim(shader, '0.5');
    const first = floor.material;
    const caustics = addCaustics(scene);
    const sums = [sum(await picture(scene))];

    floor.material = new THREE.MeshLambertMaterial();
    await picture(scene);
    const [compile, render] = [floor.material.onBeforeCompile, scene.onBeforeRender];
    const own = (shader) => [compile(shader), dim(shader, '0.25')];
    Object.assign(floor.material, { onBeforeCompile: own, needsUpdate: true });
    let frames = 0;
    scene.onBeforeRender = (...parameters) => [render(...parameters), frames++];
    sums.push(sum(await picture(scene)));
    caustics.dispose();
    sums.push(sum(await picture(scene)));
    return {
      sums,
      frames,
      isRestored: floor.material.onBeforeCompile === own && `${first.onBeforeCompile}`.includes('0.5'),
    };
  }, ONE_MIRROR);
  expectWithin(
    sums,
    [0.5, 0.25, 0].map((factor) => factor * photonSum(ONE_MIRROR)),
    0.01,
  );
  expect({ frames, isRestored }).toEqual({ frames: 2, isRestored: true });
});

test.each(RENDERERS)('in %s, instances and cut-outs cast their own shadows', async (kind) => {
  const run = await openStage(session, kind);
  const board = { center: [-1.5, 2.5, 0.5], size: [3, 0.05, 3] };
  const sums = await run(
    async ({ THREE, build, added, sum }, description) => {
      const { scene, boxes } = build(description);
      const hole = Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), { needsUpdate: true });
      const instances = Object.assign(new THREE.InstancedMesh(boxes[0].geometry, boxes[0].material, 1), {
        castShadow: true,
      });
      instances.setMatrixAt(0, new THREE.Matrix4().setPosition(boxes[0].position));
      boxes[0].material = new THREE.MeshLambertMaterial({ map: hole, alphaTest: 0.5 });
      return [sum(await added(scene)), sum(await added(scene.add(instances)))];
    },
    { ...ONE_MIRROR, shadows: true, lights: [{ ...LAMP, type: 'SpotLight', target: [0, 1, 0] }], boxes: [board] },
  );
  expectWithin(sums[0], photonSum(ONE_MIRROR), 0.01);
  expect(Math.abs(sums[1])).toBeLessThan(1e-4 * sums[0]);
});
