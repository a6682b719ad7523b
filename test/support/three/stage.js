// Runs in the browser: a three.js renderer, scenes from plain descriptions, and their pictures as linear radiance.

import { imageOf } from './skies.js';

export async function makeStage(kind) {
  const isClassic = kind === 'WebGLRenderer';
  const THREE = await (isClassic ? import('three') : import('three/webgpu'));
  const { addCaustics } = await (isClassic ? import('alhazen/three') : import('alhazen/three/webgpu'));
  const renderer = isClassic
    ? new THREE.WebGLRenderer()
    : new THREE.WebGPURenderer({ forceWebGL: kind !== 'WebGPURenderer' });
  await renderer.init?.();
  if (kind === 'WebGPURenderer' && !renderer.backend.isWebGPUBackend)
    throw new Error('This browser has no WebGPU adapter.');

  const withColors = (values) =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => [key, /color$/i.test(key) ? new THREE.Color(...value) : value]),
    );

  function lightOf({ type, position, target, ...rest }) {
    const light = Object.assign(new THREE[type](), withColors(rest));
    light.position.set(...position);
    light.target?.position.set(...(target ?? [0, 0, 0]));
    light.target?.updateMatrixWorld();
    return light;
  }

  function meshOf(geometry, material, center) {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.set(...center);
    return mesh;
  }

  function ballOf({ center, radius, material, userData = {} }) {
    const surface = new THREE.MeshPhysicalMaterial({ roughness: 0, ...withColors(material) });
    return Object.assign(meshOf(new THREE.SphereGeometry(radius, 48, 24), surface, center), { userData });
  }

  function skyTexture(sky) {
    const { data, width, height } = imageOf(sky);
    const texture = new THREE.DataTexture(Uint16Array.from(data, THREE.DataUtils.toHalfFloat), width, height);
    const filters = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter };
    const mapping = THREE.EquirectangularReflectionMapping;
    return Object.assign(texture, { ...filters, mapping, type: THREE.HalfFloatType, needsUpdate: true });
  }

  /** Gives the renderer the tables that a RectAreaLight needs. */
  async function loadAreaLights() {
    if (isClassic)
      return (await import('three/addons/lights/RectAreaLightUniformsLib.js')).RectAreaLightUniformsLib.init();
    const { RectAreaLightTexturesLib } = await import('three/addons/lights/RectAreaLightTexturesLib.js');
    THREE.RectAreaLightNode.setLTC(RectAreaLightTexturesLib.init());
  }

  /** A white matte floor at y = 0, and the described objects. */
  function build({ lights = [], balls, boxes = [], shadows = false, sky }) {
    // Not every release lights a Lambert material by the environment.
    const matte = sky ? new THREE.MeshPhysicalMaterial({ specularIntensity: 0 }) : new THREE.MeshLambertMaterial();
    const parts = {
      floor: meshOf(new THREE.PlaneGeometry(40, 40).rotateX(-Math.PI / 2), matte, [0, 0, 0]),
      lights: lights.map(lightOf),
      balls: balls.map(ballOf),
      boxes: boxes.map(({ center, size }) => meshOf(new THREE.BoxGeometry(...size), matte, center)),
    };
    const scene = new THREE.Scene().add(...Object.values(parts).flat());
    for (const object of scene.children) Object.assign(object, { castShadow: shadows, receiveShadow: shadows });
    renderer.shadowMap.enabled = shadows;
    if (sky) scene.environment = skyTexture(sky);
    return { scene, ...parts };
  }

  /** Looks down from just above the floor, so that nothing hides it. */
  function floorCamera(side) {
    const camera = new THREE.OrthographicCamera(-side / 2, side / 2, side / 2, -side / 2, 0, 1);
    camera.position.y = 1e-5;
    camera.rotation.x = -Math.PI / 2;
    return camera;
  }

  function cameraAt(position, target, fov) {
    const camera = new THREE.PerspectiveCamera(fov, 1, 0.1, 100);
    camera.position.set(...position);
    camera.lookAt(...target);
    return camera;
  }

  const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType });

  /** RGB, from the top row down. The size is a multiple of 16, so that WebGPU pads no rows. */
  async function picture(scene, camera = floorCamera(8), size = 64) {
    // WebGPURenderer updates lights and shadows once for each animation frame.
    await new Promise(requestAnimationFrame);
    target.setSize(size, size);
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    let rgba = new Float32Array(4 * size * size);
    if (isClassic) await renderer.readRenderTargetPixelsAsync(target, 0, 0, size, size, rgba);
    else rgba = await renderer.readRenderTargetPixelsAsync(target, 0, 0, size, size);
    return Float32Array.from({ length: 3 * size * size }, (_, n) => {
      const [row, column] = [Math.floor(n / 3 / size), Math.floor(n / 3) % size];
      return rgba[4 * ((kind === 'WebGPURenderer' ? row : size - 1 - row) * size + column) + (n % 3)];
    });
  }

  const minus = (first, second) => first.map((value, n) => value - second[n]);

  /** Calls addCaustics. `settled` gives a picture that is drawn once the environment has been read. */
  function follow(scene, options) {
    let onRead;
    const caustics = addCaustics(scene, { ...options, onChange: () => onRead?.() });
    async function settled(camera, size) {
      await Promise.all([new Promise((resolve) => (onRead = resolve)), picture(scene, camera, 16)]);
      return picture(scene, camera, size);
    }
    return { caustics, settled };
  }

  /** What the call adds to a picture. */
  async function added(scene, { camera, size, options } = {}) {
    const plain = await picture(scene, camera, size);
    const { caustics, settled } = follow(scene, options);
    const lit = await (scene.environment ? settled(camera, size) : picture(scene, camera, size));
    caustics.dispose();
    return minus(lit, plain);
  }

  /** The mean colour of each of count × count patches. */
  function patchesOf(image, count) {
    const size = Math.sqrt(image.length / 3);
    const means = Array.from({ length: count ** 2 }, () => [0, 0, 0]);
    image.forEach((value, n) => {
      const [row, column] = [Math.floor(n / 3 / size), Math.floor(n / 3) % size].map((at) =>
        Math.floor((at * count) / size),
      );
      means[row * count + column][n % 3] += value * (count / size) ** 2;
    });
    return means;
  }

  const sum = (image) => image.reduce((total, value) => total + value, 0);

  /** The sum of the absolute differences, over the sum of the second. */
  const apart = (first, second) => sum(minus(first, second).map(Math.abs)) / sum(second);

  const tools = {
    build,
    ballOf,
    skyTexture,
    loadAreaLights,
    floorCamera,
    cameraAt,
    picture,
    follow,
    added,
    minus,
    patchesOf,
    sum,
    apart,
  };
  return { THREE, addCaustics, renderer, ...tools };
}
