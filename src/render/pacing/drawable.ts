// All that the frame loop knows of what it draws. Costs are in the units of picture/cost.ts.

import type { Budget, Steps } from './job.ts';

/** One way to draw a preview. */
export interface Level {
  /** The cost of each preview in a steady drag. The first may take more, for work that later ones reuse. */
  cost: number;
  /** The share of the canvas's width at which the preview is sharp. It is 1 only for whole samples at full size. */
  width: number;
  samples: number;
}

/** A scene that is ready to be drawn. */
export interface Drawable<L extends Level = Level> {
  /** Drawables of one kind have comparable levels: a unit of cost takes them about the same time. */
  kind: string;
  /** The best first, with falling costs. Several may have the same width, and one has a width of exactly 0.5. */
  levels: L[];
  /** The cost of one whole sample at full size. */
  sampleCost: number;
  /** Draws one of `levels`, and puts it on the canvas. */
  preview(budget: Budget, level: L): Steps;
  /** Goes on from its last preview to the finished picture. */
  refine(budget: Budget): Steps;
}
