import { allRefractions } from '../src/library/refraction.ts';
import { scale } from '../src/optics/vector.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { linkPass } from '../src/render/device/shader.ts';
import type { Case } from './cases.ts';
import source from './glass_solver.wesl?raw';
import { type Kernel, runKernels } from './kernels.ts';
import { figure, type Row, times } from './timing.ts';

/** As in the kernel `race`. */
const ROUNDS = 4;
/**
 * The solver, then scans of so many intervals. A scan misses two roots that share an interval, as beside a fold.
 * 64 is the least power of two that misses none of these cases.
 */
const INTERVALS = [0, 64, 16];

/** The ordinary cases, with every second observer moved behind the ball, indices from 1.3 to 2.5, and 1 to 3 chords. */
const glassCases = (cases: Case[]): number[][] =>
  cases.map((ends, index) => [
    ...ends.source,
    Math.fround(1.3 + 1.2 * ((0.618034 * index) % 1)),
    ...scale(ends.observer, index % 2 ? -1 : 1),
    1 + (index % 3),
  ]);

export async function glassSolverRows(gpu: Gpu, ordinary: Case[], signal: AbortSignal): Promise<Row[]> {
  const cases = glassCases(ordinary);
  const each = (entryPoint: string): Kernel[] =>
    INTERVALS.map((count) => ({ entryPoint, constants: { INTERVALS: count } }));
  const shader = linkPass('glass_solver', [], source);
  const { outputs, ns } = await runKernels(gpu, shader, cases, { checks: each('check'), racers: each('race'), signal });
  const expected = cases.map((row) =>
    allRefractions(
      row.slice(0, 3),
      row.slice(4, 7),
      { center: [0, 0, 0], radius: 1 },
      { ior: row[3], reflections: row[7] - 1 },
    ),
  );
  const detail = (method: number): string => {
    let [missed, squares] = [0, 0];
    expected.forEach((paths, row) => {
      const [count, sines] = outputs[method].subarray(4 * row);
      missed += Math.abs(count - paths.length);
      if (count === paths.length) squares += paths.reduce((rest, path) => rest - Math.sin(path.incidence), sines) ** 2;
    });
    const total = expected.flat().length;
    const error = Math.sqrt(squares / total).toExponential(0);
    return `${figure(ns[method] / ROUNDS)} ns; RMS error ${error} in sin i, ${missed} of ${total} paths missed`;
  };
  const steps = cases
    .map((_, row) => outputs[0][4 * row + 2])
    .filter((count) => count > 0)
    .sort((a, b) => a - b);
  return [
    { measure: 'WGSL glass solver', result: '', detail: detail(0) },
    {
      measure: `… against a scan of ${INTERVALS[1]} intervals and bisection`,
      result: times(ns[1] / ns[0]),
      target: '≥ 8×, aim 20×',
      detail: detail(1),
    },
    { measure: `… of ${INTERVALS[2]} intervals, which misses more`, result: times(ns[2] / ns[0]), detail: detail(2) },
    {
      measure: '… Newton steps of its slowest case in a hundred',
      result: `${steps[Math.floor(0.99 * steps.length)]}`,
      target: '≤ 8, aim 4',
      detail: `${steps.at(-1)} at most. Finding the fold takes a few cheaper steps, once for all of a case’s paths.`,
    },
  ];
}
