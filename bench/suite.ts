// What the page's benchmark button runs. `npm run bench` presses that button, and adds more.

import type { Gpu } from '../src/render/device/gpu.ts';
import { bounceRows } from './bounces.ts';
import { ordinaryCases } from './cases.ts';
import { chainedRows } from './chained.ts';
import { cpuRows } from './cpu.ts';
import { environmentRows } from './environment.ts';
import { fourRootRows } from './four-roots.ts';
import { frameRows } from './frames.ts';
import { glassRows } from './glass.ts';
import { glassSolverRows } from './glass-solver.ts';
import { lensRows } from './lens.ts';
import { photonRows } from './photons.ts';
import { seaRows } from './seas.ts';
import { solverRows } from './solvers.ts';
import type { Row } from './timing.ts';

export { dragRows } from './drag.ts';

export async function* benchmark(gpu: Gpu, signal: AbortSignal): AsyncGenerator<Row> {
  const cases = ordinaryCases(2 ** 15);
  yield* await solverRows(gpu, cases, signal);
  yield* await fourRootRows(gpu, cases, signal);
  yield* await glassSolverRows(gpu, cases, signal);
  yield* await cpuRows('ordinary cases', cases, signal);
  yield* await frameRows(gpu, signal);
  yield* await chainedRows(gpu, signal);
  yield* await bounceRows(gpu, signal);
  yield* await environmentRows(gpu, signal);
  yield* await seaRows(gpu, signal);
  yield* await glassRows(gpu, signal);
  yield* await lensRows(gpu, signal);
  for (const preset of ['default', 'ring']) yield* await photonRows(gpu, preset, signal);
}
