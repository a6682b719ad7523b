// Every kind of light as the shader's one model: a glowing ball with a cone.

import { addScaled, angleBetween, distance, length, normalize, radians, scale, subtract } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Fields } from '../device/layout.ts';
import type { DrawnBody } from './bodies.ts';

/** Points of a wide light for each sample of a surface. Fewer leave grain in a finished penumbra. */
const WIDE_RAYS = 8;

/** A light and a mirror that it may shine on, by id. */
export interface Pair {
  light: number;
  mirror: number;
  shell: boolean;
}

/** A distant light is a ball at distance 1 from wherever it is seen. */
export function ballOf(light: Light): Ball {
  if (light.type !== 'distant') return { center: light.position, radius: light.radius ?? 0 };
  return { center: normalize(light.direction), radius: Math.sin(radians(light.angularDiameter ?? 0) / 2) };
}

/** A ball that holds an end of every ray from a sphere to the light: the light, or one beyond all the others. */
export function sourceFor(light: Light, sphere: Ball, others: Ball[]): Ball {
  const ball = ballOf(light);
  if (light.type !== 'distant') return ball;
  const extent = Math.max(...others.map((other) => distance(other.center, sphere.center) + other.radius));
  return {
    center: addScaled(sphere.center, ball.center, 2 * extent),
    radius: sphere.radius + 2 * extent * ball.radius,
  };
}

export function mayShineOn(light: Light, sphere: Ball): boolean {
  if (light.intensity * length(light.color) === 0) return false;
  if (light.type !== 'spot') return true;
  const spread = (sphere.radius + (light.radius ?? 0)) / distance(sphere.center, light.position);
  const offAxis = angleBetween(subtract(sphere.center, light.position), subtract(light.target, light.position));
  return spread >= 1 || offAxis < radians(light.angle) + Math.asin(spread);
}

function coneFields(light: Light): Fields {
  if (light.type !== 'spot') return { cos_outer: -1, sharpness: 1 };
  const outer = Math.cos(radians(light.angle));
  const inner = Math.cos(radians(light.angle * (1 - light.softness)));
  // A hard edge is as sharp as f32 can tell cosines apart.
  const sharpness = 1 / Math.max(inner - outer, 2e-7);
  return { axis: normalize(subtract(light.target, light.position)), cos_outer: outer, sharpness };
}

/** A lamp, or a distant light more than a degree across. */
export const isWide = (light: Light): boolean => ballOf(light).radius > (light.type === 'distant' ? 0.009 : 0);

/** A lamp that is small for the view casts narrow penumbras, where grain does not show. */
export function raysOf(light: Light, scene: Scene): number {
  return isWide(light) && (light.type === 'distant' || ballOf(light).radius > 0.02 * viewScale(scene)) ? WIDE_RAYS : 1;
}

function lightFields(light: Light, scene: Scene): Fields {
  const [camera, floorHeight] = [scene.camera.position, scene.floor?.height];
  const distant = light.type === 'distant';
  const { center, radius } = ballOf(light);
  const buried = floorHeight !== undefined && center[1] + radius < (distant ? 0 : floorHeight);
  const power = scale(light.color, light.intensity);
  return {
    source: distant ? [...center, 0] : [...subtract(center, camera), 1],
    power: buried ? [0, 0, 0] : power,
    radius,
    radiance: scale(power, 1 / (Math.PI * radius * radius + 1e-16)),
    rays: raysOf(light, scene),
    ...coneFields(light),
  };
}

export function lightRecords(scene: Scene, pairs: Pair[]): Fields[] {
  const firstFrom = (index: number, shells: boolean): number =>
    pairs.findLastIndex(({ light, shell }) => light < index || (light === index && shells && !shell)) + 1;
  return scene.lights.map((light, index) => ({
    ...lightFields(light, scene),
    first_pair: firstFrom(index, false),
    first_shell_pair: firstFrom(index, true),
    end_pair: firstFrom(index + 1, false),
  }));
}

/** About how much of a light falls on a ball. */
function fluxOn(light: Light, { center, radius }: Ball): number {
  const power = light.intensity * Math.max(...light.color);
  if (light.type === 'distant') return power * radius * radius;
  const covered = Math.min((radius / distance(center, light.position)) ** 2, 4);
  return power * (light.type === 'spot' ? Math.min(covered, radians(light.angle) ** 2) : covered);
}

/** What the bounce pass chooses among the pairs by. */
export function prospectRecords({ lights, camera }: Scene, bodies: DrawnBody[], pairs: Pair[]): Fields[] {
  const fluxes = pairs.map(({ light, mirror }) => {
    const isDull = ['glossy', 'planet'].includes(bodies[mirror].body.material.type);
    return fluxOn(lights[light], bodies[mirror]) * (isDull ? 0.1 : 1);
  });
  const most = Math.max(...fluxes, Number.MIN_VALUE);
  return pairs.map(({ light, mirror }, index) => ({
    center: subtract(bodies[mirror].center, camera.position),
    radius: bodies[mirror].radius,
    light,
    flux: Math.max(fluxes[index] / most, 1e-6),
  }));
}
