// Point, spot and directional lights, in one form.

import { type Color, type DirectionalLight, type Object3D, type PointLight, type SpotLight, Vector3 } from 'three';
import type { Ball } from './ball.ts';

export type PunctualLight = PointLight | SpotLight | DirectionalLight;

export interface Emitter {
  light: PunctualLight;
  position: Vector3;
  /** From the light's target to it. A distant light lies that way. */
  axis: Vector3;
  isDistant: boolean;
  intensity: Color;
  decay: number;
  /** 0 for none. */
  cutoff: number;
  /** The cosines at which the cone starts, and reaches full strength. */
  cone: [number, number];
  /** How dark the shadows of meshes are; 0 if it casts none. */
  shadowIntensity: number;
}

export const isPunctual = (object: Object3D): object is PunctualLight =>
  ['isPointLight', 'isSpotLight', 'isDirectionalLight'].some((flag) => flag in Object(object));

export function emitterOf(light: PunctualLight, hasShadows: boolean): Emitter {
  const { target, decay = 0, distance = 0, angle, penumbra = 0 } = light as Partial<SpotLight>;
  const position = new Vector3().setFromMatrixPosition(light.matrixWorld);
  const aim = target ? new Vector3().setFromMatrixPosition(target.matrixWorld) : position;
  return {
    light,
    position,
    axis: position.clone().sub(aim).normalize(),
    isDistant: 'isDirectionalLight' in light,
    intensity: light.color.clone().multiplyScalar(light.intensity),
    decay,
    cutoff: distance,
    cone: angle === undefined ? [-2, -1] : [Math.cos(angle), Math.cos(angle * (1 - penumbra))],
    shadowIntensity: hasShadows && light.castShadow ? (light.shadow.intensity ?? 1) : 0,
  };
}

/** Roughly, the power that falls on a ball. It is 0 only if none does, as from a light inside it. */
export function powerOn({ center, radius }: Ball, emitter: Emitter): number {
  const { position, axis, intensity, decay, cutoff, cone } = emitter;
  const power = (intensity.r + intensity.g + intensity.b) * radius * radius;
  if (emitter.isDistant) return power * axis.length();
  const offset = position.clone().sub(center);
  const range = offset.length();
  if (range <= radius || (cutoff > 0 && range - radius >= cutoff)) return 0;
  const offAxis = Math.max(offset.angleTo(axis) - Math.asin(radius / range), 0);
  return Math.cos(offAxis) > cone[0] ? power / range ** decay : 0;
}
