// Compute kernels that read `ends` and write `results`, one invocation a case.

import { bindGroup, dispatch, readBuffer, submit } from '../src/render/device/commands.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { computePass } from '../src/render/device/pipelines.ts';
import type { Shader } from '../src/render/device/shader.ts';
import { calibrated, race } from './timing.ts';

export type Kernel = Omit<GPUProgrammableStage, 'module'>;

/**
 * Runs each of `checks` once and returns what it wrote, and races `racers` for the nanoseconds that each takes
 * for a case. A case is eight numbers, and there must be a multiple of 64 of them.
 */
export async function runKernels(
  { device }: Gpu,
  shader: Shader,
  cases: number[][],
  { checks, racers, signal }: { checks: Kernel[]; racers: Kernel[]; signal: AbortSignal },
): Promise<{ outputs: Float32Array[]; ns: number[] }> {
  const { STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
  const ends = device.createBuffer({ label: 'ends', size: 32 * cases.length, usage: STORAGE | COPY_DST });
  const results = device.createBuffer({ label: 'results', size: 32 * cases.length, usage: STORAGE | COPY_SRC });
  device.queue.writeBuffer(ends, 0, new Float32Array(cases.flat()));
  const prepare = async (kernel: Kernel): Promise<() => void> => {
    const pass = await computePass(device, shader, kernel);
    const group = bindGroup(device, pass, { ends, results });
    return () => submit(device, shader.label, (encoder) => dispatch(encoder, pass, group, cases.length / 64));
  };
  try {
    const [outputs, entrants] = [[] as Float32Array[], [] as Awaited<ReturnType<typeof calibrated>>[]];
    for (const kernel of checks) {
      (await prepare(kernel))();
      outputs.push(new Float32Array(await readBuffer(device, results)));
    }
    for (const kernel of racers) entrants.push(await calibrated(device, await prepare(kernel)));
    const ms = await race(
      entrants.map(({ job }) => job),
      16,
      signal,
    );
    return { outputs, ns: entrants.map(({ repeats }, index) => (1e6 * ms[index]) / (repeats * cases.length)) };
  } finally {
    ends.destroy();
    results.destroy();
  }
}
