import { specularPoints } from '../src/library/batch.ts';
import { type Case, errorOf } from './cases.ts';
import { allRoots, type BatchSolver, newton, paperForm } from './rivals.ts';
import { type Row, race, times } from './timing.ts';

const ours: BatchSolver = (sources, observers, out) =>
  specularPoints(sources, observers, { center: [0, 0, 0], radius: 1 }, out);

export async function cpuRows(name: string, cases: Case[], signal?: AbortSignal): Promise<Row[]> {
  const sources = new Float64Array(cases.flatMap(({ source }) => source));
  const observers = new Float64Array(cases.flatMap(({ observer }) => observer));
  const solvers = [ours, newton, allRoots, paperForm];
  const outputs = solvers.map(() => new Float64Array(sources.length));
  const ms = await race(
    solvers.map((solver, index) => () => solver(sources, observers, outputs[index])),
    30,
    signal,
  );
  const row = (index: number, rival: string, target?: string): Row => ({
    measure: index === 0 ? `f64 specularPoints, ${name}` : `… against ${rival}`,
    result: index === 0 ? '' : times(ms[index] / ms[0]),
    target,
    detail: `${((1e6 * ms[index]) / cases.length).toFixed(1)} ns; ${errorOf(cases, outputs[index], 3, 2 ** -52)}`,
  });
  return [
    row(0, ''),
    row(1, 'Newton', '≥ 1×, aim 2×'),
    row(2, 'all roots, then choose', '≥ 4×, aim 10×'),
    row(3, 'the paper’s form, at unequal work: its error is 1000 or more times ours'),
  ];
}
