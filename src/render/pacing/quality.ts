// How good a picture a frame's time pays for.

/** A scene's costs on the whole canvas, in the units of picture/cost.ts. */
export interface Costs {
  /** For one sample. */
  trace: number;
  /** Likewise with only some of a crowd's light solved, if the scene is one. */
  sampledTrace?: number;
  /** Likewise, by the most reflections that a glint's path has. */
  glints: number[];
  develop: number;
  stretch: number;
  /** How many make the finished picture. */
  samples: number;
}

export interface Quality {
  /** The trace has this many times fewer pixels each way than the finished picture. */
  shrink: number;
  /** Likewise the canvas, at whose size glints and their glare are drawn. */
  canvasShrink: number;
  /** The most reflections that a glint's path has. */
  order: number;
  samples: number;
  /** Only some of a crowd's light is solved. */
  sampledLights: boolean;
}

const SHRINKS = Array.from({ length: 28 }, (_, step) => 2 ** (step / 4));
/** Odd, because samples after the first come in opposite pairs. More would not show in motion. */
const MOVING_SAMPLES = [9, 5, 3];
/** A quality is kept until it costs this many budgets, and a better one must have been affordable this long. */
const TOLERANCE = 1.15;
const PATIENCE_MS = 400;

export const fullQuality = ({ glints, samples }: Costs): Quality => ({
  shrink: 1,
  canvasShrink: 1,
  order: glints.length - 1,
  samples,
  sampledLights: false,
});

export function costOf(costs: Costs, { shrink, canvasShrink, order, samples, sampledLights }: Quality): number {
  const trace = sampledLights ? (costs.sampledTrace ?? Number.POSITIVE_INFINITY) : costs.trace;
  const traced = (samples * trace + costs.develop) / shrink ** 2;
  return traced + samples * costs.glints[order] + (shrink > 1 ? costs.stretch / canvasShrink ** 2 : 0);
}

/** Edges go first, then half the trace's size, then a crowd's exact light, then more size, and the canvas's last. */
function bestQuality(costs: Costs, budget: number): Quality {
  const fits = (quality: Quality): boolean => costOf(costs, quality) <= budget;
  const smooth = MOVING_SAMPLES.map((samples) => ({ ...fullQuality(costs), samples })).find(fits);
  if (smooth) return smooth;
  const order = Math.max(
    costs.glints.findLastIndex((cost) => cost <= budget / 3),
    1,
  );
  const sharpest = SHRINKS.find((shrink) => costs.stretch / shrink ** 2 <= budget / 5) ?? Number.POSITIVE_INFINITY;
  const ladder = (shrinks: number[], sampledLights: boolean): Quality[] =>
    shrinks.map((shrink) => ({ shrink, canvasShrink: Math.min(shrink, sharpest), order, samples: 1, sampledLights }));
  const steps = costs.sampledTrace
    ? [...ladder(SHRINKS.slice(0, 5), false), ...ladder(SHRINKS, true)]
    : ladder(SHRINKS, false);
  return steps.find(fits) ?? steps[steps.length - 1];
}

/** Chooses the quality of each frame of a drag. It gives way at once, but improves only when that will last. */
export class Governor {
  #held: Quality | undefined;
  #roomySince: number | undefined;

  choose(now: number, costs: Costs, budget: number): Quality {
    const held = this.#held;
    const cost = held && held.order < costs.glints.length ? costOf(costs, held) : Number.POSITIVE_INFINITY;
    const best = bestQuality(costs, budget);
    const roomy = costOf(costs, best) > cost;
    this.#roomySince = roomy ? (this.#roomySince ?? now) : undefined;
    const improves = roomy && (cost < budget / 3 || now - (this.#roomySince ?? now) >= PATIENCE_MS);
    if (held && !improves && cost <= TOLERANCE * budget) return held;
    this.#roomySince = undefined;
    this.#held = best;
    return best;
  }
}
