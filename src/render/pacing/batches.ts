// Cuts a stage's work into batches that the budget pays for.

import type { Budget, Steps } from './job.ts';

/** A GPU has so many lanes that fewer items than this would take it about as long. */
const SMALLEST_BATCH = 16_384;

/**
 * The fewest items that are worth a submit, where `most` would take too long. The floor gives way slowly, from a fifth
 * of that on: if a batch is slow because each of its items is, a smaller one is no quicker, and there are more of them.
 */
const fewestItems = (most: number): number => Math.min(SMALLEST_BATCH, Math.sqrt((SMALLEST_BATCH * most) / 5), most);

export interface Work {
  items: number;
  /** The cost of each item. */
  cost: number;
  /** A batch is a multiple of this many items, unless it is the last. */
  grain: number;
  /** No batch crosses a multiple of this many items. */
  slots?: number;
}

/** Calls `submit` with the first item and the length of each batch, until all items are done. */
export function* inBatches(budget: Budget, work: Work, submit: (first: number, count: number) => void): Steps {
  const { items, cost, grain, slots = items } = work;
  for (let first = 0; first < items; ) {
    if (budget.left <= 0) yield;
    const affordable = grain * Math.ceil(Math.max(budget.left / cost, fewestItems(budget.most / cost)) / grain);
    const count = Math.min(affordable, items - first, slots - (first % slots));
    budget.left -= count * cost;
    submit(first, count);
    first += count;
  }
}
