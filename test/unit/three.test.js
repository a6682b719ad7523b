// What addCaustics reads from a scene, and what it refuses. test/slow/three-*.test.js draw the pictures.

import { wgsl } from 'virtual:three-shaders';
import fc from 'fast-check';
import * as THREE from 'three';
import { afterEach, expect, test, vi } from 'vitest';
import { sphereOf } from '../../src/three/sphere.ts';
import { MAX_PAIRS, survey } from '../../src/three/survey.ts';
import { addCaustics } from '../../src/three/webgl.ts';
import { addCaustics as addToNodes } from '../../src/three/webgpu.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { portabilityFaults } from '../support/naga.js';

afterEach(() => vi.restoreAllMocks());

const camera = new THREE.PerspectiveCamera();
const mirror = () => new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0 });
const mesh = (name, geometry = new THREE.SphereGeometry(), material = mirror()) =>
  Object.assign(new THREE.Mesh(geometry, material), { name });
const lamp = () => new THREE.PointLight().translateY(5);

function surveyed(objects, options = {}) {
  const scene = new THREE.Scene().add(...objects);
  scene.updateMatrixWorld();
  return survey(scene, camera, false, options);
}

/** The calls that a renderer makes on a scene around a frame. */
function frame(scene, renderer = { isWebGLRenderer: true }) {
  scene.updateMatrixWorld();
  scene.onBeforeRender({ shadowMap: { enabled: false }, ...renderer }, scene, camera);
  scene.onAfterRender();
}

function sheared() {
  const child = mesh('sheared').rotateZ(Math.PI / 4);
  // Each of the child's axes is then of length 1.
  new THREE.Group().add(child).scale.set(Math.sqrt(1.5), Math.sqrt(0.5), 1);
  return child;
}

const NOT_SPHERES = [
  [() => mesh('crate', new THREE.BoxGeometry()), 'is not a whole sphere'],
  [() => mesh('dome', new THREE.SphereGeometry(1, 32, 16, 0, 2 * Math.PI, 0, 2.9)), 'is not a whole sphere'],
  [() => mesh('slice', new THREE.SphereGeometry(1, 32, 16, 0, 6)), 'is not a whole sphere'],
  [() => mesh('lentil', new THREE.SphereGeometry().scale(1, 0.9, 1)), 'is not a whole sphere'],
  [() => mesh('sheet', new THREE.PlaneGeometry()), 'is not a whole sphere'],
  [() => mesh('nothing', new THREE.BufferGeometry()), 'is not a whole sphere'],
  [
    () => Object.assign(new THREE.InstancedMesh(new THREE.SphereGeometry(), mirror(), 2), { name: 'beads' }),
    'has instances',
  ],
  [() => new THREE.Group().add(mesh('egg')).children.find((egg) => egg.scale.set(1, 1.1, 1)), 'is scaled unevenly'],
  [sheared, 'is scaled unevenly'],
];

test('a listed mesh that is no sphere is refused by name, and one that was merely found is skipped', () => {
  for (const [make, reason] of NOT_SPHERES) {
    const bad = make();
    const spheres = [mesh('good'), bad];
    expect(() => addCaustics(new THREE.Scene(), { spheres })).toThrow(`spheres[1] ("${bad.name}") ${reason}`);
    expect(surveyed([lamp(), bad.parent ?? bad])).toMatchObject({ balls: [], problems: [] });
  }
});

test('other bad arguments are named', () => {
  const scene = new THREE.Scene();
  expect(() => addCaustics(new THREE.Group())).toThrow('must be a Scene');
  expect(() => addCaustics(scene, { spheres: mesh('ball') })).toThrow('spheres must be an array');
  expect(() => addCaustics(scene, { spheres: [null] })).toThrow('spheres[0] (null) is not a mesh');
  expect(() => addCaustics(scene, { lights: [new THREE.AmbientLight()] })).toThrow('lights[0] (AmbientLight) is not a');
});

test('the wrong entry for a renderer says which to import', () => {
  const scenes = [new THREE.Scene(), new THREE.Scene()];
  addCaustics(scenes[0]);
  addToNodes(scenes[1]);
  expect(() => frame(scenes[0], { isWebGPURenderer: true })).toThrow("import 'alhazen/three/webgpu'");
  expect(() => frame(scenes[1])).toThrow("import 'alhazen/three'.");
});

test('a sphere is found wherever its geometry and its parents put it', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const vector = fc.tuple(number(-5, 5), number(-5, 5), number(-5, 5));
  const segments = fc.integer({ min: 3, max: 20 });
  const property = fc.property(
    number(0.1, 9),
    number(0.1, 9),
    vector,
    vector,
    segments,
    (radius, scale, shift, place, count) => {
      const ball = mesh('ball', new THREE.SphereGeometry(radius, count, count).translate(...shift));
      const parent = new THREE.Group().add(ball).rotateY(Math.PI / 2);
      parent.scale.setScalar(scale);
      parent.position.set(...place);
      parent.updateMatrixWorld();
      const sphere = sphereOf(ball);
      const center = [shift[2], shift[1], -shift[0]].map((value, n) => place[n] + scale * value);
      expectNear(sphere.center.toArray(), center, 1e-4 * scale * radius);
      expectWithin(sphere.radius, scale * radius, 1e-4);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('by default the balls are smooth metal and glass, and any sphere can be listed', () => {
  const physical = (values) => new THREE.MeshPhysicalMaterial({ roughness: 0, ...values });
  const model = mesh('model', new THREE.BufferGeometry().copy(new THREE.IcosahedronGeometry(1, 4)));
  const meshes = [
    mesh('metal'),
    mesh('glass', undefined, physical({ transmission: 1 })),
    mesh('brushed', undefined, physical({ metalness: 1, roughness: 0.3 })),
    mesh('plastic', undefined, physical()),
    mesh('basic', undefined, new THREE.MeshBasicMaterial()),
    mesh('far layer').translateX(9),
    model,
  ];
  meshes[5].layers.set(3);
  const names = (options) => surveyed([lamp(), ...meshes], options).pairs.map(({ ball }) => ball.mesh.name);
  expect(names()).toEqual(['glass', 'metal']);
  expect(names({ spheres: [model] })).toEqual(['model']);
  expect(names({ lights: [] })).toEqual([]);
});

test('past the limit it keeps the brightest pairs, and warns once', () => {
  const lamps = Array.from({ length: MAX_PAIRS + 5 }, (_, n) =>
    Object.assign(lamp(), { intensity: 1 + ((8 * n) % 21) }),
  );
  const kept = surveyed([mesh('ball'), ...lamps]).pairs.map(({ emitter }) => emitter.light.intensity);
  expect(kept.sort((a, b) => a - b)).toEqual(Array.from({ length: 16 }, (_, n) => 6 + n));

  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const scene = new THREE.Scene().add(mesh('ball'), ...lamps);
  const caustics = addCaustics(scene);
  for (let n = 0; n < 3; n++) frame(scene);
  caustics.dispose();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('only the 16 brightest pairs')]]);
});

test('a listed ball that is squashed later is left out, with one warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const ball = mesh('bouncing');
  const scene = new THREE.Scene().add(lamp(), ball);
  addCaustics(scene, { spheres: [ball] });
  ball.scale.y = 0.5;
  for (let n = 0; n < 3; n++) frame(scene);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('("bouncing") is scaled unevenly')]]);
});

test('the shaders suit Firefox and Safari', () => {
  const host = `
    @group(0) @binding(0) var<uniform> entries: array<vec4f, 145>;
    fn caustics_table_entry(index: i32) -> vec4f { return entries[index]; }
    fn caustics_has_shadow_atlas() -> bool { return true; }
    fn caustics_shadow_texel(texel: vec2i) -> f32 { return 0.0; }
    @fragment fn main(@location(0) v: vec3f) -> @location(0) vec4f {
      return vec4f(caustics_incident_light(0, v, v, v, v, true, true)[1] + caustics_glints(v, v, v.xyzz, true), 1.0);
    }`;
  expect(portabilityFaults(wgsl + host)).toEqual([]);
});
