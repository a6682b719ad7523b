// An ordinary three.js scene, which gains the exact glint of a spotlight in a mirror ball, and the light that
// the ball throws on the floor. Run `npm start`, and open /examples/three.html.

import { specularWgsl } from 'alhazen/wgsl';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { cameraPosition, cubeTexture, materialColor, positionWorld, uniform, wgsl, wgslFn } from 'three/tsl';
import * as THREE from 'three/webgpu';

const alhazen = wgsl(specularWgsl);

/** The specular point for a receiver, and in w the irradiance there from a lamp of unit intensity. */
const reflectionWgsl = wgsl(
  `fn reflection(lamp: vec3f, aim: vec3f, cone: vec2f, ball: vec4f, receiver: vec3f) -> vec4f {
    let found = alhazen_reflect(lamp, receiver, ball.xyz, ball.w);
    let point = ball.xyz + ball.w * found.normal;
    let to_lamp = normalize(lamp - point);
    let in_cone = smoothstep(cone.x, cone.y, dot(to_lamp, normalize(lamp - aim)));
    let cosine = dot(to_lamp, found.normal);
    let irradiance = alhazen_irradiance(distance(lamp, point), distance(receiver, point), ball.w, cosine, false);
    return vec4f(point, select(0.0, in_cone * irradiance, found.visible));
  }`,
  [alhazen],
);

/** What a white level floor sends back. */
const thrown = wgslFn(
  `fn thrown(lamp: vec3f, aim: vec3f, cone: vec2f, ball: vec4f, place: vec3f) -> f32 {
    let path = reflection(lamp, aim, cone, ball, place);
    return path.w * normalize(path.xyz - place).y / 3.14159265;
  }`,
  [reflectionWgsl],
);

/** The camera's irradiance, spread over a Gaussian that is `width` radians wide. */
const glint = wgslFn(
  `fn glint(lamp: vec3f, aim: vec3f, cone: vec2f, ball: vec4f, place: vec3f, eye: vec3f, width: f32) -> f32 {
    let path = reflection(lamp, aim, cone, ball, eye);
    let off = distance(normalize(path.xyz - eye), normalize(place - eye)) / width;
    return path.w * exp(-off * off) / (3.14159265 * width * width);
  }`,
  [reflectionWgsl],
);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x141c33);
const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 100);
camera.position.set(1, 3, 7);

const lamp = new THREE.SpotLight(0xffd9a0, 400, 0, 0.28, 0.15);
lamp.position.set(-3, 1.5, 3);
lamp.target.position.set(0, 1, 0);
lamp.castShadow = true;

const floor = new THREE.Mesh(new THREE.CircleGeometry(9, 96), new THREE.MeshLambertNodeMaterial({ color: 0xb0b0b0 }));
floor.rotation.x = -Math.PI / 2;
floor.receiveShadow = true;

const RADIUS = 1;
const ball = new THREE.Mesh(new THREE.SphereGeometry(RADIUS, 96, 48), new THREE.MeshBasicNodeMaterial());
ball.position.set(0, RADIUS, 0);
ball.castShadow = true;
const grid = new THREE.PolarGridHelper(9, 24, 9, 96, 0x46557f, 0x46557f).translateY(0.002);
scene.add(lamp, lamp.target, floor, grid, ball, new THREE.HemisphereLight(0x6f86c9, 0, 0.3));

const surroundings = new THREE.CubeRenderTarget(256, { type: THREE.HalfFloatType });
const probe = new THREE.CubeCamera(0.1, 100, surroundings);
probe.position.copy(ball.position);

const power = uniform(new THREE.Vector3());
const pixel = uniform(0);
const shared = {
  lamp: uniform(lamp.position),
  aim: uniform(lamp.target.position),
  cone: uniform(new THREE.Vector2(Math.cos(lamp.angle), Math.cos(lamp.angle * (1 - lamp.penumbra)))),
  ball: uniform(new THREE.Vector4(...ball.position.toArray(), RADIUS)),
  place: positionWorld,
};
const lit = (amount: unknown): THREE.Node<'vec3'> => power.mul(amount as THREE.Node<'float'>);
Object.assign(floor.material, { emissiveNode: lit(thrown(shared)).mul(materialColor.rgb) });
ball.material.colorNode = cubeTexture(surroundings.texture).rgb.add(
  lit(glint({ ...shared, eye: cameraPosition, width: pixel })),
);

const renderer = new THREE.WebGPURenderer({ antialias: true });
renderer.shadowMap.enabled = true;
await renderer.init();
document.body.append(renderer.domElement);
const controls = new OrbitControls(camera, renderer.domElement);
controls.target.set(0, 0.6, 0);
controls.update();
const toggle = document.querySelector('input') as HTMLInputElement;

function draw(): void {
  renderer.render(scene, camera);
}

function refresh(): void {
  power.value.setFromColor(lamp.color).multiplyScalar(toggle.checked ? lamp.intensity : 0);
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  pixel.value = (1.5 * THREE.MathUtils.degToRad(camera.fov)) / innerHeight;
  // The probe sits inside the ball, whose faces look outwards, but a texture cannot be read while it is drawn.
  ball.material.visible = false;
  probe.update(renderer, scene);
  ball.material.visible = true;
  renderer.setAnimationLoop(() => {
    renderer.setAnimationLoop(null);
    draw();
  });
}

controls.addEventListener('change', draw);
toggle.addEventListener('change', refresh);
addEventListener('resize', refresh);
refresh();
