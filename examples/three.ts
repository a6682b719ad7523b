// An ordinary three.js scene, and one call that adds its caustics. Run `npm start`, and open /examples/three.html.

import * as THREE from 'three';
import { DragControls } from 'three/addons/controls/DragControls.js';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

// Your own program needs only one renderer, and the entry that goes with it.
const choice = new URLSearchParams(location.search).get('renderer') ?? 'webgl';
const nodes = choice === 'webgl' ? undefined : await import('three/webgpu');
const { addCaustics } = await (nodes ? import('alhazen/three/webgpu') : import('alhazen/three'));
const renderer = nodes
  ? await new nodes.WebGPURenderer({ antialias: true, forceWebGL: choice === 'fallback' }).init()
  : new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.AgXToneMapping;
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x232a45);

function place(geometry: THREE.BufferGeometry, material: THREE.Material, x: number, y: number, z: number): THREE.Mesh {
  const mesh = Object.assign(new THREE.Mesh(geometry, material), { castShadow: true, receiveShadow: true });
  scene.add(mesh.translateX(x).translateY(y).translateZ(z));
  return mesh;
}

const clay = (color: THREE.ColorRepresentation) => new THREE.MeshStandardMaterial({ color, roughness: 0.8 });
const floor = place(new THREE.CircleGeometry(60).rotateX(-Math.PI / 2), clay(0xb4b2b0), 0, 0, 0);
floor.castShadow = false;
// Two by two texels make its tiles.
const tiles = new THREE.DataTexture(
  new Uint8Array([255, 208, 208, 255].flatMap((grey) => [grey, grey, grey, 255])),
  2,
  2,
);
Object.assign(tiles, { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping, needsUpdate: true });
tiles.repeat.setScalar(90);
tiles.rotation = 0.5;
Object.assign(floor.material, { map: tiles });

place(new THREE.TorusKnotGeometry(0.4, 0.14, 160, 24), clay(0xf08060), -3.1, 0.68, -0.9);
place(new THREE.ConeGeometry(0.4, 1.2, 48), clay(0x6fd0c4), 2.3, 0.6, -1.1);
const [peg, ivory] = [new THREE.CapsuleGeometry(0.07, 0.5), clay(0xf4f1ea)];
for (const angle of [1.95, 2.25, 2.55, 2.85])
  place(peg, ivory, 1.9 * Math.cos(angle) - 0.8, 0.1, 1.9 * Math.sin(angle) - 0.7);

// The balls mirror the scene through a cube camera, as they would without the call.
const size = THREE.MathUtils.floorPowerOfTwo(Math.min(innerWidth, innerHeight, 1000) / 2);
const surroundings = new (nodes?.CubeRenderTarget ?? THREE.WebGLCubeRenderTarget)(size, { type: THREE.HalfFloatType });
const probe = new THREE.CubeCamera(0.1, 100, surroundings as THREE.WebGLCubeRenderTarget);
const polished = { roughness: 0, envMap: surroundings.texture };
const gold = new THREE.MeshStandardMaterial({ ...polished, metalness: 1, color: 0xffc870 });
const glass = new THREE.MeshPhysicalMaterial({ ...polished, transmission: 1, ior: 1.4, thickness: 1.1 });
Object.assign(glass, { attenuationColor: new THREE.Color(0x5cc0ff), attenuationDistance: 2.5 });
place(new THREE.SphereGeometry(1, 96, 48), gold, -0.8, 1, -0.7).add(probe);
place(new THREE.SphereGeometry(0.7, 96, 48), glass, 0.7, 0.7, 1.3);

const lamp = new THREE.SpotLight(0xffeedd, 230, 0, 0.46, 0.4);
lamp.castShadow = true;
lamp.shadow.mapSize.setScalar(2048);
lamp.shadow.normalBias = 0.02;
lamp.position.set(0, 0, 0);
lamp.target.position.set(-0.3, 0.8, 0.05);
// The bulb sits in a larger, unseen sphere, which is easier to grab.
const bulb = new THREE.Mesh(new THREE.SphereGeometry(0.45), new THREE.MeshBasicMaterial({ visible: false }));
const glow = new THREE.MeshBasicMaterial({ color: new THREE.Color(12, 8, 3.5) });
bulb.add(new THREE.Mesh(new THREE.SphereGeometry(0.13), glow), lamp);
bulb.position.set(-3.1, 3, 1.1);
scene.add(bulb, lamp.target, new THREE.HemisphereLight(0x8098e0, 0x504030, 0.35));

let caustics = addCaustics(scene);

const camera = new THREE.PerspectiveCamera(36, 1, 0.1, 100);
camera.position.set(0.9, 5.2, 8.4);
const drag = new DragControls([bulb], camera, renderer.domElement);
drag.recursive = false;
const orbit = new OrbitControls(camera, renderer.domElement);
orbit.maxPolarAngle = 1.5;
orbit.target.set(0, 0.85, 0);
orbit.update();

const stale = { view: true, light: true };
renderer.setAnimationLoop(() => {
  if (stale.light) probe.update(renderer as THREE.WebGLRenderer, scene);
  if (stale.light || stale.view) renderer.render(scene, camera);
  stale.view = stale.light = false;
});

function resize(): void {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(camera.aspect / 1.5, 1);
  camera.updateProjectionMatrix();
  stale.view = true;
}
resize();
addEventListener('resize', resize);
orbit.addEventListener('change', () => (stale.view = true));
drag.addEventListener('dragstart', () => (orbit.enabled = false));
drag.addEventListener('dragend', () => (orbit.enabled = true));
drag.addEventListener('drag', () => {
  bulb.position.y = Math.max(bulb.position.y, 0.2);
  stale.light = true;
});

const [toggle, menu] = document.forms[0].elements as unknown as [HTMLInputElement, HTMLSelectElement];
menu.value = choice;
toggle.addEventListener('change', () => {
  if (toggle.checked) caustics = addCaustics(scene);
  else caustics.dispose();
  stale.light = true;
});
