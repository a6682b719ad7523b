// Where the photons of the chained light are aimed, and where their map lies: see shaders/lights/photon_targets.wesl.

import { addScaled, distance, radians, scale, subtract, type Vector } from '../../optics/vector.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { bodiesOf, encloses, isSphere } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { type DrawnBody, isSpecular } from './bodies.ts';
import { glassOf } from './glass.ts';
import { ballOf } from './lights.ts';
import { hasShinyFloor, isDielectric } from './materials.ts';
import { memoized } from './memoized.ts';
import { coneCoverage, mayShineOn } from './pairs.ts';

/** The light to a target with a dielectric coat goes little further, so it gets this share of the photons for its flux. */
const COAT_SHARE = 0.3;
/** The photon map's radius, in RMS distances of the specular bodies' rims from its centre. */
const MAP_RADIUS = 1.25;
/** A Sun that is lower than this sine is taken to be this high, when its photons' start is placed. */
const LOWEST_SUN = 1e-3;

/** Has the floor a diffuse lobe, and can light meet two specular surfaces, or one twice, on its way there? */
export function needsPhotonMap(scene: Scene): boolean {
  if (!scene.floor || scene.floor.finish === 'mirror' || scene.lights.length === 0) return false;
  const specular = bodiesOf(scene).filter(isSpecular);
  return specular.length + Number(hasShinyFloor(scene)) > 1 || !specular.every(isSphere);
}

/** The flux that a light of intensity 1 sends into the cone or cylinder around a ball, or its own if that is less. */
function caughtFlux(light: Light, { center, radius }: Ball): number {
  if (light.type === 'distant') return Math.PI * radius ** 2;
  const range = distance(center, light.position) - (light.radius ?? 0);
  const toBall = range > radius ? Math.asin(radius / range) : Math.PI;
  return 4 * Math.PI * Math.sin(Math.min(toBall, light.type === 'spot' ? radians(light.angle) : Math.PI) / 2) ** 2;
}

/** How far a distant light's photons must start before a ball, to be clear of all bodies and above the floor. */
function setbackOf(light: Light, { center, radius }: Ball, all: Ball, height: number): number {
  if (light.type !== 'distant') return 0;
  const { center: direction, radius: spread } = ballOf(light);
  const toRise = (Math.max(height - center[1], 0) + 2 * radius) / Math.max(direction[1] - spread, LOWEST_SUN);
  return Math.max(distance(center, all.center) + all.radius, toRise);
}

/** A ball at the bodies' centroid, whose radius is `measure` of the distances to their far sides. */
function around(bodies: Ball[], measure: (distances: number[]) => number): Ball {
  const center = bodies.reduce<Vector>((sum, body) => addScaled(sum, body.center, 1 / bodies.length), [0, 0, 0]);
  return { center, radius: measure(bodies.map((body) => distance(body.center, center) + body.radius)) };
}

export interface PhotonTargets {
  /** The shaders' `targets`. There are none if no light reaches a specular body. */
  records: Fields[];
  /** The flux of all the targets, in their strongest channels. */
  flux: number;
  /** The part of the floor where the photon map has its detail. */
  region: Ball;
}

export const photonTargetsOf = memoized(findTargets);

function findTargets({ scene, bodies }: { scene: Scene; bodies: DrawnBody[] }): PhotonTargets {
  const height = scene.floor?.height ?? 0;
  const all = around(bodies, (distances) => Math.max(...distances));
  const found = scene.lights.flatMap((light, index) => {
    if (light.type !== 'distant' && bodies.some((body) => encloses(body, light.position))) return [];
    const isLit = mayShineOn(light, bodies);
    return bodies.flatMap((body, id) =>
      (isSpecular(body) ? (hasShinyFloor(scene) ? [false, true] : [false]) : []).flatMap((floor_before) => {
        const [x, y, z] = body.center;
        const ball: Ball = { center: [x, floor_before ? 2 * height - y : y, z], radius: body.radius };
        if (!isLit(ball)) return [];
        const flux = caughtFlux(light, ball) * light.intensity * Math.max(...light.color);
        const share =
          Math.max(coneCoverage(light, ball), 0.1) *
          (floor_before || (isDielectric(body.body.material) && !glassOf(body.body)) ? COAT_SHARE : 1);
        return { light: index, body: id, floor_before, ball, flux, importance: flux * share };
      }),
    );
  });
  const totalOf = (key: 'flux' | 'importance'): number => found.reduce((sum, target) => sum + target[key], 0);
  const [flux, total] = [totalOf('flux'), totalOf('importance')];
  let end = 0;
  const records = found.map(({ light, body, floor_before, ball, importance }) => {
    const [start, probability, source] = [end, importance / total, scene.lights[light]];
    end += probability;
    const aim = { center: subtract(ball.center, scene.camera.position), radius: ball.radius };
    const gain = scale(source.color, source.intensity / flux / probability);
    return { light, body, floor_before, ...aim, gain, start, end, setback: setbackOf(source, ball, all, height) };
  });
  const rms = (distances: number[]): number => Math.hypot(...distances) / Math.sqrt(distances.length);
  return { records, flux, region: around(bodies.filter(isSpecular), (distances) => MAP_RADIUS * rms(distances)) };
}

/** The shaders' `FloorMap`. */
export const floorMapFields = ({ camera }: Scene, { center, radius }: Ball, size: number, scale: number): Fields => ({
  center: [center[0] - camera.position[0], center[2] - camera.position[2]],
  radius,
  size,
  scale,
});
