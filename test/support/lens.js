// A thin lens as docs/scene-format.md defines it, and the light that rays from a point light carry into it.

import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import { ballAround, meet } from './forward-photons.js';
import { throughBall } from './glass.js';
import { complexFresnel } from './physics.js';
import { pinhole } from './pinhole.js';
import { mirrored } from './rays.js';

/** Is a point within the regular polygon of radius 1 that has a corner at the top, or without blades in the circle? */
export function isInAperture([x, y], blades) {
  if (!blades) return Math.hypot(x, y) < 1;
  const corners = Array.from({ length: blades + 1 }, (_, k) =>
    [Math.sin, Math.cos].map((f) => f((2 * Math.PI * k) / blades)),
  );
  return corners
    .slice(1)
    .every(([bx, by], k) => (bx - corners[k][0]) * (y - corners[k][1]) < (by - corners[k][1]) * (x - corners[k][0]));
}

export function thinLens(camera, size) {
  const { position, target, aperture, focus = distance(position, target), blades } = camera;
  const forward = normalize(subtract(target, position));
  const right = normalize(cross(forward, [0, 1, 0]));
  const [up, view, radius] = [cross(right, forward), pinhole(camera, size), aperture / 2];
  return {
    ...view,
    area: radius ** 2 * (blades ? (blades / 2) * Math.sin((2 * Math.PI) / blades) : Math.PI),
    /** The ray from a point of the lens, in radii, for a place in the picture. */
    rayFrom([u, v], x, y) {
      const eye = addScaled(addScaled(position, right, u * radius), up, v * radius);
      const sharp = addScaled(position, view.ray(x, y), focus / dot(view.ray(x, y), forward));
      return [eye, normalize(subtract(sharp, eye))];
    },
    /** Where a ray of light meets the lens's plane, in radii, how far off that is, and where the picture shows it. */
    catches(origin, direction) {
      const cosine = -dot(direction, forward);
      const range = dot(subtract(origin, position), forward) / cosine;
      const offset = subtract(addScaled(origin, direction, range), position);
      const pixel = view.project(addScaled(add(position, offset), direction, -focus / cosine));
      return {
        range: cosine > 0 ? range : -1,
        cosine,
        pixel,
        point: [right, up].map((axis) => dot(offset, axis) / radius),
      };
    },
  };
}

/** The radiance of the glints of a white point light, by way of at most three mirrors or glass balls. */
export function glintRadiance(scene, size) {
  const [lens, [light]] = [thinLens(scene.camera, size), scene.lights];
  const radiance = new Float64Array(size.width * size.height);
  /** Calls `arrive` for each branch of a ray that gets to the lens's plane. */
  function follow({ body, index, point, normal }, direction, flux, events, arrive) {
    const { ior, reflectance } = body.material;
    const cosine = Math.abs(dot(direction, normal));
    const branches = [
      [point, mirrored(direction, normal), ior ? complexFresnel(cosine, ior, 0) : (reflectance?.[0] ?? 0)],
    ];
    for (let chords = 1; ior && chords <= 3; chords++) {
      const { points, direction: out, share } = throughBall(point, direction, body, ior, chords);
      branches.push([points.at(-1), out, share]);
    }
    for (const [from, heading, share] of branches) {
      const [next, caught] = [meet(scene, from, heading, index), lens.catches(from, heading)];
      if (caught.range > 0) arrive(caught, caught.range < next.range ? flux * share : 0);
      if (next.body && share > 0 && events < 3) follow(next, heading, flux * share, events + 1, arrive);
    }
  }
  const expose = ({ point, pixel, cosine }, flux) => {
    const [x, y] = pixel.map(Math.floor);
    if (!isInAperture(point, scene.camera.blades) || x < 0 || y < 0 || x >= size.width || y >= size.height) return;
    radiance[y * size.width + x] += flux / (lens.area * cosine * lens.solidAngle(x, y));
  };

  // A coarse grid of rays finds those that come near the lens, and each of those is then divided finely.
  const [CELLS, PARTS] = [300, 14];
  for (const body of ['spheres', 'rings', 'plates'].flatMap((kind) => scene[kind] ?? [])) {
    const { center, radius } = ballAround(body);
    const axis = normalize(subtract(center, light.position));
    const step = (2 * Math.tan(Math.asin(radius / distance(center, light.position)))) / CELLS;
    const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))].map((side) => scale(side, step));
    const shoot = (x, y, area, arrive) => {
      const direction = normalize(addScaled(addScaled(axis, u, x - CELLS / 2), v, y - CELLS / 2));
      const hit = meet(scene, light.position, direction, NaN);
      if (hit.body === body) follow(hit, direction, light.intensity * area * dot(direction, axis) ** 3, 1, arrive);
    };
    for (let cell = 0; cell < CELLS ** 2; cell++) {
      const [x, y] = [cell % CELLS, Math.floor(cell / CELLS)];
      let isNear = false;
      shoot(x + 0.5, y + 0.5, 1, ({ point }) => {
        isNear ||= Math.hypot(...point) < 2.5;
      });
      for (let part = 0; isNear && part < PARTS ** 2; part++)
        shoot(
          x + ((part % PARTS) + 0.5) / PARTS,
          y + (Math.floor(part / PARTS) + 0.5) / PARTS,
          (step / PARTS) ** 2,
          expose,
        );
    }
  }
  return { at: (x, y) => Array(3).fill(radiance[y * size.width + x] ?? 0) };
}
