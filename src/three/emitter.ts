// three.js's lights and an environment's sun, in one form.

import { AREA_LIGHT, ENVIRONMENT_SUN, PUNCTUAL_LIGHT } from 'virtual:three-shaders';
import { type Color, type Light, type Object3D, type RectAreaLight, type SpotLight, Vector3 } from 'three';
import type { Ball } from './ball.ts';
import type { Lobe } from './lobes.ts';

export interface Emitter {
  /** One of the kinds in shaders/table.wesl. */
  kind: number;
  /** An environment's sun has none. */
  light?: Light & Partial<Pick<SpotLight, 'shadow' | 'target'>>;
  position: Vector3;
  /** From the light's target to it. A distant light lies that way. */
  axis: Vector3;
  isDistant: boolean;
  /** For an area light it is the radiance, until `seenFrom` makes a lamp of it. */
  intensity: Color;
  decay: number;
  /** 0 for none. */
  cutoff: number;
  /** The cosines at which the cone starts, and reaches full strength. */
  cone: [number, number];
  /** How dark the shadows of meshes are; 0 if it casts none. */
  shadowIntensity: number;
  /** The standard deviation of its directions from a ball, in radians. */
  width: number;
  /** 0 unless it is an area light. */
  area: number;
}

const FLAGS = ['isPointLight', 'isSpotLight', 'isDirectionalLight', 'isSunLight', 'isRectAreaLight'];
const EVERY_WAY: [number, number] = [-2, -1];

export const isEmitting = (object: Object3D): object is Light => FLAGS.some((flag) => flag in Object(object));

export const channelSum = ({ r, g, b }: Color): number => r + g + b;

export function emitterOf(light: Light, hasShadows: boolean): Emitter {
  const { target, decay = 2, distance = 0, angle, penumbra = 0, shadow } = light as Partial<SpotLight>;
  const { isRectAreaLight, width = 0, height = 0 } = light as Partial<RectAreaLight>;
  const position = new Vector3().setFromMatrixPosition(light.matrixWorld);
  // A SunLight has no target, and shines towards the origin.
  const axis = position.clone().sub(target ? new Vector3().setFromMatrixPosition(target.matrixWorld) : new Vector3());
  if (isRectAreaLight) axis.setFromMatrixColumn(light.matrixWorld, 2);
  return {
    kind: isRectAreaLight ? AREA_LIGHT : PUNCTUAL_LIGHT,
    light,
    position,
    axis: axis.normalize(),
    isDistant: 'isDirectionalLight' in light || 'isSunLight' in light,
    intensity: light.color.clone().multiplyScalar(light.intensity),
    decay,
    cutoff: distance,
    cone: angle === undefined ? EVERY_WAY : [Math.cos(angle), Math.cos(angle * (1 - penumbra))],
    shadowIntensity: hasShadows && light.castShadow && shadow ? (shadow.intensity ?? 1) : 0,
    width: 0,
    area: Math.abs(width * height),
  };
}

export const sunOf = ({ direction, irradiance, width }: Lobe, hasShadows: boolean): Emitter => ({
  kind: ENVIRONMENT_SUN,
  position: direction,
  axis: direction,
  isDistant: true,
  intensity: irradiance,
  decay: 0,
  cutoff: 0,
  cone: EVERY_WAY,
  shadowIntensity: Number(hasShadows),
  width,
  area: 0,
});

/** Cascaded shadow maps give one sun a light for each cascade, and shade each point with only one of them. */
export const withoutCascades = (emitters: Emitter[]): Emitter[] =>
  emitters.filter(
    ({ light, isDistant, axis }, index) =>
      !(isDistant && light?.castShadow) ||
      index ===
        emitters.findIndex((other) => other.isDistant && other.light?.castShadow && other.axis.angleTo(axis) < 1e-3),
  );

/** To one ball, an area light is a round lamp at its centre, with the same solid angle. */
export function seenFrom({ center }: Ball, emitter: Emitter): Emitter {
  if (emitter.kind !== AREA_LIGHT) return emitter;
  const offset = emitter.position.clone().sub(center);
  const range = offset.length() + 1e-30;
  const facingArea = (emitter.area * Math.max(offset.dot(emitter.axis), 0)) / range;
  const solidAngle = 2 * Math.PI * (1 - range / Math.sqrt(range ** 2 + facingArea / Math.PI));
  const intensity = emitter.intensity.clone().multiplyScalar(solidAngle * range ** 2);
  // A square of side s has the variance s² / 12 along each axis.
  return { ...emitter, intensity, width: Math.sqrt(solidAngle / 12) };
}

/** Roughly, the mean irradiance of a ball's disc. It is 0 only if no light falls on it, as from a light inside it. */
export function irradianceOn({ center, radius }: Ball, emitter: Emitter): number {
  const { position, axis, decay, cutoff, cone } = emitter;
  const intensity = channelSum(emitter.intensity) / 3;
  if (emitter.isDistant) return intensity * axis.length();
  const offset = position.clone().sub(center);
  const range = offset.length();
  if (range <= radius || (cutoff > 0 && range - radius >= cutoff)) return 0;
  const offAxis = Math.max(offset.angleTo(axis) - Math.asin(radius / range), 0);
  return Math.cos(offAxis) > cone[0] ? intensity / range ** decay : 0;
}
