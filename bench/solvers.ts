import { bindGroup, dispatch, readBuffer, submit } from '../src/render/device/commands.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { computePass } from '../src/render/device/pipelines.ts';
import { type Case, errorOf } from './cases.ts';
import rivals from './rivals.wgsl?linked';
import { calibrated, type Row, race, times } from './timing.ts';

/** As in the kernel `race`. */
const ROUNDS = 64;
/** In the order of METHOD in rivals.wgsl. */
const METHODS = [
  { measure: 'WGSL solver, ordinary cases' },
  { measure: '… against Newton', target: '≥ 1.5×, aim 2.5×' },
  { measure: '… against bisection on the law of reflection', target: '≥ 6×, aim 12×' },
  { measure: '… against bisection on the quartic' },
  { measure: '… against the paper’s form' },
];

/** The number of cases must be a multiple of 64. */
export async function solverRows({ device, speed }: Gpu, cases: Case[], signal: AbortSignal): Promise<Row[]> {
  const { STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
  const ends = device.createBuffer({ label: 'ends', size: 32 * cases.length, usage: STORAGE | COPY_DST });
  const normals = device.createBuffer({ label: 'normals', size: 16 * cases.length, usage: STORAGE | COPY_SRC });
  device.queue.writeBuffer(
    ends,
    0,
    new Float32Array(cases.flatMap(({ source, observer }) => [...source, 1, ...observer, 1])),
  );
  const kernel = async (METHOD: number, entryPoint: string): Promise<() => void> => {
    const pass = await computePass(device, rivals, { entryPoint, constants: { METHOD } });
    const group = bindGroup(device, pass, { ends, normals });
    return () => submit(device, 'rivals', (encoder) => dispatch(encoder, pass, group, cases.length / 64));
  };
  try {
    const entrants = [];
    for (const method of METHODS.keys()) {
      (await kernel(method, 'check'))();
      const error = errorOf(cases, new Float32Array(await readBuffer(device, normals)), 4, 2 ** -23);
      entrants.push({ error, ...(await calibrated(device, speed.latency, await kernel(method, 'race'))) });
    }
    const ms = await race(
      entrants.map(({ job }) => job),
      20,
      signal,
    );
    const ns = entrants.map(({ repeats }, index) => (1e6 * ms[index]) / (repeats * ROUNDS * cases.length));
    return entrants.map(({ error }, index) => ({
      ...METHODS[index],
      result: index === 0 ? '' : times(ns[index] / ns[0]),
      detail: `${ns[index].toPrecision(3)} ns; ${error}`,
    }));
  } finally {
    ends.destroy();
    normals.destroy();
  }
}
