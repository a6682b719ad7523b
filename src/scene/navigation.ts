// Camera moves, on a draft of the scene. None of them takes the camera under the floor or a planet.

import { end, solve } from '../optics/solver.ts';
import type { Vec3, Vector } from '../optics/vector.ts';
import { add, addScaled, clamp, degrees, distance, dot, length, normalize, scale, subtract } from '../optics/vector.ts';
import { lensOf } from './camera.ts';
import { lightEnd, turnDirection } from './edits.ts';
import { keepingFocus } from './focus.ts';
import type { Scene, Sphere } from './schema.ts';
import { SPHERE } from './shapes/sphere.ts';

/** The lowest and highest altitudes over a planet, in radii: 10 m and 250,000 km at Titan. */
export const ALTITUDES = [3.8e-6, 97];
const WIDE_VIEW = 58;

export const planetOf = (scene: Scene): Sphere | undefined =>
  scene.spheres.find(({ material }) => material.type === 'planet');

export const altitudeOver = ({ center, radius }: Sphere, position: Vec3): number => distance(position, center) - radius;

/** The height over the floor or a planet, in units of the least that a camera should keep. */
function headroom(scene: Scene, position: Vec3): number {
  const planet = planetOf(scene);
  const overPlanet = planet && altitudeOver(planet, position) / (ALTITUDES[0] * planet.radius);
  const overFloor =
    scene.floor && (position[1] - scene.floor.height) / (0.01 * distance(position, scene.camera.target));
  return Math.min(overPlanet ?? 1, overFloor ?? 1, 1);
}

/** The largest share of a move that loses no headroom. A camera that is underground moves freely. */
function allowedShare(scene: Scene, positionAt: (share: number) => Vec3): number {
  const now = headroom(scene, scene.camera.position);
  return [1, 0.5, 0.25, 0.1].find((share) => now <= 0 || headroom(scene, positionAt(share)) > now - 1e-9) ?? 0;
}

/** The distance to what the camera looks at: its target, or a planet's surface before that. */
function viewDistance(scene: Scene): number {
  const { position, target } = scene.camera;
  const planet = planetOf(scene);
  const toSurface = planet && SPHERE.range(planet, position, normalize(subtract(target, position)));
  return Math.min(distance(position, target), toSurface ?? Number.POSITIVE_INFINITY);
}

function swing(scene: Scene, turn: number, rise: number): void {
  const { position, target } = scene.camera;
  const offset = subtract(position, target);
  const positionAt = (share: number): Vector =>
    addScaled(target, turnDirection(offset, -share * turn, share * rise), length(offset));
  const share = allowedShare(scene, positionAt);
  if (share > 0) scene.camera.position = positionAt(share);
}

/** Around the target, in radians to the right and upwards. At the ground, one may go on without the other. */
export function orbit(scene: Scene, turn: number, rise: number): void {
  keepingFocus(scene, () => {
    swing(scene, turn, 0);
    swing(scene, 0, rise);
  });
}

/** Sideways and upwards, in heights of the picture. */
export function pan(scene: Scene, across: number, upwards: number): void {
  const { camera } = scene;
  const { right, up, pixelSize } = lensOf(camera, { width: 1, height: 1 });
  const move = scale(addScaled(scale(right, across), up, upwards), pixelSize * viewDistance(scene));
  const share = allowedShare(scene, (part) => addScaled(camera.position, move, part));
  camera.position = addScaled(camera.position, move, share);
  camera.target = addScaled(camera.target, move, share);
}

/** Multiplies the distance to what the camera looks at. */
export function zoom(scene: Scene, factor: number): void {
  const { position, target } = scene.camera;
  const range = viewDistance(scene);
  const move = scale(normalize(subtract(position, target)), clamp(range * factor, Math.min(range, 1e-5), 1e8) - range);
  const share = allowedShare(scene, (part) => addScaled(position, move, part));
  keepingFocus(scene, () => Object.assign(scene.camera, { position: addScaled(position, move, share) }));
}

/** Flies along the ray of the light's glint, or straight down without one, and keeps the planet in frame. */
export function flyTo(scene: Scene, planet: Sphere, lightIndex: number, altitude: number): void {
  const { center, radius } = planet;
  const observer = end(scene.camera.position, center, radius);
  const light = scene.lights.at(lightIndex);
  const glint = light && solve(lightEnd(light, planet), observer);
  const normal = glint?.visible ? glint.normal : observer.direction;
  const target = addScaled(center, normal, radius);
  const away = glint?.visible ? normalize(subtract(scene.camera.position, target)) : normal;
  const rise = radius * dot(away, normal);
  const power = altitude * (2 * radius + altitude);
  const position = add(target, scale(away, power / (rise + Math.sqrt(rise * rise + power))));
  const fovY = Math.min(WIDE_VIEW, 4.6 * degrees(Math.asin(radius / (radius + altitude))));
  keepingFocus(scene, () => Object.assign(scene.camera, { position, target, fovY }));
}
