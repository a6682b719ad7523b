// Cuts a pass over a picture into rectangles that the budget pays for.

import type { Budget, Steps } from './job.ts';

/** Tiles are whole blocks of this many pixels a side, as GPUs shade them. */
const BLOCK = 8;
/** A GPU has so many lanes that fewer pixels than this would take it about as long. */
const SMALLEST_TILE = 16_384;

/**
 * The fewest pixels that are worth a submit, where `most` would take too long. The floor gives way slowly, from a fifth
 * of that on: if a tile is slow because each of its pixels is, a smaller one is no quicker, and there are more of them.
 */
const fewestPixels = (most: number): number => Math.min(SMALLEST_TILE, Math.sqrt((SMALLEST_TILE * most) / 5), most);

export type Tile = Record<'x' | 'y' | 'width' | 'height', number>;

/**
 * Covers every pixel: in bands, or in parts of a band if one is too slow. Each pixel is charged `cost`. `draw` submits
 * a tile, and is told the share of the picture that is then done.
 */
export function* inTiles(
  budget: Budget,
  { width, height }: Pick<Tile, 'width' | 'height'>,
  cost: number,
  draw: (tile: Tile, done: number) => void,
): Steps {
  for (let x = 0, y = 0; y < height; ) {
    if (budget.left <= 0) yield;
    const pixels = Math.max(budget.left / cost, fewestPixels(budget.most / cost));
    const columns = Math.ceil(pixels / BLOCK ** 2) * BLOCK;
    const bands = x === 0 ? Math.ceil(columns / width) : 1;
    const tile = { x, y, width: Math.min(columns, width - x), height: Math.min(bands * BLOCK, height - y) };
    budget.left -= tile.width * tile.height * cost;
    x = (x + tile.width) % width;
    if (x === 0) y += tile.height;
    draw(tile, (y * width + x * tile.height) / (width * height));
  }
}
