import { angleBetween, length, scale } from '../src/optics/vector.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { linkPass } from '../src/render/device/shader.ts';
import type { Case } from './cases.ts';
import source from './four_roots.wesl?raw';
import { type Kernel, runKernels } from './kernels.ts';
import { figure, type Row, times } from './timing.ts';

const linked = linkPass('four_roots', [], source);

/** As in the kernels. */
const ROUNDS = 32;

/** The ordinary cases, with the observer brought inside the sphere, and every second source too. */
function insideCases(cases: Case[]): number[][] {
  return cases.map((ends, index) => {
    const inverted = (end: number[]): number[] => scale(end, 1 / length(end) ** 2);
    const [source, observer] = [index % 2 ? inverted(ends.source) : ends.source, inverted(ends.observer)];
    const [c, b, gamma] = [1 / length(source), 1 / length(observer), angleBetween(source, observer) / 2];
    const [p, q] = [(Math.abs(c - b) / 2) * Math.sin(gamma), ((c + b) / 2) * Math.cos(gamma)];
    return [...source, Math.fround(p), ...observer, Math.fround(q)];
  });
}

/** Each root's error is its residual in f64 over the slope there, in units of ε times its condition. */
function accuracyOf(cases: number[][], output: Float32Array): string {
  let [worst, miscounted] = [0, 0];
  cases.forEach(({ 3: p, 7: q }, row) => {
    const found = [0, 1, 2, 3].map((k) => [output[8 * row + k], output[8 * row + 4 + k]]).filter(([x]) => x < 2);
    miscounted += Number(found.length !== (Math.cbrt(p * p) + Math.cbrt(q * q) < 1 ? 4 : 2));
    for (const [x, y] of found) {
      const slope = Math.abs(x * x - y * y - q * x + p * y);
      worst = Math.max(worst, Math.abs(x * y - q * y - p * x) / Math.max(slope, 1 + p + q) / 2 ** -23);
    }
  });
  return `worst error ${worst.toFixed(1)} ε·condition, ${miscounted} miscounted`;
}

export async function fourRootRows(gpu: Gpu, ordinary: Case[], signal: AbortSignal): Promise<Row[]> {
  const cases = insideCases(ordinary);
  const shader = { ...linked, code: linked.code.replace('= alhazen_candidates(', '= chosen_candidates(') };
  const both = (entryPoint: string): Kernel[] => [0, 1].map((RIVAL) => ({ entryPoint, constants: { RIVAL } }));
  const racers = [...both('race_roots'), ...both('race_whole')];
  const { outputs, ns } = await runKernels(gpu, shader, cases, { checks: both('check'), racers, signal });
  const [roots, rivalRoots, whole, rivalWhole] = ns.map((time) => figure(time / ROUNDS));
  return [
    { measure: 'WGSL four-root solver', result: '', detail: `${roots} ns; ${accuracyOf(cases, outputs[0])}` },
    {
      measure: '… against bracketed Newton, the roots alone',
      result: times(ns[1] / ns[0]),
      target: '≥ 2×, aim 4×',
      detail: `${rivalRoots} ns; ${accuracyOf(cases, outputs[1])}`,
    },
    {
      measure: '… with the set-up that both share',
      result: times(ns[3] / ns[2]),
      detail: `${rivalWhole} ns against ${whole} ns, from two positions to the reflections`,
    },
  ];
}
