import { addScaled, cross, normalize, perpendicular, scale } from '../../src/optics/vector.ts';

/** A seeded source of numbers and directions (a Weyl sequence through an integer mixer). */
export function seeded(seed) {
  let state = seed >>> 0;
  const word = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let x = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return (x ^ (x >>> 15)) >>> 0;
  };
  const unit = () => (word() + word() / 2 ** 32) / 2 ** 32;
  const between = (low, high) => low + (high - low) * unit();
  /** A unit vector at `angle` from a unit axis. */
  const tilted = (axis, angle) => {
    const turn = between(0, 2 * Math.PI);
    const x = perpendicular(axis);
    const sideways = addScaled(scale(x, Math.cos(turn)), cross(axis, x), Math.sin(turn));
    return normalize(addScaled(scale(axis, Math.cos(angle)), sideways, Math.sin(angle)));
  };
  return {
    unit,
    between,
    tilted,
    logarithmic: (low, high) => low * (high / low) ** unit(),
    direction: () => tilted([0, 1, 0], Math.acos(between(-1, 1))),
    pick: (choices) => choices[Math.floor(unit() * choices.length)],
  };
}
