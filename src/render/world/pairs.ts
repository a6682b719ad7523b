// Which mirrors each light may shine on, and about how much of its light they catch.

import { angleBetween, clamp, distance, length, radians, subtract } from '../../optics/vector.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Fields } from '../device/layout.ts';
import { type DrawnBody, reflects } from './bodies.ts';
import { beamOnto } from './reach.ts';

/** A light and a mirror that it may shine on, by id. */
export interface Pair {
  light: number;
  mirror: number;
  shell: boolean;
  /** How much of its light is solved for. */
  share: number;
}

/** 0 for a ball that is outside a spotlight's cone, and 1 where the narrower of the two lies within the other. */
function overlap(light: Light, { center, radius }: Ball): number {
  if (light.type !== 'spot') return 1;
  const sine = (radius + (light.radius ?? 0)) / distance(center, light.position);
  if (sine >= 1) return 1;
  const [cone, ball] = [radians(light.angle), Math.asin(sine)];
  const offAxis = angleBetween(subtract(center, light.position), subtract(light.target, light.position));
  return clamp((cone + ball - offAxis) / (2 * Math.min(cone, ball)), 0, 1);
}

/** A solid body that catches all of a spotlight's beam shades whatever lies wholly farther off. */
export function mayShineOn(light: Light, bodies: DrawnBody[]): (ball: Ball) => boolean {
  if (light.intensity * length(light.color) === 0) return () => false;
  if (light.type !== 'spot') return () => true;
  const stops = bodies.filter((body) => body.shape.solid && beamOnto(light, body));
  const end = Math.min(...stops.map(({ center }) => distance(center, light.position))) + 2 * (light.radius ?? 0);
  return (ball) => overlap(light, ball) > 0 && distance(ball.center, light.position) - ball.radius < end;
}

/** By light, and for each light by id. */
export function pairsOf({ lights }: Scene, bodies: DrawnBody[]): Pair[] {
  const pairs: Pair[] = [];
  for (const [index, light] of lights.entries()) {
    const isLit = mayShineOn(light, bodies);
    for (const [mirror, body] of bodies.entries()) {
      if (reflects(body) && isLit(body)) pairs.push({ light: index, mirror, shell: !body.shape.solid, share: 1 });
    }
  }
  return pairs;
}

/** About how much of a light of intensity 1 falls on a ball, over π. */
export function caught(light: Light, ball: Ball): number {
  if (light.type === 'distant') return ball.radius * ball.radius;
  const covered = Math.min((ball.radius / distance(ball.center, light.position)) ** 2, 4);
  return light.type === 'spot' ? overlap(light, ball) * Math.min(covered, radians(light.angle) ** 2) : covered;
}

/** Likewise what a mirror throws back of the light itself. */
export function thrown(light: Light, mirror: DrawnBody): number {
  const isDull = mirror.body.material.type === 'glossy' || mirror.body.material.type === 'planet';
  return light.intensity * Math.max(...light.color) * caught(light, mirror) * (isDull ? 0.1 : 1);
}

/** What the bounce pass chooses among the pairs by. */
export function prospectRecords({ lights, camera }: Scene, bodies: DrawnBody[], pairs: Pair[]): Fields[] {
  const fluxes = pairs.map(({ light, mirror }) => thrown(lights[light], bodies[mirror]));
  const most = Math.max(...fluxes, Number.MIN_VALUE);
  return pairs.map(({ light, mirror }, index) => ({
    center: subtract(bodies[mirror].center, camera.position),
    radius: bodies[mirror].radius,
    light,
    flux: Math.max(fluxes[index] / most, 1e-6),
  }));
}
