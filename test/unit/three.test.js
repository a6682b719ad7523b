// What addCaustics reads from a scene, and what it refuses. test/slow/three-*.test.js draw the pictures.

import { wgsl } from 'virtual:three-shaders/wgsl';
import fc from 'fast-check';
import * as THREE from 'three';
import { CSM } from 'three/addons/csm/CSM.js';
import { RoundedBoxGeometry } from 'three/addons/geometries/RoundedBoxGeometry.js';
import { SunLight } from 'three/addons/lights/SunLight.js';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Casters } from '../../src/three/casters.ts';
import { contentsOf, MAX_PAIRS, survey } from '../../src/three/survey.ts';
import { TABLE_VECTORS } from '../../src/three/table.ts';
import { addCaustics } from '../../src/three/webgl.ts';
import { addCaustics as addToNodes } from '../../src/three/webgpu.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { portabilityFaults } from '../support/naga.js';

let warn;
beforeEach(() => {
  vi.useFakeTimers();
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const camera = new THREE.PerspectiveCamera();
const mirror = () => new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0 });
const mesh = (name, geometry = new THREE.SphereGeometry(), material = mirror()) =>
  Object.assign(new THREE.Mesh(geometry, material), { name });
const glass = (values) => new THREE.MeshPhysicalMaterial({ roughness: 0, transmission: 1, ...values });
const lamp = () => new THREE.PointLight().translateY(5);

function surveyed(objects, options = {}, view = camera) {
  const scene = new THREE.Scene().add(...objects);
  scene.updateMatrixWorld();
  view.updateMatrixWorld();
  return survey(contentsOf(scene, view, false, options), view, []);
}

/** What the call says of a scene with these objects, in some frames and the second after them. */
function warningsFor(objects, options) {
  const scene = new THREE.Scene().add(...objects);
  warn.mockClear();
  const caustics = addCaustics(scene, options);
  for (let n = 0; n < 3; n++) frame(scene);
  vi.advanceTimersByTime(1000);
  const texts = warn.mock.calls.flat();
  caustics.dispose();
  expect(warn).toHaveBeenCalledTimes(texts.length);
  return texts;
}

/** Two texels side by side, as bytes. */
function twoTexels(first, second, colorSpace = THREE.NoColorSpace) {
  return Object.assign(new THREE.DataTexture(new Uint8Array([...first, 255, ...second, 255]), 2, 1), { colorSpace });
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

const stretched = (name, y) => new THREE.Group().add(mesh(name)).children.find((egg) => egg.scale.set(1, y, 1));
const withoutParameters = (geometry) => new THREE.BufferGeometry().copy(geometry);
const bowl = new THREE.SphereGeometry(1, 32, 16, 0, 2 * Math.PI, 0, 2.7);

/** Each with the reason, and whether it looks like a ball. */
const NOT_SPHERES = [
  [() => mesh('crate', new THREE.BoxGeometry()), 'is not a whole sphere', false],
  [() => mesh('dome', new THREE.SphereGeometry(1, 32, 16, 0, 2 * Math.PI, 0, 2.9)), 'is not a whole sphere', true],
  [() => mesh('fishbowl', withoutParameters(bowl)), 'is not a whole sphere', true],
  [() => mesh('slice', new THREE.SphereGeometry(1, 32, 16, 0, 6)), 'is not a whole sphere', true],
  [() => mesh('lentil', new THREE.SphereGeometry().scale(1, 0.9, 1)), 'is not a whole sphere', true],
  [() => mesh('die', new THREE.IcosahedronGeometry()), 'is not a whole sphere', false],
  [() => mesh('tank', new RoundedBoxGeometry()), 'is not a whole sphere', false],
  [() => mesh('ring', new THREE.TorusGeometry()), 'is not a whole sphere', false],
  [() => mesh('sheet', new THREE.PlaneGeometry()), 'is not a whole sphere', false],
  [() => mesh('nothing', new THREE.BufferGeometry()), 'is not a whole sphere', false],
  [() => Object.assign(mesh('blob'), { morphTargetInfluences: [0.5] }), 'is deformed', true],
  [() => stretched('egg', 1.1), 'is scaled unevenly', true],
  [() => stretched('needle', 5), 'is scaled unevenly', false],
  [sheared, 'is scaled unevenly', true],
];

test('a listed mesh that is no sphere is refused by name, and a found one is named if it looks like a ball', () => {
  for (const [make, reason, isRound] of NOT_SPHERES) {
    const bad = make();
    const spheres = [mesh('good'), bad];
    expect(() => addCaustics(new THREE.Scene(), { spheres })).toThrow(`spheres[1] ("${bad.name}") ${reason}`);
    const problems = isRound ? [expect.stringContaining(`"${bad.name}" ${reason}, and is left out.`)] : [];
    expect(surveyed([lamp(), bad.parent ?? bad]), bad.name).toMatchObject({ balls: [], problems });
  }
});

test('a dome is no sphere though it shares its vertices with one', () => {
  const whole = withoutParameters(new THREE.SphereGeometry());
  const dome = new THREE.BufferGeometry().setAttribute('position', whole.attributes.position);
  dome.setIndex([...whole.index.array.subarray(0, whole.index.count / 2)]);
  const spheres = [mesh('whole', whole), mesh('dome', dome)];
  expect(() => addCaustics(new THREE.Scene(), { spheres })).toThrow('spheres[1] ("dome") is not a whole sphere');
});

test('the stand-in for a cut-out is compiled anew when its map arrives, and goes with its material', () => {
  const casters = new Casters(() => new THREE.MeshBasicMaterial());
  const leaf = mesh('leaf', new THREE.PlaneGeometry(), new THREE.MeshLambertMaterial({ alphaTest: 0.5 }));
  const standIn = casters.standIn(leaf).material;
  const versionNow = () => casters.standIn(leaf).material.version;
  const before = versionNow();
  leaf.material.map = twoTexels([0, 0, 0], [9, 9, 9]);
  expect([versionNow(), versionNow()]).toEqual([before + 1, before + 1]);

  const disposed = vi.fn();
  standIn.addEventListener('dispose', disposed);
  leaf.material.dispose();
  expect(disposed).toHaveBeenCalledOnce();
});

test('other bad arguments are named', () => {
  const scene = new THREE.Scene();
  expect(() => addCaustics(new THREE.Group())).toThrow('must be a Scene');
  expect(() => addCaustics(scene, { spheres: mesh('ball') })).toThrow('spheres must be an array');
  expect(() => addCaustics(scene, { spheres: [null] })).toThrow('spheres[0] (null) is not a mesh');
  expect(() => addCaustics(scene, { lights: [new THREE.AmbientLight()] })).toThrow('lights[0] (AmbientLight) is not a');
  expect(() => addCaustics(scene, { environment: 'studio' })).toThrow('environment must be true or false');
  expect(() => addCaustics(scene, { intensity: -1 })).toThrow('intensity must be a number from 0 up, and is -1');
  const caustics = addCaustics(scene, { glints: 0.5 });
  expect(() => Object.assign(caustics, { glints: Number.NaN })).toThrow('glints must be a number');
  expect(caustics).toMatchObject({ intensity: 1, glints: 0.5 });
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
      const [sphere] = surveyed([parent]).balls;
      const center = [shift[2], shift[1], -shift[0]].map((value, n) => place[n] + scale * value);
      expectNear(sphere.center.toArray(), center, 1e-4 * scale * radius);
      expectWithin(sphere.radius, scale * radius, 1e-4);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('by default the balls are spheres of metal and glass, of any geometry, and any sphere can be listed', () => {
  const model = mesh('model', withoutParameters(new THREE.SphereGeometry()));
  // As a glTF file quantises them.
  const { position } = model.geometry.attributes;
  model.geometry.setAttribute(
    'position',
    new THREE.Int16BufferAttribute(
      position.array.map((value) => 32767 * value),
      3,
      true,
    ),
  );
  const meshes = [
    mesh('metal'),
    mesh('glass', undefined, glass()),
    mesh('brushed', undefined, glass({ transmission: 0, metalness: 1, roughness: 0.3 })),
    mesh('geodesic', new THREE.IcosahedronGeometry(1, 2)),
    model,
    mesh('plastic', undefined, glass({ transmission: 0 })),
    mesh(
      'painted',
      undefined,
      glass({ transmission: 0, metalness: 1, metalnessMap: twoTexels([0, 0, 0], [0, 0, 99]) }),
    ),
    mesh('basic', undefined, new THREE.MeshBasicMaterial()),
    mesh('faded out', undefined, glass({ transparent: true, opacity: 0 })),
    Object.assign(mesh('excused'), { userData: { caustics: false } }),
    mesh('far layer'),
  ].map((ball, n) => ball.translateX(3 * n));
  meshes.at(-1).layers.set(3);
  const names = (options) => surveyed([lamp(), ...meshes], options).pairs.map(({ ball }) => ball.mesh.name);
  expect(names()).toEqual(['glass', 'metal', 'brushed', 'geodesic', 'model']);
  expect(names({ spheres: meshes.slice(7) })).toEqual(['basic']);
  expect(names({ lights: [] })).toEqual([]);
});

test('each instance is a ball, with its own place, size and colour', () => {
  const beads = new THREE.InstancedMesh(new THREE.SphereGeometry(0.5), mirror(), 3).translateZ(7);
  beads.setMatrixAt(0, new THREE.Matrix4().makeScale(2, 2, 2).setPosition(4, 0, 0));
  beads.setColorAt(0, new THREE.Color(1, 0.5, 0));
  beads.count = 2;
  const { balls } = surveyed([beads]);
  expect(balls.map(({ color }) => color.toArray())).toEqual([
    [1, 0.5, 0],
    [1, 1, 1],
  ]);
  expectNear(balls.flatMap(({ center }) => [center.x]).concat(balls[0].center.z), [4, 0, 7], 1e-6);
  expectWithin(
    balls.map(({ radius }) => radius),
    [1, 0.5],
    1e-6,
  );
});

test('a front mesh and its BackSide twin are one ball, and a ball in a larger one is another', () => {
  const back = mesh('back', new THREE.SphereGeometry(1.01), glass({ side: THREE.BackSide }));
  const [front, bubble] = [mesh('front', undefined, glass()), mesh('bubble', new THREE.SphereGeometry(0.3), glass())];
  for (const meshes of [
    [back, front, bubble],
    [front, bubble, back],
  ]) {
    expect(surveyed(meshes).balls.map((ball) => ball.mesh.name)).toEqual(['front', 'bubble']);
  }
});

test('a metal dome around the camera is no ball', () => {
  const dome = () => mesh('dome', new THREE.SphereGeometry(50), Object.assign(mirror(), { side: THREE.BackSide }));
  expect([dome(), dome().translateZ(-60)].map((object) => surveyed([object]).balls.length)).toEqual([0, 1]);
});

test('drei’s transmission material is glass, also while drei swaps it for one that draws nothing', () => {
  const ball = mesh(
    'drei',
    undefined,
    Object.defineProperty(glass({ transmission: 0.9 }), 'transmission', { value: 0 }),
  );
  const transmissions = [
    ball.material,
    new THREE.ShaderMaterial(),
    mirror(),
    new THREE.ShaderMaterial(),
    glass(),
    new THREE.ShaderMaterial(),
  ].map((material) => surveyed([Object.assign(ball, { material })]).balls[0]?.transmission);
  expect(transmissions).toEqual([0.9, 0.9, 0, undefined, 1, undefined]);
});

test('a map counts as its mean in linear light, and one that cannot be read is named', () => {
  const map = twoTexels([255, 0, 188], [255, 255, 188], THREE.SRGBColorSpace);
  const [ball] = surveyed([mesh('marble', undefined, glass({ map, color: new THREE.Color(0.5, 1, 1) }))]).balls;
  expectWithin(ball.color.toArray(), [0.5, 0.5, 0.503], 0.02);
  const packed = new THREE.CompressedTexture([], 4, 4);
  expect(warningsFor([lamp(), mesh('packed', undefined, glass({ map: packed }))])).toEqual([
    expect.stringContaining('"packed" has a map that cannot be read'),
  ]);
});

test('a rough or dented ball keeps three.js’s highlight, by degrees', () => {
  const share = (values) => surveyed([mesh('ball', undefined, glass(values))]).balls[0].glintShare;
  expectWithin(
    [0.1, 0.15].map((roughness) => share({ roughness })),
    [1, 0.5],
    1e-9,
  );
  expect([share({ roughness: 0.2 }), share({ normalMap: new THREE.Texture() })]).toEqual([0, 0]);
});

test('an opaque figure inside glass stops the light through it, with a warning', () => {
  const globe = () => mesh('globe', undefined, glass());
  const figure = (values) => mesh('snowman', new THREE.ConeGeometry(0.4, 1), new THREE.MeshStandardMaterial(values));
  const transmission = (other) => surveyed([globe(), other]).balls[0].transmission;
  expect([figure(), figure().translateX(1.2), figure({ transparent: true, opacity: 0.2 })].map(transmission)).toEqual([
    0, 1, 1,
  ]);
  expect(transmission(mesh('gimbal', new THREE.TorusGeometry(1.1, 0.02)))).toBe(1);
  expect(warningsFor([lamp(), globe(), figure()])).toEqual([expect.stringMatching(/"snowman" is opaque .* "globe"/)]);
});

test('cascaded shadows count as one light, and a SunLight shines from its position', () => {
  const [parent, ball] = [new THREE.Group(), mesh('ball')];
  const csm = new CSM({ camera, parent, lightDirection: new THREE.Vector3(0, -0.6, 0.8) });
  csm.setupMaterial(ball.material);
  csm.update();
  const sun = new SunLight();
  sun.position.set(30, 40, 0);
  const axes = surveyed([parent, ball, sun]).pairs.map(({ emitter }) => emitter.isDistant && emitter.axis.toArray());
  expect(axes).toHaveLength(2);
  expectNear(axes[0], [0, 0.6, -0.8], 1e-9);
  expectNear(axes[1], [0.6, 0.8, 0], 1e-9);
});

test('past the limit it keeps the brightest pairs, and warns once', () => {
  const lamps = Array.from({ length: MAX_PAIRS + 5 }, (_, n) =>
    Object.assign(lamp(), { intensity: 1 + ((8 * n) % 21) }),
  );
  const kept = surveyed([mesh('ball'), ...lamps]).pairs.map(({ emitter }) => emitter.light.intensity);
  expect(kept.sort((a, b) => a - b)).toEqual(Array.from({ length: 16 }, (_, n) => 6 + n));
  expect(warningsFor([mesh('ball'), ...lamps])).toEqual([
    expect.stringContaining('the 16 pairs of a light and a ball'),
  ]);
});

test('of many marbles it keeps those in view, and none pops as the camera moves', () => {
  const geometry = new THREE.SphereGeometry(0.2, 8, 6);
  const marbles = Array.from({ length: 40 }, (_, n) =>
    mesh(n, geometry)
      .translateX(n)
      .translateZ((n * 0.618) % 1),
  );
  const view = new THREE.PerspectiveCamera(60);
  const weightsFrom = (x) => {
    view.position.set(x, 0, 6);
    const { balls } = surveyed([new THREE.DirectionalLight(), ...marbles], {}, view);
    return marbles.map((marble) => balls.find((ball) => ball.mesh === marble)?.opacity ?? 0);
  };
  let before = weightsFrom(20);
  expect(before.slice(16, 25)).toEqual(Array(9).fill(1));
  for (let x = 20; x < 22; x += 0.005) {
    const weights = weightsFrom(x);
    expect(Math.max(...weights.map((weight, n) => Math.abs(weight - before[n]))), `at ${x}`).toBeLessThan(0.1);
    before = weights;
  }
});

test('a listed ball that is squashed later is left out, with one warning', () => {
  const ball = mesh('bouncing');
  const scene = new THREE.Scene().add(lamp(), ball);
  addCaustics(scene, { spheres: [ball] });
  ball.scale.y = 0.5;
  for (let n = 0; n < 3; n++) frame(scene);
  vi.advanceTimersByTime(1000);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('("bouncing") is scaled unevenly')]]);
});

test('if nothing is drawn, it says why, once', () => {
  const vase = () => mesh('vase', new THREE.CylinderGeometry(), glass());
  const cases = [
    [[lamp(), mesh('plastic', undefined, new THREE.MeshStandardMaterial())], 'has no ball of metal or glass'],
    [[lamp(), vase()], '"vase" is glass but no ball'],
    [[mesh('ball'), new THREE.AmbientLight()], 'has no light'],
    [[mesh('ball'), new THREE.PointLight()], 'no light reaches a ball'],
    [[lamp(), vase()], 'no mesh of the option `spheres` is visible', { spheres: [mesh('elsewhere')] }],
    [
      [lamp(), mesh('disco', undefined, glass({ flatShading: true }))],
      '"disco" is no smooth sphere with its flatShading',
    ],
  ];
  for (const [objects, text, options] of cases)
    expect(warningsFor(objects, options)).toEqual([expect.stringContaining(text)]);
  expect(warningsFor([lamp(), vase().translateX(3), mesh('ball')])).toEqual([]);
});

test('it does not complain of a scene whose ball arrives soon after', () => {
  const scene = new THREE.Scene().add(lamp(), mesh('floor', new THREE.PlaneGeometry(9, 9)));
  addCaustics(scene);
  frame(scene);
  vi.advanceTimersByTime(500);
  frame(scene.add(mesh('ball')));
  vi.advanceTimersByTime(5000);
  expect(warn).not.toHaveBeenCalled();
});

test('if three.js has moved something that is patched, it names that once, and patches nothing', () => {
  const { lights_fragment_begin: chunk } = THREE.ShaderChunk;
  onTestFinished(() => Object.assign(THREE.ShaderChunk, { lights_fragment_begin: chunk }));
  THREE.ShaderChunk.lights_fragment_begin = chunk.replaceAll('geometryViewDir', 'viewDirection');
  const ball = mesh('ball');
  expect(warningsFor([lamp(), ball])).toEqual([
    expect.stringMatching(/lacks `RE_Direct.*ShaderChunk.lights_fragment_begin/),
  ]);
  expect(ball.material.version).toBe(0);
});

test('the shaders suit Firefox and Safari', () => {
  const host = `
    @group(0) @binding(0) var<uniform> entries: array<vec4f, ${TABLE_VECTORS}>;
    fn caustics_compiled_parts() -> i32 { return 255; }
    fn caustics_table_entry(index: i32) -> vec4f { return entries[index]; }
    fn caustics_shadow_texel(texel: vec2i) -> f32 { return 0.0; }
    fn caustics_blur_sample(place: vec3f) -> vec4f { return place.xyzz; }
    @fragment fn main(@location(0) v: vec4f) -> @location(0) vec4f {
      let m = mat4x4f(v, v, v, v);
      let light = caustics_incident_light(m, v.xyz, true, 1.0)[1] + caustics_glints(v.xyz, v.xyz, v);
      return caustics_caught(vec4f(caustics_changed_irradiance(light, caustics_environment_change(m, 1.0)), 1.0), 1.0, true, m);
    }`;
  expect(portabilityFaults(wgsl + host)).toEqual([]);
});
