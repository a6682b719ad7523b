// One frame's reading of the scene: its balls, its pairs of a light and a ball, and the meshes around them.

import { MAX_BALLS } from 'virtual:three-shaders';
import type { Camera, Light, Mesh, Object3D, Scene } from 'three';
import { type Ball, ballOf, isIndexMatched, isSpecular, materialsOf } from './ball.ts';
import { type Emitter, emitterOf, isPunctual, powerOn } from './emitter.ts';
import { hasSphereGeometry, sphereOf } from './sphere.ts';

/** Each pair may have a ball of its own. So many fit the 224 uniform vectors that WebGL 2 promises, beside three.js's. */
export const MAX_PAIRS = MAX_BALLS;

export interface CausticsOptions {
  /** By default, every visible point, spot and directional light in the scene. */
  lights?: Light[];
  /** By default, every visible mesh with a whole `SphereGeometry`, whose material is smooth metal or glass. */
  spheres?: Mesh[];
}

export interface Pair {
  emitter: Emitter;
  ball: Ball;
  /** Roughly, what the ball passes on. */
  power: number;
  /** A bit for each of its shadow maps that holds a mesh. The atlas sets them. */
  shadowMaps: number;
}

export interface Survey {
  /** Every visible mesh, with the balls. */
  meshes: Mesh[];
  emitters: Emitter[];
  /** Those of the pairs come first, and then the largest. */
  balls: Ball[];
  /** The brightest. Those of glass come first. */
  pairs: Pair[];
  /** What the user should be told. */
  problems: string[];
}

const named = (list: string, index: number, object: Object3D): string =>
  `addCaustics: ${list}[${index}] (${object?.name ? `"${object.name}"` : (object?.type ?? object)})`;

/** Throws if a listed object cannot be used. */
export function checkOptions({ lights = [], spheres = [] }: CausticsOptions): void {
  for (const [name, list] of Object.entries({ lights, spheres })) {
    if (!Array.isArray(list)) throw new TypeError(`addCaustics: ${name} must be an array.`);
  }
  lights.forEach((light, index) => {
    if (isPunctual(light)) return;
    throw new TypeError(`${named('lights', index, light)} is not a point, spot or directional light.`);
  });
  spheres.forEach((mesh, index) => {
    mesh?.updateWorldMatrix?.(true, false);
    const sphere = sphereOf(mesh);
    if (typeof sphere === 'string') throw new RangeError(`${named('spheres', index, mesh)} ${sphere}.`);
  });
}

function powerOf(emitter: Emitter, ball: Ball): number {
  // An invisible ball only has its own shadow to fill.
  if (isIndexMatched(ball) && !(ball.mesh.castShadow && emitter.shadowIntensity > 0)) return 0;
  const { color, metalness, transmission } = ball;
  return powerOn(ball, emitter) * (0.04 + ((metalness + transmission) * (color.r + color.g + color.b)) / 3);
}

export function survey(scene: Scene, camera: Camera, hasShadows: boolean, options: CausticsOptions): Survey {
  const { lights, spheres } = options;
  const [meshes, emitters, found, problems]: [Mesh[], Emitter[], Ball[], string[]] = [[], [], [], []];
  scene.traverseVisible((object) => {
    if (!object.layers.test(camera.layers)) return;
    if (isPunctual(object) && (lights?.includes(object) ?? true)) emitters.push(emitterOf(object, hasShadows));
    const mesh = object as Mesh;
    if (!mesh.isMesh || !materialsOf(mesh).some(({ visible }) => visible)) return;
    meshes.push(mesh);
    if (!(spheres?.includes(mesh) ?? (hasSphereGeometry(mesh) && isSpecular(mesh)))) return;
    const sphere = sphereOf(mesh);
    if (typeof sphere !== 'string') {
      if (sphere.radius > 0) found.push(ballOf(mesh, sphere));
    } else if (spheres) {
      problems.push(`${named('spheres', spheres.indexOf(mesh), mesh)} ${sphere}, and is left out.`);
    }
  });

  const lit = emitters
    .flatMap((emitter) => found.map((ball) => ({ emitter, ball, power: powerOf(emitter, ball), shadowMaps: 0 })))
    .filter(({ power }) => power > 0)
    .sort((a, b) => b.power - a.power);
  if (lit.length > MAX_PAIRS) {
    problems.push(
      `addCaustics: only the ${MAX_PAIRS} brightest pairs of a light and a ball are drawn. ` +
        'Choose fewer with the options `lights` and `spheres`.',
    );
  }
  const pairs = lit.slice(0, MAX_PAIRS).sort((a, b) => b.ball.transmission - a.ball.transmission);
  const balls = [...new Set([...pairs.map(({ ball }) => ball), ...found.sort((a, b) => b.radius - a.radius)])];
  return { meshes, emitters, balls, pairs, problems };
}
