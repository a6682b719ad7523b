// New lights and bodies, on a draft of the scene. Each goes to the first place near the camera's target that is free
// and in sight.

import { addScaled, distance, normalize, subtract, type Vector } from '../optics/vector.ts';
import { lensOf, project } from './camera.ts';
import { GOLDEN_ANGLE, viewScale } from './edits.ts';
import type { Scene } from './schema.ts';
import type { Ball } from './shapes/shape.ts';
import { type BodyKind, bodiesOf, firstHit, listOf, SHAPES } from './shapes/shapes.ts';

const TINTS: Vector[] = [
  [1, 0.85, 0.65],
  [0.3, 1, 0.5],
  [1, 0.3, 0.6],
  [0.4, 0.5, 1],
];
const TRIES = 1000;
/** A place is in sight within this share of the picture's height from its middle, which the panel never covers. */
const MIDDLE = 0.42;

/** The nth point of a level spiral around the camera's target. */
function spiral(scene: Scene, n: number, spacing: number): Vector {
  const turn = 0.6 + n * GOLDEN_ANGLE;
  return addScaled(scene.camera.target, [Math.sin(turn), 0, Math.cos(turn)], spacing * Math.sqrt(n));
}

/** Is a ball clear of all the bodies and lights? A ring or a bowl also keeps its hollow. */
function isFree(scene: Scene, { center, radius }: Ball): boolean {
  const isClearOfBodies = bodiesOf(scene).every(({ kind, shape, body }) => {
    const bounds = shape.bounds(body);
    const gap =
      kind === 'plates' ? shape.signedDistance(body, center) : distance(center, bounds.center) - bounds.radius;
    // A body may rest on a plate.
    return gap > 0.999 * radius;
  });
  return (
    isClearOfBodies &&
    scene.lights.every((light) => light.type === 'distant' || distance(light.position, center) > radius)
  );
}

function isInSight(scene: Scene, { center }: Ball): boolean {
  const { position } = scene.camera;
  const isNearMiddle = project(lensOf(scene.camera, { width: 1, height: 1 }), center)?.every(
    (place) => Math.abs(place - 0.5) < MIDDLE,
  );
  return (
    isNearMiddle === true &&
    firstHit(scene, position, normalize(subtract(center, position))).range > distance(center, position)
  );
}

/** The first number whose ball is free and in sight, or else only free. `ballAt` is called last for that number. */
function firstPlace(scene: Scene, ballAt: (n: number) => Ball): void {
  const numbers = Array.from({ length: TRIES }, (_, n) => n);
  const isBest = (n: number): boolean => isInSight(scene, ballAt(n)) && isFree(scene, ballAt(n));
  ballAt(numbers.slice(0, TRIES / 4).find(isBest) ?? numbers.find((n) => isFree(scene, ballAt(n))) ?? 0);
}

export function addLight(scene: Scene): void {
  const size = viewScale(scene);
  let position = scene.camera.target;
  firstPlace(scene, (n) => {
    // Each point of the spiral is tried at three heights.
    position = addScaled(spiral(scene, 1 + Math.floor(n / 3), 0.2 * size), [0, 0.6 - 0.2 * (n % 3), 0], size);
    return { center: position, radius: 0.15 * size };
  });
  scene.lights.push({
    type: 'point',
    position,
    color: TINTS[scene.lights.length % TINTS.length],
    intensity: size * size,
  });
}

export function addBody(scene: Scene, kind: BodyKind): void {
  const shape = SHAPES[kind];
  const size = 0.15 * viewScale(scene);
  const body = shape.create(size);
  firstPlace(scene, (n) => {
    const [x, y, z] = spiral(scene, n, 1.3 * size);
    const below = firstHit({ ...scene, spheres: [], rings: [], bowls: [] }, [x, y, z], [0, -1, 0]);
    const ground = below.placed ? y - below.range : scene.floor?.height;
    shape.moveTo(body, [x, ground === undefined ? y : ground + shape.drop(body), z]);
    const { center, radius } = shape.bounds(body);
    return { center, radius: below.placed ? Math.min(radius, center[1] - y + below.range) : radius };
  });
  Object.assign(scene, { [kind]: [...listOf(scene, kind), body] });
}
