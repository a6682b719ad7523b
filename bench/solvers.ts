import type { Gpu } from '../src/render/device/gpu.ts';
import { linkPass } from '../src/render/device/shader.ts';
import { type Case, errorOf } from './cases.ts';
import { type Kernel, runKernels } from './kernels.ts';
import source from './rivals.wesl?raw';
import { figure, type Row, times } from './timing.ts';

/** As in the kernel `race`. */
const ROUNDS = 64;
/** In the order of METHOD in rivals.wesl. */
const METHODS = [
  { measure: 'WGSL solver, ordinary cases' },
  { measure: '… against Newton', target: '≥ 1.4×, aim 2.5×' },
  { measure: '… against bisection on the law of reflection', target: '≥ 6×, aim 12×' },
  { measure: '… against bisection on the quartic' },
  { measure: '… against the paper’s form, at unequal work: its error is about 1000 times ours' },
];

export async function solverRows(gpu: Gpu, cases: Case[], signal: AbortSignal): Promise<Row[]> {
  const each = (entryPoint: string): Kernel[] => METHODS.map((_, METHOD) => ({ entryPoint, constants: { METHOD } }));
  const ends = cases.map(({ source, observer }) => [...source, 1, ...observer, 1]);
  const { outputs, ns } = await runKernels(gpu, linkPass('rivals', [], source), ends, {
    checks: each('check'),
    racers: each('race'),
    signal,
  });
  return METHODS.map((method, index) => ({
    ...method,
    result: index === 0 ? '' : times(ns[index] / ns[0]),
    detail: `${figure(ns[index] / ROUNDS)} ns; ${errorOf(cases, outputs[index], 4, 2 ** -23)}`,
  }));
}
