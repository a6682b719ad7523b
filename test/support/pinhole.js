// The camera as docs/scene-format.md defines it, written apart from the renderer's.

import { add, cross, dot, length, normalize, scale, subtract } from '../../src/optics/vector.ts';

export function pinhole({ position, target, fovY }, { width, height }) {
  const forward = normalize(subtract(target, position));
  const right = normalize(cross(forward, [0, 1, 0]));
  const down = cross(forward, right);
  const focal = height / 2 / Math.tan((fovY * Math.PI) / 360);
  const through = (x, y) => add(add(scale(forward, focal), scale(right, x - width / 2)), scale(down, y - height / 2));
  const solidAngle = (x, y) => focal / length(through(x + 0.5, y + 0.5)) ** 3;
  return {
    ray: (x, y) => normalize(through(x, y)),
    solidAngle,
    project(point) {
      const offset = subtract(point, position);
      const zoom = focal / dot(offset, forward);
      return [width / 2 + zoom * dot(offset, right), height / 2 + zoom * dot(offset, down)];
    },
    /** A capture's red radiance times solid angle, summed, and its centroid. */
    flux({ at }) {
      const sums = [0, 0, 0];
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const share = at(x, y)[0] && at(x, y)[0] * solidAngle(x, y);
          [sums[0], sums[1], sums[2]] = [sums[0] + share, sums[1] + share * (x + 0.5), sums[2] + share * (y + 0.5)];
        }
      }
      return { total: sums[0], centroid: [sums[1] / sums[0], sums[2] / sums[0]] };
    },
  };
}
