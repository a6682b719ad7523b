// A scene's environment as a light, and shadow catchers, on each renderer.

import { describe, expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { relativeError, total } from '../support/statistics.js';
import { openStage, RENDERERS } from '../support/three/browser.js';
import { floorChangeUnder, floorPatches } from '../support/three/photons.js';
import { CLEAR_BALL, GOLD, TINTED } from '../support/three/scenes.js';
import { EVEN_SKY, imageOf, SUNNY, WINDOW } from '../support/three/skies.js';

const session = useBrowser();
const GRID = { side: 8, patches: 16 };

const references = new Map();
function referenceFor(sky, ball) {
  const key = JSON.stringify([sky, ball]);
  if (!references.has(key)) references.set(key, floorChangeUnder(imageOf(sky), ball, GRID, 250_000).flat());
  return references.get(key);
}

/** A lamp that is 6° wide, in a black sky. */
const lampSky = (direction, radiance = 300) => ({
  width: 1024,
  panes: [{ direction, size: [0.1, 0.1], radiance: Array(3).fill(radiance) }],
});

// A software adapter takes seconds to prefilter an environment. So each of the two long tests takes WebGLRenderer and
// one of WebGPURenderer's back ends.
const [CLASSIC, WEBGPU, FALLBACK] = RENDERERS;

describe.each([CLASSIC, WEBGPU])('%s', (kind) => {
  test('the floor changes as the photons of a sun or a window say, and an even sky makes no light', async () => {
    const balls = [CLEAR_BALL, { ...CLEAR_BALL, material: TINTED }, { ...CLEAR_BALL, material: GOLD }];
    const run = await openStage(session, kind);
    const result = await run(
      async ({ build, ballOf, skyTexture, follow, picture, minus, patchesOf }, [balls, skies]) => {
        const { scene } = build({ sky: skies.WINDOW, balls: [] });
        const meshes = balls.map((ball) => Object.assign(ballOf(ball), { visible: false }));
        const { caustics, settled } = follow(scene.add(...meshes));
        const changes = async (sky, shown) => {
          scene.environment = skyTexture(sky);
          meshes[0].visible = true;
          await settled(undefined, 16);
          const pictures = [];
          for (const indices of [[], ...shown]) {
            for (const [n, mesh] of meshes.entries()) mesh.visible = indices.includes(n);
            pictures.push(await picture(scene, undefined, 128));
          }
          return pictures.slice(1).map((lit) => minus(lit, pictures[0]));
        };
        const patches = (change) => patchesOf(change, 16).flat();
        const window = (await changes(skies.WINDOW, [[0], [1], [2]])).map(patches);
        meshes[2].position.x = 2.1;
        caustics.intensity = 5;
        const even = (await changes(skies.EVEN_SKY, [[0], [0, 2]])).map((change) => [
          Math.min(...change),
          Math.max(...change),
        ]);
        caustics.intensity = 1;
        const [sun] = await changes(skies.SUNNY, [[0]]);
        return { window, even, sun: patches(sun), peak: Math.max(...sun) };
      },
      [balls, { WINDOW, EVEN_SKY, SUNNY }],
    );
    for (const [n, ball] of balls.entries()) {
      expect(relativeError(result.window[n], referenceFor(WINDOW, ball)), `ball ${n}`).toBeLessThan(0.1);
    }
    expect(relativeError(result.sun, referenceFor(SUNNY, CLEAR_BALL))).toBeLessThan(0.1);
    // The open floor has a radiance of about 1, under both skies.
    expect(result.peak).toBeGreaterThan(20);
    const [[darkest, brightest], [besideGold, brightestBesideGold]] = result.even;
    expect(Math.max(-darkest, brightest, brightestBesideGold)).toBeLessThan(0.01);
    // Gold absorbs two thirds of the blue, and from below it fills 0.7 of the sky, whose blue is 0.5.
    expect(besideGold).toBeLessThan(-0.2);
  });
});

describe.each([CLASSIC, FALLBACK])('%s', (kind) => {
  test('it follows a live cube map, a PMREM, and their rotation and intensity', async () => {
    const [first, second] = [
      [-3, 3, 1],
      [1, 3, 3],
    ];
    const run = await openStage(session, kind);
    const result = await run(
      async ({ THREE, renderer, build, skyTexture, follow, picture, minus, patchesOf }, [ball, skies, from, to]) => {
        const { scene, balls } = build({ sky: {}, balls: [ball] });
        const target = new (THREE.CubeRenderTarget ?? THREE.WebGLCubeRenderTarget)(128, { type: THREE.HalfFloatType });
        const film = (sky) => {
          const backdrop = Object.assign(new THREE.Scene(), { background: skyTexture(sky) });
          new THREE.CubeCamera(0.1, 10, target).update(renderer, backdrop);
        };
        const { settled } = follow(scene);
        async function change(lit) {
          balls[0].visible = false;
          const plain = await picture(scene);
          balls[0].visible = true;
          return patchesOf(minus(lit, plain), 16).flat();
        }
        const changes = {};
        film(skies[0]);
        scene.environment = target.texture;
        changes.cube = await change(await settled());

        film(skies[1]);
        const before = counts.compiled;
        changes.moved = await change(await settled());
        // The two lamps are equally high, so a turn about the vertical takes one to the other. It needs no reading.
        scene.environmentRotation.y = Math.atan2(from[0], from[2]) - Math.atan2(to[0], to[2]);
        scene.environmentIntensity = 0.5;
        changes.turned = await change(await picture(scene));
        const [start, end] = [to, from].map((way) => new THREE.Vector3(...way).normalize());
        scene.environmentRotation.setFromQuaternion(new THREE.Quaternion().setFromUnitVectors(start, end));
        scene.environmentIntensity = 1;
        changes.tilted = await change(await settled());
        const compiled = counts.compiled - before;

        scene.environmentRotation.set(0, 0, 0);
        scene.environment = new THREE.PMREMGenerator(renderer).fromEquirectangular(skyTexture(skies[0])).texture;
        changes.pmrem = await change(await settled());
        return { changes, compiled };
      },
      [CLEAR_BALL, [lampSky(first), lampSky(second)], first, second],
    );
    const [here, there] = [first, second].map((direction) => referenceFor(lampSky(direction), CLEAR_BALL));
    const expected = { cube: here, moved: there, turned: here.map((value) => value / 2), tilted: here, pmrem: here };
    for (const [name, patches] of Object.entries(expected)) {
      expect(relativeError(result.changes[name], patches), name).toBeLessThan(0.1);
    }
    expect(result.compiled).toBe(0);
  });
});

describe.each(RENDERERS)('%s', (kind) => {
  test('a shadow catcher shows the ball’s shadow and its focus, as a lit floor would', async () => {
    const sky = lampSky([-3, 3, 1]);
    const sun = { type: 'DirectionalLight', position: [-3, 3, 1], intensity: 2 };
    const run = await openStage(session, kind);
    const result = await run(
      async ({ THREE, renderer, build, follow, picture }, [underSky, underSun]) => {
        const reds = (image) => [...image.filter((_, n) => n % 3 === 0)];
        const grey = new THREE.Color(0.5, 0.5, 0.5);
        const first = build(underSky);
        first.floor.material = new THREE.ShadowMaterial();
        first.scene.background = grey;
        const { settled } = follow(first.scene);
        const ofSky = reds(await settled(undefined, 32));

        // Like drei's ContactShadows, with a shadow of 0.8 everywhere.
        const baked = new THREE.WebGLRenderTarget(1, 1);
        renderer.setRenderTarget(baked);
        renderer.render(
          Object.assign(new THREE.Scene(), { background: new THREE.Color(0) }),
          new THREE.PerspectiveCamera(),
        );
        first.floor.material = new THREE.MeshBasicMaterial({
          map: baked.texture,
          transparent: true,
          opacity: 0.8,
          side: 2,
        });
        first.floor.scale.y = -1;
        const ofContact = reds(await picture(first.scene, undefined, 32));

        const second = build(underSun);
        second.floor.material = new (THREE.ShadowNodeMaterial ?? THREE.ShadowMaterial)();
        second.floor.castShadow = false;
        // Over a transparent canvas, only light that is gained has a colour.
        renderer.setClearColor(0, 0);
        follow(second.scene);
        const overNothing = reds(await picture(second.scene, undefined, 32));
        second.scene.background = grey;
        return { ofSky, ofContact, overNothing, ofSun: reds(await picture(second.scene, undefined, 32)) };
      },
      [
        { sky, balls: [{ ...CLEAR_BALL, center: [0, 2, 0] }] },
        { shadows: true, lights: [sun], balls: [{ ...CLEAR_BALL, center: [0, 2, 0] }] },
      ],
    );
    // Both lights come from the same side. The floor's radiance with the ball, over that without it:
    const [ball, cosine, grid] = [
      { ...CLEAR_BALL, center: [0, 2, 0] },
      3 / Math.hypot(3, 3, 1),
      { side: 8, patches: 32 },
    ];
    const ratios = floorChangeUnder(imageOf(sky), ball, grid).map(([red]) => 1 + red / ((3 * cosine) / Math.PI));
    const sunlit = floorPatches({ lights: [sun], balls: [ball] }, grid).map(([red]) => red / ((2 * cosine) / Math.PI));
    const over = (values, isIn) => values.filter((_, n) => isIn(ratios[n], n));
    const [isDark, isBright] = [(ratio) => ratio < 0.8, (ratio) => ratio > 1.5];
    expect(
      relativeError(
        over(result.ofSky, isDark),
        over(ratios, isDark).map((ratio) => ratio / 2),
      ),
    ).toBeLessThan(0.1);
    for (const name of ['ofSky', 'ofSun'])
      expect(Math.min(...over(result[name], isBright)), name).toBeGreaterThan(0.55);

    const isInUmbra = (_, n) => ratios[n] - sunlit[n] < 0.05 && sunlit[n] < 0.8;
    expectWithin(total(over(result.ofSun, isInUmbra)), total(over(sunlit, isInUmbra)) / 2, 0.1);
    expect(Math.max(...over(result.overNothing, isInUmbra))).toBeLessThan(0.01);
    expect(Math.min(...over(result.overNothing, isBright))).toBeGreaterThan(0.1);

    expectWithin(
      over(result.ofContact, (ratio) => ratio < 0.8),
      over(ratios, isDark).map(() => 0.1),
      0.01,
    );
    expect(Math.min(...over(result.ofContact, isBright))).toBeGreaterThan(0.25);
  });
});

describe('WebGLRenderer under a window', () => {
  // One page, so that the environment is prefiltered once.
  test('drei’s catcher is lightened, a table blocks, other scenes keep their light, and a lone frame is told', async () => {
    const run = await openStage(session, CLASSIC);
    const result = await run(
      async ({ THREE, renderer, addCaustics, build, follow, picture, apart }, description) => {
        const { scene, floor, balls, boxes } = build(description);
        // It cuts nothing that is in the picture, and must not cut the call's own passes.
        renderer.clippingPlanes = [new THREE.Plane(new THREE.Vector3(0, -1, 0), 1e-3)];
        const other = Object.assign(new THREE.Scene(), { environment: scene.environment }).add(floor.clone());
        const [plain, plainOther] = [await picture(scene), await picture(other)];
        const { caustics, settled } = follow(scene);
        const blocked = apart(await settled(), plain);
        const leaked = apart(await picture(other), plainOther);
        boxes[0].castShadow = false;
        const open = apart(await picture(scene), plain);

        // Like that of drei's AccumulativeShadows, with a shadow of 0.8 everywhere.
        const values = { map: null, color: new THREE.Color(0), blend: 2, alphaTest: 0.75, opacity: 0.8 };
        floor.material = new THREE.ShaderMaterial({
          transparent: true,
          uniforms: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
          fragmentShader: 'uniform float opacity;\nvoid main() {\n  gl_FragColor = vec4(0, 0, 0, opacity);\n}',
        });
        balls[0].position.y = 1.2;
        scene.background = new THREE.Color(0.5, 0.5, 0.5);
        renderer.clippingPlanes = [];
        const caught = await picture(scene);

        caustics.dispose();
        addCaustics(scene);
        await picture(scene);
        const { warn } = console;
        await new Promise((resolve) => (console.warn = (text) => resolve(warn(text))));
        return { blocked, open, leaked, darkest: Math.min(...caught), brightest: Math.max(...caught) };
      },
      {
        sky: WINDOW,
        shadows: true,
        balls: [{ ...CLEAR_BALL, center: [0, 2, 0] }],
        boxes: [{ center: [0, 0.9, 0], size: [12, 0.1, 12] }],
      },
    );
    expect(result.open).toBeGreaterThan(0.01);
    expect(result.blocked).toBeLessThan(1e-3 * result.open);
    expect(result.leaked).toBeLessThan(1e-6);
    expectWithin(result.darkest, 0.1, 0.01);
    expect(result.brightest).toBeGreaterThan(0.5);
    expect(session.problems.splice(0)).toEqual([expect.stringContaining('Draw another from the option `onChange`')]);
  });
});
