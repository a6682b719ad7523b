// Which matte faces the camera sees, and where. A few rays find out, so that the photon map can have its detail there.

import { addScaled, clamp, dot, normalize, type Vector } from '../../optics/vector.ts';
import { lensOf, rayThrough, type Size } from '../../scene/camera.ts';
import { isFilm, isSphere } from '../../scene/shapes/shapes.ts';
import { glassOf } from './glass.ts';
import { hasMatteFloor, scatters } from './materials.ts';
import type { SceneSummary } from './summary.ts';

/** The rays times the bodies stay near this, within the bounds on the rays, so that a drag is not held up. */
const [TESTS, FEWEST_RAYS, MOST_RAYS] = [10_000, 60, 400];
/** A ray is followed through this many mirrors and glass balls. What it sees counts for this share after each. */
const [MOST_EVENTS, PER_EVENT] = [3, 0.4];
/** Likewise after a film, until it counts for less than the second number. */
const [PER_FILM, FAINTEST] = [0.9, 1e-5];

export interface Sighting {
  point: Vector;
  /** About the share of the picture that it stands for. */
  weight: number;
}

/** The sightings of each face. A body's front has twice its id, its back the next number, and the floor follows. */
export function seenFaces({ scene, bodies }: SceneSummary, size: Size): Sighting[][] {
  const faces: Sighting[][] = Array.from({ length: 2 * bodies.length + 2 }, () => []);
  const follow = (origin: Vector, direction: Vector, weight: number, leaving: number, events: number): void => {
    const height = origin[1] - (scene.floor?.height ?? Number.POSITIVE_INFINITY);
    let id = bodies.length;
    let range = height > 0 && direction[1] < 0 ? -height / direction[1] : Number.POSITIVE_INFINITY;
    for (const [other, placed] of bodies.entries()) {
      const toOther =
        other === leaving && isSphere(placed) ? range : placed.shape.range(placed.body, origin, direction);
      if (toOther < range) [id, range] = [other, toOther];
    }
    if (!Number.isFinite(range) || weight < FAINTEST) return;
    // The point is a little short of the surface, so that the next ray does not meet it there again.
    const [point, placed] = [addScaled(origin, direction, range * (1 - 1e-9)), bodies.at(id)];
    const normal = placed?.shape.unrolled(placed.body, point).axes[2] ?? [0, 1, 0];
    const cosine = dot(normal, direction);
    if (placed ? scatters(placed.body.material) : hasMatteFloor(scene))
      faces[2 * id + Number(cosine > 0)].push({ point, weight });
    else if (placed && isFilm(placed))
      follow(addScaled(point, direction, 2e-9 * range), direction, PER_FILM * weight, id, events);
    else if (events < MOST_EVENTS) {
      // What glass shows lies about straight behind it.
      const onward = placed && glassOf(placed.body) ? direction : addScaled(direction, normal, -2 * cosine);
      follow(point, onward, PER_EVENT * weight, id, events + 1);
    }
  };
  const [lens, rays] = [lensOf(scene.camera, size), Math.round(clamp(TESTS / bodies.length, FEWEST_RAYS, MOST_RAYS))];
  for (let n = 0; n < rays; n++) {
    // A Fibonacci lattice.
    const ray = rayThrough(lens, [(((n + 0.5) * 0.618034) % 1) * size.width, ((n + 0.5) / rays) * size.height]);
    follow(lens.position, normalize(ray), 1 / rays, -1, 0);
  }
  return faces;
}
