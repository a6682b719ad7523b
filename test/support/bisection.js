// Bisection on incidence = emission: the oracle for the closed forms.

import { addScaled, angleBetween, distance, normalize, reject, scale, subtract } from '../../src/optics/vector.ts';

/** The angle of the specular point from the source's direction, for ends `apart` radians apart. */
export function bisectAngle(apart, sourceClearance, observerClearance) {
  const incidence = (offset, clearance) => Math.atan2(Math.sin(offset), clearance - 2 * Math.sin(offset / 2) ** 2);
  let [low, high] = [0, apart];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (incidence(middle, sourceClearance) < incidence(apart - middle, observerClearance)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** A case with its expected values, in the shape of fixtures/spheres.json. */
export function withReference({ source, observer, center, radius, ...rest }) {
  const [u, v] = [source, observer].map((end) => normalize(subtract(end, center)));
  const [c, b] = [source, observer].map((end) => radius / distance(end, center));
  const apart = angleBetween(u, v);
  const margin = Math.acos(b) + Math.acos(c) - apart;
  const angle = bisectAngle(apart, 1 - c, 1 - b);
  const normal = addScaled(scale(u, Math.cos(angle)), normalize(reject(subtract(v, u), u)), Math.sin(angle));
  const condition = Math.max(1 / Math.cos(apart / 2), 1 / Math.sqrt(1 - Math.max(b, c)));
  return { ...rest, source, observer, center, radius, normal: margin > 0 ? normal : null, margin, condition };
}
