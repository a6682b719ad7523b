// A FeatureCollection (RFC 7946), with one feature a line.

import type { RowSolver } from '../row-solver.ts';
import type { Format, Output } from './format.ts';
import { outline, type Position } from './outline.ts';
import { positionsText } from './positions.ts';

/** What JSON can hold as a number. Leading zeros and over 15 digits are more likely in a name, and would be lost. */
const NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][-+]?\d\d?)?$/;

const polygonText = (ring: Position[]): string => `[[${positionsText([...ring, ring[0]])}]]`;

function geometryOf({ echo, zone }: RowSolver): string {
  if (!zone) return `{"type":"Point","coordinates":${positionsText([[echo.longitude, echo.latitude]])}}`;
  const polygons = outline(zone, echo.body, echo.height).map(polygonText);
  return polygons.length === 1
    ? `{"type":"Polygon","coordinates":${polygons[0]}}`
    : `{"type":"MultiPolygon","coordinates":[${polygons.join()}]}`;
}

/** A property needs a name of its own, so a blank or repeated heading gets its column's number. */
function namesOf(headings: string[], added: string[]): string[] {
  const names = headings.map((heading) => heading.trim());
  const taken = new Set([...names, ...added]);
  return names.map((name, index) => {
    if (name !== '' && names.indexOf(name) === index) return name;
    let numbered = `${name || 'column'}_${index + 1}`;
    while (taken.has(numbered)) numbered += '_';
    taken.add(numbered);
    return numbered;
  });
}

export function geojson({ headings, added, results, solver, numbers }: Output): Format {
  const keyOf = (name: string): string => `${JSON.stringify(name)}:`;
  const [keys, addedKeys] = [namesOf(headings, added).map(keyOf), added.map(keyOf)];

  const jsonOf = (cell = ''): string => {
    const text = cell.trim();
    if (text === '') return 'null';
    // With decimal commas, a point parts the thousands.
    const number = numbers.mark === ',' ? text.replace('.', ' ').replace(',', '.') : text;
    return NUMBER.test(number) ? number : JSON.stringify(text);
  };

  let before = '\n';
  const row = (cells: string[], status: string): string => {
    const solved = status === 'ok';
    const properties = keys.map((key, index) => key + jsonOf(cells[index]));
    for (const [index, result] of results.entries())
      properties.push(addedKeys[index] + (solved ? result.text(solver) : 'null'));
    properties.push(addedKeys[results.length] + JSON.stringify(status));
    if (!solved && cells.length > keys.length)
      properties.push(`"extra_cells":${JSON.stringify(cells.slice(keys.length))}`);
    const feature = `${before}{"type":"Feature","geometry":${solved ? geometryOf(solver) : 'null'},"properties":{${properties.join()}}}`;
    before = ',\n';
    return feature;
  };
  return { start: '{"type":"FeatureCollection","features":[', row, end: '\n]}\n' };
}
