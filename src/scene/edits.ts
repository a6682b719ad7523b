// Changes to the lights and bodies, on a draft of the scene.

import { vec3 } from 'gl-matrix';
import { type AlhazenEnd, end } from '../optics/solver.ts';
import {
  addScaled,
  clamp,
  degrees,
  distance,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../optics/vector.ts';
import { blank, lensOf } from './camera.ts';
import { isSun, turnEnvironment } from './environment.ts';
import { GLASSES } from './glasses.ts';
import type { Body, Light, Material, Scene, Sphere } from './schema.ts';
import { type BodyKind, listOf, type Placed } from './shapes/shapes.ts';

const STEEPEST = Math.PI / 2 - 1e-3;
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** A length that suits what is in view. */
export function viewScale({ camera }: Scene): number {
  return distance(camera.position, camera.target) * lensOf(camera, { width: 1, height: 2 }).pixelSize;
}

export const lightEnd = (light: Light, { center, radius }: Sphere): AlhazenEnd =>
  light.type === 'distant'
    ? { direction: normalize(light.direction), clearance: 1 }
    : end(light.position, center, radius);

/** Where a light is grabbed. A distant one is grabbed where the camera sees it. */
export function lightPlace({ camera }: Scene, light: Light): Vector {
  if (light.type !== 'distant') return light.position;
  return addScaled(camera.position, normalize(light.direction), distance(camera.position, camera.target));
}

export function moveLight(scene: Scene, light: Light, place: Vector): void {
  if (light.type === 'distant') light.direction = normalize(subtract(place, scene.camera.position));
  else light.position = place;
}

/** By angles in radians: clockwise as seen from above, and upwards. It stops just short of the poles. */
export function turnDirection([x, y, z]: Vector, clockwise: number, upwards: number): Vector {
  const azimuth = Math.atan2(x, -z) + clockwise;
  const elevation = clamp(Math.atan2(y, Math.hypot(x, z)) + upwards, -STEEPEST, STEEPEST);
  return [Math.cos(elevation) * Math.sin(azimuth), Math.sin(elevation), -Math.cos(elevation) * Math.cos(azimuth)];
}

/** Changes a body's form about its anchor. One that rests on the floor stays on it. */
export function reshape({ floor }: Scene, { body, shape }: Placed, change: (body: Body) => void): void {
  const [x, y, z] = shape.anchor(body);
  const rests = floor && Math.abs(y - shape.drop(body) - floor.height) < 1e-6 * shape.bounds(body).radius;
  change(body);
  shape.moveTo(body, [x, rests ? floor.height + shape.drop(body) : y, z]);
}

export const grow = (scene: Scene, placed: Placed, factor: number): void =>
  reshape(scene, placed, (body) => placed.shape.grow(body, factor));

/** Haze around a sphere goes with it. An optional list goes with its last body. */
export function removeBody(scene: Scene, kind: BodyKind, index: number): void {
  listOf(scene, kind).splice(index, 1);
  if (kind !== 'spheres') {
    if (scene[kind]?.length === 0) delete scene[kind];
  } else if (scene.haze?.sphere === index) delete scene.haze;
  else if (scene.haze?.sphere !== undefined && scene.haze.sphere > index) scene.haze.sphere--;
}

/** The same light as another type, about as bright at the camera's target. */
export function retypedLight(scene: Scene, light: Light, type: Light['type']): Light {
  const { target } = scene.camera;
  const position =
    light.type === 'distant' ? addScaled(target, normalize(light.direction), 0.6 * viewScale(scene)) : light.position;
  const offset = distance(position, target) > 0 ? subtract(position, target) : scale([0, 1, 0], viewScale(scene));
  const { color } = light;
  const intensity = light.type === 'distant' ? light.intensity * length(offset) ** 2 : light.intensity;
  if (type === 'distant')
    return { type, direction: normalize(offset), color, intensity: intensity / length(offset) ** 2 };
  const lamp = { position, color, intensity, ...('radius' in light && { radius: light.radius }) };
  return type === 'point'
    ? { type, ...lamp }
    : { type, ...lamp, target: subtract(position, offset), angle: 20, softness: 0.3 };
}

export const MATERIAL_NAMES = [
  'mirror',
  'gold',
  'copper',
  'chrome',
  'glossy',
  'matte',
  'film',
  'glass',
  'planet',
] as const;
export type MaterialName = (typeof MATERIAL_NAMES)[number];

export const nameOf = (material: Material): MaterialName =>
  material.type === 'metal' ? material.metal : material.type;

/** Keeps the colour of the material before, where both have one. */
export function namedMaterial(name: MaterialName, before: Material): Material {
  const albedo: Vector = 'albedo' in before ? before.albedo : [0.6, 0.2, 0.1];
  switch (name) {
    case 'mirror':
      return { type: name, reflectance: [0.95, 0.95, 0.95] };
    case 'glossy':
      return { type: name, albedo, ior: 1.5 };
    case 'matte':
      return { type: name, albedo };
    case 'film':
      return { type: name, ior: 1.5 };
    case 'glass':
      return { type: name, ...GLASSES['crown glass'] };
    case 'planet':
      return { type: name, albedo, ior: 1.29, north: [0, 1, 0], meridian: [0, 0, 1] };
    default:
      return { type: 'metal', metal: name };
  }
}

/**
 * Turns each light about the vertical: a spotlight about its aim, the others about the camera's target. An image's
 * sun keeps its place in the image, and the two turn together if there is no other light.
 */
export function turnLights(scene: Scene, angle: number): void {
  const turned = (point: Vector, pivot: Vector): Vector => vec3.rotateY(blank(), point, pivot, angle) as Vector;
  const lights: Light[] = scene.lights.filter((light) => !(scene.environment && isSun(light)));
  if (lights.length === 0) turnEnvironment(scene, degrees(angle));
  for (const light of lights) {
    if (light.type === 'distant') light.direction = turned(light.direction, [0, 0, 0]);
    else light.position = turned(light.position, light.type === 'spot' ? light.target : scene.camera.target);
  }
}

/** A setting of undefined is taken out, so that switching something on and off restores the scene. */
export function setDisplay(scene: Scene, settings: Scene['display']): void {
  const kept = Object.entries({ ...scene.display, ...settings }).filter(([, value]) => value !== undefined);
  if (kept.length > 0) scene.display = Object.fromEntries(kept);
  else delete scene.display;
}
