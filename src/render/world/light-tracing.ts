// Which lights give the random walks their virtual point lights: see shaders/integrator/light_tracing.wesl.

import { distance, radians } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import { encloses, isSphere } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import type { DrawnBody } from './bodies.ts';
import { reflectedCone } from './cones.ts';
import type { Pair } from './pairs.ts';

type NearLight = Exclude<Light, { type: 'distant' }>;

/** The widest beam that gets photons, in degrees. A random walk finds the pool of a wider spotlight well enough. */
const WIDEST_BEAM = 15;
/** A random walk also finds the pool of a light that is farther from every surface than this share of the view. */
const NEAREST_SURFACE = 0.1;

const halfAngleOf = (light: NearLight): number => (light.type === 'spot' ? radians(light.angle) : Math.PI);

const solidAngle = (halfAngle: number): number => 2 * Math.PI * (1 - Math.cos(halfAngle));

/** The solid angle of a light's reflected beams: Infinity unless every body keeps them narrow and none is glass. */
function reflectedSolidAngle(light: Light, bodies: DrawnBody[], pairs: Pair[]): number {
  return pairs.reduce((sum, { body, transmits }) => {
    const cone = !transmits && bodies[body] && isSphere(bodies[body]) ? reflectedCone(light, bodies[body]) : undefined;
    return sum + (cone ? solidAngle(cone.angle) : Number.POSITIVE_INFINITY);
  }, 0);
}

function makesSmallPool(scene: Scene, light: NearLight, bodies: DrawnBody[]): boolean {
  const gapTo = ({ center, radius }: DrawnBody): number => distance(center, light.position) - radius;
  // A photon that started inside a solid body would escape from it.
  if (bodies.some((body) => encloses(body, light.position) || (isSphere(body) && gapTo(body) <= (light.radius ?? 0))))
    return false;
  const toFloor = scene.floor ? light.position[1] - scene.floor.height : Number.POSITIVE_INFINITY;
  const isNear = Math.min(toFloor, ...bodies.map(gapTo)) < NEAREST_SURFACE * viewScale(scene);
  return isNear || halfAngleOf(light) <= radians(WIDEST_BEAM);
}

/** The shaders' `VplSource` for each light. */
export function vplSources(scene: Scene, bodies: DrawnBody[], pairs: Pair[][]): Fields[] {
  const fluxes = scene.lights.map((light) =>
    light.type !== 'distant' && makesSmallPool(scene, light, bodies)
      ? light.intensity * Math.max(...light.color) * solidAngle(halfAngleOf(light))
      : 0,
  );
  const total = fluxes.reduce((sum, flux) => sum + flux, 0);
  return scene.lights.map((light, index): Fields => {
    if (light.type === 'distant' || fluxes[index] === 0) return {};
    const probability = fluxes[index] / total;
    return {
      probability,
      direct_density: probability / solidAngle(halfAngleOf(light)),
      reflected_density: pairs[index].length && probability / reflectedSolidAngle(light, bodies, pairs[index]),
    };
  });
}
