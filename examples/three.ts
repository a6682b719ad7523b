// A product shot in three.js that has no light but its environment, and one call that adds its shadows and caustics.
// Run `npm start`, and open /examples/three.html. The lines with `addCaustics` are all that your own scene needs.

import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

// Your own program needs only one renderer, and the entry that goes with it.
const choice = new URLSearchParams(location.search).get('renderer') ?? 'webgl';
const nodes = choice === 'webgl' ? undefined : await import('three/webgpu');
const { addCaustics } = await (nodes ? import('alhazen/three/webgpu') : import('alhazen/three'));
const tell = (message: string): void => document.querySelector('#status')?.append(message);
const renderer = await (async () =>
  nodes
    ? new nodes.WebGPURenderer({ antialias: true, forceWebGL: choice === 'fallback' }).init()
    : new THREE.WebGLRenderer({ antialias: true }))().catch((error) => {
  tell(
    'This browser gives the page no WebGL 2, so nothing can be drawn. Switch on hardware acceleration in its settings.',
  );
  throw error;
});
if (choice === 'webgpu' && 'backend' in renderer && 'isWebGLBackend' in renderer.backend)
  tell('This browser has no WebGPU, so three.js has fallen back to WebGL 2.');
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.toneMappingExposure = 1.35;
document.body.append(renderer.domElement);

const STONE = new THREE.Color(0xbdb4ab);

/** A studio, as an environment map. Its key light is a square of this side, ten units away. Any HDR image would do. */
function studio(keySide: number): THREE.Texture {
  const room = new THREE.Scene();
  room.background = new THREE.Color(0.17, 0.19, 0.25);
  function panel(width: number, height: number, radiance: THREE.Color, ...position: [number, number, number]): void {
    const mesh = new THREE.Mesh(
      new THREE.PlaneGeometry(width, height),
      new THREE.MeshBasicMaterial({ color: radiance }),
    );
    mesh.position.set(...position);
    mesh.lookAt(0, 0, 0);
    room.add(mesh);
  }
  panel(keySide, keySide, new THREE.Color(1, 0.93, 0.82).multiplyScalar(330 / keySide ** 2), -6, 5.7, -5.6);
  panel(4, 14, new THREE.Color(0.9, 0.95, 1.1), 8, 5, 3);
  panel(12, 3, new THREE.Color(1.5, 1.4, 1.3), -4, 8, 5);
  // The floor, as the balls mirror it.
  panel(60, 60, STONE.clone().multiplyScalar(0.75), 0, -1, 0);
  const generator = new (nodes ?? THREE).PMREMGenerator(renderer as never);
  return generator.fromScene(room).texture;
}

const KEY_SIDES: Record<string, number> = { sun: 0.2, window: 1.6 };
const studios: Record<string, THREE.Texture> = { sun: studio(KEY_SIDES.sun) };
const scene = new THREE.Scene();
scene.environment = studios.sun;
scene.background = STONE;

// One tile, with a joint along two sides. The joints show how the glass bends the view.
const tile = new OffscreenCanvas(256, 256).getContext('2d') as OffscreenCanvasRenderingContext2D;
Object.assign(tile, { fillStyle: '#cfc8c0' }).fillRect(0, 0, 256, 256);
Object.assign(tile, { fillStyle: 'white' }).fillRect(0, 0, 251, 251);
const map = new THREE.CanvasTexture(tile.canvas, THREE.UVMapping, THREE.RepeatWrapping, THREE.RepeatWrapping);
Object.assign(map, { colorSpace: THREE.SRGBColorSpace, anisotropy: 8, rotation: 0.6 }).repeat.setScalar(480);
const floor = new THREE.MeshStandardMaterial({ color: STONE, map });
scene.add(new THREE.Mesh(new THREE.CircleGeometry(200).rotateX(-Math.PI / 2), floor));

function addBall(radius: number, x: number, z: number, values: THREE.MeshPhysicalMaterialParameters): void {
  // A real ball shows the world upside down. three.js does so only if `thickness` is far more than the ball's own.
  const material = new THREE.MeshPhysicalMaterial({ roughness: 0, thickness: 8 * radius, ...values });
  const ball = new THREE.Mesh(new THREE.SphereGeometry(radius, 96, 48), material);
  ball.position.set(x, radius, z);
  scene.add(ball);
}

addBall(1, -0.7, -1.3, { transmission: 1, color: 0xffc078 });
addBall(0.78, -2.35, 0.75, { transmission: 1, dispersion: 2 });
addBall(0.52, 1.95, -1.75, { transmission: 1, color: 0x8fe6e6 });
addBall(0.34, 2.45, 0.9, { metalness: 1, color: 0xffdca8, roughness: 0.05 });
addBall(0.4, 0.35, 1.9, { transmission: 1, roughness: 0.25, color: 0xffb9c4 });

// This page draws only when something has changed, so it asks to be told when the environment has been read.
let isStale = true;
const redraw = (): void => {
  isStale = true;
};
let caustics = addCaustics(scene, { onChange: redraw });

const camera = new THREE.PerspectiveCamera(24, 1, 0.5, 500);
camera.position.set(0.1, 6.6, 12);
const orbit = new OrbitControls(camera, renderer.domElement);
Object.assign(orbit, { maxPolarAngle: 1.3, minDistance: 5, maxDistance: 40 });
orbit.target.set(0.1, 0.4, 0.5);
orbit.update();
orbit.addEventListener('change', redraw);

renderer.setAnimationLoop(() => {
  if (!isStale) return;
  isStale = false;
  renderer.render(scene, camera);
});

function resize(): void {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(camera.aspect / 1.3, 1);
  camera.updateProjectionMatrix();
  redraw();
}
resize();
addEventListener('resize', resize);

const { elements } = document.forms[0];
const control = (name: string): HTMLInputElement => elements.namedItem(name) as HTMLInputElement;
control('renderer').value = choice;
control('call').addEventListener('input', () => {
  if (control('call').checked) caustics = addCaustics(scene, { onChange: redraw });
  else caustics.dispose();
});
document.forms[0].addEventListener('input', () => {
  const key = control('key').value;
  studios[key] ??= studio(KEY_SIDES[key]);
  scene.environment = studios[key];
  scene.environmentRotation.y = THREE.MathUtils.degToRad(control('turn').valueAsNumber);
  redraw();
});
