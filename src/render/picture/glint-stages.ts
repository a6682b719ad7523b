// The stages that solve a sample's glints and draw them: as points, or behind a lens as bokeh.

import paths from '../../../shaders/glints/paths.wesl?layout';
import type { PassName } from '../device/pipelines.ts';
import { widestBlur } from '../world/detail.ts';
import type { SceneSummary } from '../world/summary.ts';
import { bokehCost, GLINT_COST, SPLAT_COST, TONE_MAP_COST } from './cost.ts';
import { GLINT_SLOTS, TILE_SIZE } from './film.ts';
import { hasGlints, type Part, pathsOf, sizeOf } from './part.ts';
import type { Request } from './request.ts';
import { bokehInterval, glintsVary } from './sampling.ts';
import { pixelsOf } from './size.ts';
import type { Stage } from './stage.ts';

const { LENS_POINTS } = paths.constants;

/** The cost of solving one path, and of listing or splatting its glint. */
export const glintCost = ({ hasLens }: SceneSummary): number =>
  (hasLens ? LENS_POINTS / 4 : 1) * GLINT_COST + SPLAT_COST;

function solversOf({ isProvisional }: Request, { glints }: SceneSummary, count: number): PassName[] {
  const later: PassName[] = [];
  if (count > glints.counts[1]) later.push('chain_glints');
  if (glints.hasConnections) later.push('connection_glints');
  return ['glints', ...(isProvisional ? [] : later)];
}

/** Each round solves its paths from every point of the lens, and then goes over the picture. */
function bokeh(request: Request, part: Part, count: number): Stage[] {
  const { summary } = part;
  const size = sizeOf(part);
  const covered = Math.min((2 * widestBlur(summary, size) + TILE_SIZE) ** 2 / pixelsOf(size), 1);
  return Array.from({ length: Math.ceil(count / GLINT_SLOTS) }, (_, round): Stage[] => {
    const length = Math.min(count - round * GLINT_SLOTS, GLINT_SLOTS);
    return [
      {
        uniforms: () => ({ bokeh_round: { words: Math.ceil(length / 32) } }),
        clears: { solved_bits: true, bokeh_bits: true },
      },
      {
        calls: [{ passes: [...solversOf(request, summary, count), 'fit_bokeh', 'splat'] }],
        from: LENS_POINTS * round * GLINT_SLOTS,
        items: LENS_POINTS * length,
        cost: glintCost(summary) / LENS_POINTS,
      },
      {
        calls: [{ passes: ['bokeh'] }],
        items: pathsOf(part),
        cost: 4 * TONE_MAP_COST + length * (0.5 + covered * bokehCost(summary)),
      },
    ];
  }).flat();
}

/** Solves the glints of one sample, unless they are those of the first, and adds them to the sums. */
export function glints(request: Request, part: Part, order: number, index: number): Stage[] {
  const { summary, forDisplay } = part;
  // A layer without glints still lists them in a capture, for which one sample is enough.
  if (!hasGlints(summary) && (forDisplay || index > 0)) return [];
  const items = summary.glints.counts[order];
  if (summary.hasLens) return index % bokehInterval(summary) === 0 ? bokeh(request, part, items) : [];
  if (index > 0 && items <= GLINT_SLOTS && !glintsVary(summary))
    return [{ calls: [{ passes: ['splat'] }], items, cost: SPLAT_COST }];
  const rounds = { slots: GLINT_SLOTS, clears: { solved_bits: true } } as const;
  return [
    { calls: [{ passes: [...solversOf(request, summary, items), 'splat'] }], items, cost: glintCost(summary), rounds },
  ];
}
