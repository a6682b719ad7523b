// Films, as the shaders take them.

import layout from '../../../shaders/materials/thin_film.wesl?layout';
import { fringeColor } from '../../optics/spectrum.ts';
import { smoothstep } from '../../optics/vector.ts';
import type { Film, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { bodiesOf } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';

const { FRINGE_ENTRIES, FRINGE_STEP } = layout.constants;

export const filmsOf = (scene: Scene): Film[] =>
  bodiesOf(scene).flatMap(({ body: { material } }) => (material.type === 'film' ? material : []));

/** The shaders' `ThinFilm`, for a body within this ball. */
export function filmFields(
  { ior, tint = [1, 1, 1], thickness, drainage = 0 }: Film,
  bounds: Ball,
  { camera }: Scene,
): Fields {
  const level = bounds.center[1] - bounds.radius - camera.position[1];
  return { tint, ior, thickness: thickness ?? -1, level, slope: (-drainage * (thickness ?? 0)) / (2 * bounds.radius) };
}

let fringes: Fields[] | undefined;

/** The shaders' `fringes`. What little is left of them at the table's end is faded out. */
export function fringeRecords(): Fields[] {
  fringes ??= Array.from({ length: FRINGE_ENTRIES }, (_, entry) => {
    const kept = 1 - smoothstep(0.9 * FRINGE_ENTRIES, FRINGE_ENTRIES - 2, entry);
    return { color: fringeColor(entry * FRINGE_STEP).map((value) => kept * value) };
  });
  return fringes;
}
