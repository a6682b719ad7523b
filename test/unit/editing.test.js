import { describe, expect, test } from 'vitest';
import { addScaled, distance, radians } from '../../src/optics/vector.ts';
import { addBody, addLight } from '../../src/scene/additions.ts';
import { grow, removeBody, reshape, retypedLight } from '../../src/scene/edits.ts';
import { flyTo, orbit, pan, zoom } from '../../src/scene/navigation.ts';
import { DEFAULT_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { bodiesOf } from '../../src/scene/shapes/shapes.ts';
import { SceneStore } from '../../src/scene/store.ts';
import { validateScene } from '../../src/scene/validate.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { seeded } from '../support/random.js';
import { readText } from '../support/text.js';

const draftOf = (name) => structuredClone(PRESETS.get(name).scene);

describe('history', () => {
  const setView = (fovY) => (scene) => Object.assign(scene.camera, { fovY });
  const history = (store) => {
    const views = [store.scene.camera.fovY];
    for (; store.canUndo; views.unshift(store.scene.camera.fovY)) store.undo();
    return views.slice(1);
  };

  test('a gesture is one step, with whatever joins it meanwhile', () => {
    const store = new SceneStore(DEFAULT_SCENE);
    const [first, second] = [{}, {}];
    store.edit(setView(10), first);
    store.edit(setView(11), store.currentGesture());
    store.edit(setView(12), first);
    store.edit(setView(13), second);
    store.edit(setView(14));
    store.edit(setView(15));
    store.edit(setView(16), store.currentGesture());
    expect(history(store)).toEqual([12, 13, 14, 16]);
    expect(store.scene).toBe(DEFAULT_SCENE);
  });

  test('redo returns, until there is a new edit', () => {
    const store = new SceneStore(DEFAULT_SCENE);
    store.edit(setView(10));
    store.undo();
    store.redo();
    expect(store.scene.camera.fovY).toBe(10);
    store.undo();
    store.edit(setView(20));
    expect(store.canRedo).toBe(false);
  });

  test('an invalid or empty edit leaves no trace', () => {
    const store = new SceneStore(DEFAULT_SCENE);
    expect(() => store.edit(setView(500))).toThrow('camera.fovY');
    store.edit(() => {});
    expect([store.scene, store.canUndo]).toEqual([DEFAULT_SCENE, false]);
  });
});

describe('edits', () => {
  test.each([...PRESETS.keys()])('what is added to %s is valid, and new spheres touch no other', (name) => {
    const scene = draftOf(name);
    const before = scene.spheres.length;
    // Eight lights are added.
    scene.lights.splice(24);
    for (let count = 0; count < 5; count++) {
      addLight(scene);
      addBody(scene, 'spheres');
    }
    for (const type of ['spot', 'distant', 'point']) scene.lights.push(retypedLight(scene, scene.lights[0], type));
    expect(validateScene(scene)).toEqual(scene);
    expect(scene.spheres).toHaveLength(before + 5);
    for (const added of scene.spheres.slice(before)) {
      expect(
        scene.spheres.filter((other) => distance(other.center, added.center) < other.radius + added.radius),
      ).toEqual([added]);
    }
  });

  test('a resting sphere stays on the floor as it grows, and a hanging one stays put', () => {
    const scene = draftOf('dark-room');
    for (const placed of bodiesOf(scene)) grow(scene, placed, 0.5 / placed.body.radius);
    expect([scene.spheres[0].center[1], scene.spheres[3].center[1]]).toEqual([2.7, 0.5]);
  });

  test.each(['rings', 'bowls'])('%s that are added rest on the floor, however they are tilted and sized', (kind) => {
    const random = seeded(52);
    const scene = draftOf('default');
    addBody(scene, kind);
    const placed = bodiesOf(scene).at(-1);
    for (let trial = 0; trial < 30; trial++) {
      const form = kind === 'rings' ? { height: random.between(0.1, 2) } : { angle: random.between(5, 180) };
      reshape(scene, placed, (body) =>
        Object.assign(body, form, { axis: random.direction(), radius: random.between(0.2, 2) }),
      );
      const { base, center, axis, radius, height, angle } = placed.body;
      const points = Array.from({ length: 4000 }, (_, n) =>
        base
          ? addScaled(addScaled(base, axis, height * (n % 2)), random.tilted(axis, Math.PI / 2), radius)
          : addScaled(center, random.tilted(axis, Math.PI - (n % 2 || random.unit()) * radians(angle)), radius),
      );
      expect(Math.min(...points.map((point) => point[1]))).toSatisfy((y) => y > -1e-9 && y < 0.02);
      const { center: middle, radius: extent } = placed.shape.bounds(placed.body);
      expect(points.every((point) => distance(point, middle) <= extent * (1 + 1e-9))).toBe(true);
    }
    removeBody(scene, kind, 0);
    expect(scene).toEqual(DEFAULT_SCENE);
  });

  test('haze keeps its sphere when another is removed, and goes with its own', () => {
    const scene = { ...draftOf('default'), haze: { sphere: 2 } };
    removeBody(scene, 'spheres', 0);
    expect(scene.haze.sphere).toBe(1);
    removeBody(scene, 'spheres', 1);
    expect(scene.haze).toBeUndefined();
  });
});

describe('the camera', () => {
  test('orbits at its distance, by the angle asked', () => {
    const scene = { camera: { position: [1, 0, 2], target: [1, 0, 0], fovY: 40 }, spheres: [] };
    orbit(scene, Math.PI / 2, Math.PI / 6);
    expectNear(scene.camera.position, [1 + Math.sqrt(3), 1, 0], 1e-14);
  });

  test.each(['default', 'titan', 'cassini'])('never goes underground in %s', (name) => {
    const random = seeded(51);
    const scene = draftOf(name);
    const [planet] = scene.spheres;
    for (let step = 0; step < 3000; step++) {
      const [x, y] = [random.between(-0.5, 0.5), random.between(-0.6, 0.4)];
      random.pick([() => orbit(scene, x, y), () => pan(scene, x / 5, y / 5), () => zoom(scene, Math.exp(2 * y))])();
      const { position } = validateScene(scene).camera;
      expect(scene.floor ? position[1] : distance(position, planet.center) - planet.radius).toBeGreaterThan(0);
    }
  });

  test('zooms from Cassini down to 10 m, and flies along the ray of the glint', () => {
    const scene = draftOf('cassini');
    const [planet] = scene.spheres;
    for (let step = 0; step < 200; step++) zoom(scene, 0.8);
    expectWithin(distance(scene.camera.position, planet.center) - planet.radius, 0.01, 0.05);
    for (const altitude of [0.01, 200_000, 50]) {
      const flown = draftOf('cassini');
      flyTo(flown, planet, 0, altitude);
      expectNear(flown.camera.target, [0, 0, 0], 1e-6);
      expectWithin(distance(flown.camera.position, planet.center) - planet.radius, altitude, 1e-8);
    }
  });
});

describe('presets', () => {
  test('the coffee cup’s handle goes through its wall at two places, both under the drink', () => {
    const { rings, bowls } = draftOf('coffee');
    const [[, wall, handle], [drink]] = [rings, bowls];
    for (const z of [handle.base[2], handle.base[2] + handle.height]) {
      const halfChord = Math.sqrt(handle.radius ** 2 - (handle.base[0] - Math.sqrt(wall.radius ** 2 - z * z)) ** 2);
      expect(halfChord).toBeGreaterThan(handle.radius / 2);
      expect(handle.base[1] + halfChord).toBeLessThan(drink.center[1] - drink.radius);
    }
  });

  test.each(['opening', 'jewel'])('no two spheres of %s overlap', (name) => {
    const { spheres } = draftOf(name);
    for (const sphere of spheres) {
      const met = spheres.filter((other) => distance(other.center, sphere.center) < other.radius + sphere.radius);
      expect(met).toEqual([sphere]);
    }
  });

  test.each([
    ['eb7a548', 8],
    ['82b1208', 20],
  ])('those of release %s keep their names and scenes', (release, count) => {
    const { presets } = JSON.parse(readText(`test/fixtures/release-${release}.json`));
    expect(Object.keys(presets)).toHaveLength(count);
    for (const [name, { scene }] of Object.entries(presets)) expect(PRESETS.get(name)?.scene, name).toEqual(scene);
  });

  test('those of release 4df7bb6 keep their names and scenes', () => {
    const released = JSON.parse(readText('test/fixtures/presets-4df7bb6.json'));
    expect(Object.keys(released)).toHaveLength(11);
    for (const [name, scene] of Object.entries(released)) expect(PRESETS.get(name)?.scene, name).toEqual(scene);
  });
});
