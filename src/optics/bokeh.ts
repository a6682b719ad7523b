// The aperture of a thin lens, and the bokeh of a glint: that aperture under a linear map. A point of the lens is given
// in its radii, and `blades` is 0 for a round one. Twin of shaders/optics/bokeh.wesl.

import { clamp } from './vector.ts';

export type Point = [number, number];
/** Its two columns. */
export type LinearMap = [Point, Point];

/** The direction at this share of a turn from the top, where a polygon has a corner. */
const aroundAperture = (turn: number): Point => [Math.sin(2 * Math.PI * turn), Math.cos(2 * Math.PI * turn)];

/** Uniform numbers give a uniform point of the aperture. */
export function aperturePoint(area: number, turn: number, blades: number): Point {
  const edge = Math.floor(turn * blades);
  const [from, to] = (blades === 0 ? [turn, turn] : [edge / blades, (edge + 1) / blades]).map(aroundAperture);
  return from.map((start, axis) => Math.sqrt(area) * (start + (to[axis] - start) * (turn * blades - edge))) as Point;
}

const apothemOf = (blades: number): number => (blades === 0 ? 1 : Math.cos(Math.PI / blades));

/** The least half axis that a bokeh is drawn with, in widths of its edge. Sharp corners take more pixels to sum right. */
export const leastHalfAxis = (blades: number): number => apothemOf(blades) ** -2;

/** A map is the sum of a turn and a mirroring, each with a scale. These are their first columns. */
const similarities = ([[a, c], [b, d]]: LinearMap): LinearMap => [
  [(a + d) / 2, (c - b) / 2],
  [(a - d) / 2, (c + b) / 2],
];

/** The half axes of the ellipse that a map makes of the unit circle. The lesser is negative if the map mirrors it. */
export function halfAxes(map: LinearMap): Point {
  const [turn, mirror] = similarities(map).map((column) => Math.hypot(...column));
  return [turn + mirror, turn - mirror];
}

/** The same map, with each half axis made at least this long. */
export function widened(map: LinearMap, least: number): LinearMap {
  const [major, minor] = halfAxes(map).map((axis) => (axis < 0 ? -1 : 1) * Math.max(Math.abs(axis), least));
  const [turn, mirror] = similarities(map).map(([x, y], part) => {
    const scale = (major + (part === 0 ? minor : -minor)) / 2 / Math.hypot(x + 1e-9, y);
    return [scale * (x + 1e-9), scale * y];
  });
  return [
    [turn[0] + mirror[0], turn[1] + mirror[1]],
    [mirror[1] - turn[1], turn[0] - mirror[0]],
  ];
}

export const inverted = ([[a, c], [b, d]]: LinearMap): LinearMap =>
  [
    [d, -c],
    [-b, a],
  ].map((column) => column.map((value) => value / (a * d - b * c))) as LinearMap;

/**
 * The share of a glint's flux for each unit of area, at an offset from the middle of its bokeh. The first argument is
 * the inverse of the bokeh's map. The edge fades over the width `fade`, which is at most twice the least apothem.
 */
export function bokehDensity([[a, c], [b, d]]: LinearMap, [x, y]: Point, fade: number, blades: number): number {
  const [u, v] = [a * x + b * y, c * x + d * y];
  const turn = Math.atan2(u, v) / (2 * Math.PI);
  const [normalU, normalV] = aroundAperture(blades === 0 ? turn : (Math.floor(turn * blades) + 0.5) / blades);
  const [apothem, area] = [apothemOf(blades), blades === 0 ? Math.PI : (blades / 2) * Math.sin((2 * Math.PI) / blades)];
  const slope = Math.hypot(a * normalU + c * normalV, b * normalU + d * normalV);
  const coverage = clamp(0.5 + (apothem - u * normalU - v * normalV) / (fade * slope), 0, 1);
  // A faded edge adds more area outside than it takes within.
  const faded = area * (1 + (fade * Math.hypot(a, b, c, d)) ** 2 / (24 * apothem ** 2));
  return (coverage * Math.abs(a * d - b * c)) / faded;
}
