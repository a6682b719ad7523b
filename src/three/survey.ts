// One frame's reading of the scene: its balls, its pairs of a light and a ball, and the meshes around them.

import { AREA_LIGHT, BLURRED, ENVIRONMENT_SUN, GLASS, LEAST_BLUR, MAX_BALLS, MIRROR } from 'virtual:three-shaders';
import { BackSide, type Camera, type Mesh, Object3D, type Scene, type ShaderMaterial, Vector3 } from 'three';
import { type Ball, type Finding, figureIn, findBalls, nameOf } from './ball.ts';
import {
  channelSum,
  type Emitter,
  emitterOf,
  irradianceOn,
  isEmitting,
  seenFrom,
  sunOf,
  withoutCascades,
} from './emitter.ts';
import { keepHighest, prominenceIn } from './importance.ts';
import type { Lobe } from './lobes.ts';
import { materialsOf, surfaceOf } from './optics.ts';
import type { CausticsOptions } from './options.ts';

/** Each pair may have a ball of its own. So many fit the 224 uniform vectors that WebGL 2 promises, beside three.js's. */
export const MAX_PAIRS = MAX_BALLS;

export interface Pair {
  emitter: Emitter;
  ball: Ball;
  /** One of the kinds in shaders/table.wesl. */
  kind: number;
}

/** What a scene holds, whatever the camera. */
export interface Contents {
  /** Every visible mesh, with the balls. */
  meshes: Mesh[];
  emitters: Emitter[];
  /** Is its environment a light? */
  hasEnvironment: boolean;
  hasShadows: boolean;
  found: Finding;
}

/** What one frame draws of that. */
export interface Survey extends Contents {
  balls: Ball[];
  /** In the order of their kinds. */
  pairs: Pair[];
  /** The environment's, but for its sun. */
  lobes: Lobe[];
  /** The lobe that is the emitter of some pairs. */
  sun: Lobe | undefined;
  /** What the user should be told. */
  problems: string[];
}

export const kindOf = ({ transmission, blur, isHollow }: Ball, emitter?: Emitter): number =>
  emitter?.kind === AREA_LIGHT || blur > LEAST_BLUR ? BLURRED : transmission > 0 || isHollow ? GLASS : MIRROR;

/** Without a camera, every layer counts. */
export function contentsOf(
  scene: Scene,
  camera: Camera | undefined,
  hasShadows: boolean,
  { lights, spheres, environment = !lights }: CausticsOptions,
): Contents {
  const [meshes, emitters]: [Mesh[], Emitter[]] = [[], []];
  // The scene's own method may be hooked, to call this function.
  Object3D.prototype.traverseVisible.call(scene, (object) => {
    if (camera && !object.layers.test(camera.layers)) return;
    if (isEmitting(object) && (lights?.includes(object) ?? true)) emitters.push(emitterOf(object, hasShadows));
    const mesh = object as Mesh;
    if (mesh.isMesh && materialsOf(mesh).some(({ visible }) => visible)) meshes.push(mesh);
  });
  const hasCascades = meshes.some(({ material }) => (material as ShaderMaterial).defines?.USE_CSM);
  return {
    meshes,
    emitters: hasCascades ? withoutCascades(emitters) : emitters,
    hasEnvironment: environment && Boolean(scene.environment),
    hasShadows,
    found: findBalls(meshes, spheres),
  };
}

/** What all the lights give a ball. */
export const directIrradiance = (ball: Ball, emitters: Emitter[]): number =>
  emitters.reduce((sum, emitter) => sum + irradianceOn(ball, seenFrom(ball, emitter)), 0);

/** Roughly, the share of the light on a ball that it passes on. */
const albedo = ({ color, metalness, transmission, opacity }: Ball): number =>
  opacity * (0.04 + ((metalness + transmission) * channelSum(color)) / 3);

function pairsOf(ball: Ball, emitters: Emitter[]): Pair[] {
  // Glass of index 1 only tints the light that its shadow takes. Without a shadow, that light would count twice.
  const castsShadow = ({ kind, shadowIntensity }: Emitter): boolean =>
    kind === AREA_LIGHT || kind === ENVIRONMENT_SUN || (ball.mesh.castShadow && shadowIntensity > 0);
  return emitters
    .map((emitter) => ({ emitter: seenFrom(ball, emitter), ball, kind: kindOf(ball, emitter) }))
    .filter(({ emitter }) => irradianceOn(ball, emitter) > 0 && (!ball.isIndexMatched || castsShadow(emitter)));
}

/** `lobes` are those of the environment, in world space. */
export function survey(contents: Contents, camera: Camera, lobes: Lobe[]): Survey {
  const { meshes, emitters, found } = contents;
  const problems = [...found.problems];
  const prominence = prominenceIn(camera);
  const fromEnvironment = lobes.reduce((sum, { irradiance }) => sum + channelSum(irradiance) / 3, 0);

  const importance = (ball: Ball): number =>
    prominence(ball) * (albedo(ball) * directIrradiance(ball, emitters) + ball.opacity * fromEnvironment);
  // A BackSide sphere around the camera is a room or a sky. As a ball, it would block every distant light.
  const eye = new Vector3().setFromMatrixPosition(camera.matrixWorld);
  const candidates = found.balls.filter(
    ({ mesh, center, radius }) => surfaceOf(mesh).side !== BackSide || eye.distanceTo(center) > radius,
  );
  const balls = keepHighest(candidates, MAX_BALLS, importance).map(([ball, weight]) => {
    const figure = ball.transmission > 0 && figureIn(ball, meshes);
    if (figure) {
      problems.push(
        `${nameOf(figure)} is opaque and stands inside the glass of ${nameOf(ball.mesh)}, so the light through that ` +
          "ball is left out. Make the figure transparent, or set the ball's userData.caustics to false.",
      );
    }
    return { ...ball, opacity: ball.opacity * weight, transmission: figure ? 0 : ball.transmission };
  });

  // A sun is solved exactly if the pairs have room for it. Otherwise it stays a lobe, and is blurred a little.
  const hasRoom = (emitters.length + 1) * balls.length <= MAX_PAIRS;
  const [sun] = lobes
    .filter(({ width }) => hasRoom && width < LEAST_BLUR)
    .sort((a, b) => channelSum(b.irradiance) - channelSum(a.irradiance));
  const sources = sun ? [...emitters, sunOf(sun, contents.hasShadows)] : emitters;
  const lit = balls.flatMap((ball) => pairsOf(ball, sources));
  const power = ({ ball, emitter }: Pair): number => prominence(ball) * albedo(ball) * irradianceOn(ball, emitter);
  const pairs = keepHighest(lit, MAX_PAIRS, power).map(([{ emitter, ...pair }, weight]) => ({
    ...pair,
    emitter: { ...emitter, intensity: emitter.intensity.clone().multiplyScalar(weight) },
  }));

  if (lit.length > MAX_PAIRS || candidates.length > MAX_BALLS) {
    problems.push(
      `only the ${MAX_BALLS} balls, and the ${MAX_PAIRS} pairs of a light and a ball, that matter most in the ` +
        'picture are drawn. Choose fewer with the options `lights` and `spheres`.',
    );
  }
  return {
    ...contents,
    balls,
    pairs: pairs.sort((a, b) => a.kind - b.kind),
    lobes: lobes.filter((lobe) => lobe !== sun),
    sun,
    problems,
  };
}
