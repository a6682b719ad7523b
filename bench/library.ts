// The library's other calls, in rows of the sphere's batch. The cases are GPS echoes seen from low orbit.

import { specularPoints } from '../src/library/batch.ts';
import { positionOf, WGS84 } from '../src/library/geodesy.ts';
import { specularPlaces } from '../src/library/planet.ts';
import { specularPoint } from '../src/library/sphere.ts';
import type { Vector } from '../src/optics/vector.ts';
import { type Row, race, times } from './timing.ts';

const ROWS = 2 ** 14;

export function echo(row: number): { source: Vector; observer: Vector; surfaceHeight: number } {
  const [latitude, longitude] = [50 * Math.sin(row), 0.37 * row];
  return {
    source: positionOf(WGS84, {
      latitude: latitude + 35 * Math.sin(1.7 * row),
      longitude: longitude + 40 * Math.sin(2.3 * row),
      height: 20_200_000,
    }),
    observer: positionOf(WGS84, { latitude, longitude, height: 520_000 }),
    surfaceHeight: 80 * Math.sin(0.1 * row),
  };
}

export async function libraryRows(): Promise<Row[]> {
  const echoes = Array.from({ length: ROWS }, (_, row) => echo(row));
  const sources = new Float64Array(echoes.flatMap(({ source }) => source));
  const observers = new Float64Array(echoes.flatMap(({ observer }) => observer));
  const surfaceHeight = Float64Array.from(echoes, (item) => item.surfaceHeight);
  const earth = { center: [0, 0, 0], radius: 6_371_000 };
  const [points, places] = [new Float64Array(3 * ROWS), new Float64Array(4 * ROWS)];
  const [batch, single, planet] = await race(
    [
      () => specularPoints(sources, observers, earth, points),
      () =>
        echoes.reduce((sum, { source, observer }) => sum + (specularPoint(source, observer, earth)?.incidence ?? 0), 0),
      () => specularPlaces(sources, observers, { surfaceHeight }, places),
    ],
    20,
  );
  const row = (measure: string, ms: number, target: string): Row => ({
    measure: `${measure}, over one row of \`specularPoints\``,
    result: times(ms / batch),
    target,
    detail: `${((1e6 * ms) / ROWS).toFixed()} ns, over ${((1e6 * batch) / ROWS).toFixed(1)} ns`,
  });
  return [
    row('One `specularPoint` call', single, '≤ 12×'),
    row('A row on WGS84 with a surface height', planet, '≤ 15×, aim 5×'),
  ];
}
