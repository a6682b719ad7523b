// Where the photons of the chained light are aimed: see shaders/lights/photon_targets.wesl.

import { distance, length, reject, scale, subtract } from '../../optics/vector.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { encloses } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { type DrawnBody, hasChains, isSpecular } from './bodies.ts';
import { glassOf } from './glass.ts';
import { ballOf, isBuried } from './lights.ts';
import { canScatter, hasShinyFloor, isDielectric } from './materials.ts';
import { memoized } from './memoized.ts';
import { caughtFlux, coneCoverage, mayShineOn } from './pairs.ts';

/** The light to a target with a dielectric coat goes little further, so it gets this share of the photons. */
const COAT_SHARE = 0.3;
/** A Sun that is lower than this sine is taken to be this high, when its photons' start is placed. */
const LOWEST_SUN = 1e-3;

/** Can light meet two specular surfaces, or one twice, and then scatter? */
export const needsPhotonMap = (scene: Scene): boolean =>
  scene.lights.length > 0 && hasChains(scene) && canScatter(scene);

/** How far a distant light's photons must start before a ball, to be above the floor and clear of all in their way. */
function setbackOf(light: Light, ball: Ball, bodies: DrawnBody[], height: number): number {
  if (light.type !== 'distant') return 0;
  const { center: direction, radius: spread } = ballOf(light);
  const toRise = (Math.max(height - ball.center[1], 0) + 2 * ball.radius) / Math.max(direction[1] - spread, LOWEST_SUN);
  // A far body beside the beam would only cost the photons their precision.
  const toClear = bodies.map(({ center, radius }) => {
    const [range, aside] = [distance(center, ball.center), length(reject(subtract(center, ball.center), direction))];
    return aside <= radius + ball.radius + 2 * spread * (range + radius) ? range + radius : 0;
  });
  return Math.max(toRise, ...toClear);
}

interface Target {
  light: number;
  body: number;
  floor_before: boolean;
  ball: Ball;
  flux: number;
  /** Its share of its light's photons. */
  share: number;
}

const totalOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Half of a light's photons go by flux, and half are shared evenly, so that a huge mirror starves no marble. */
function targetsOf(scene: Scene, bodies: DrawnBody[], index: number): Target[] {
  const light = scene.lights[index];
  const isEnclosed = light.type !== 'distant' && bodies.some((body) => encloses(body, light.position));
  const isLit = isEnclosed || isBuried(light, scene, bodies) ? () => false : mayShineOn(light, bodies);
  const found = bodies.flatMap((body, id) =>
    (isSpecular(body) ? (hasShinyFloor(scene) ? [false, true] : [false]) : []).flatMap((floor_before) => {
      const [x, y, z] = body.center;
      const ball: Ball = { center: [x, floor_before ? 2 * (scene.floor?.height ?? 0) - y : y, z], radius: body.radius };
      if (!isLit(ball)) return [];
      const isCoat = floor_before || (isDielectric(body.body.material) && !glassOf(body.body));
      const weight = Math.max(coneCoverage(light, ball), 0.1) * (isCoat ? COAT_SHARE : 1);
      return { light: index, body: id, floor_before, ball, flux: caughtFlux(light, ball), weight };
    }),
  );
  const weights = totalOf(found.map(({ weight }) => weight));
  const fluxes = totalOf(found.map(({ weight, flux }) => weight * flux));
  return found.map(({ weight, ...target }) => ({
    ...target,
    share: (weight * (1 / weights + target.flux / fluxes)) / 2,
  }));
}

export interface PhotonTargets {
  /** The shaders' `targets`. There are none if no light reaches a specular body. */
  records: Fields[];
  /** The flux of all the targets, in their strongest channels. */
  flux: number;
  /** The number of lights that have any. Each gets the same share of the photons, however bright it is. */
  lights: number;
}

export const photonTargetsOf = memoized(findTargets);

function findTargets({ scene, bodies }: { scene: Scene; bodies: DrawnBody[] }): PhotonTargets {
  const ofLights = scene.lights.map((_, index) => targetsOf(scene, bodies, index)).filter(({ length }) => length > 0);
  const [targets, lights] = [ofLights.flat(), ofLights.length];
  const flux = totalOf(targets.map((target) => target.flux));
  let end = 0;
  const records = targets.map(({ light, body, floor_before, ball, share }) => {
    const [start, probability, source] = [end, share / lights, scene.lights[light]];
    end += probability;
    const aim = { center: subtract(ball.center, scene.camera.position), radius: ball.radius };
    const gain = scale(source.color, source.intensity / flux / probability);
    const setback = setbackOf(source, ball, bodies, scene.floor?.height ?? 0);
    return { light, body, floor_before, ...aim, gain, start, end, setback };
  });
  return { records, flux, lights };
}
