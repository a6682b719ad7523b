import layout from '../../../shaders/passes/probe.wesl?layout';
import type { AlhazenEnd, AlhazenReflection } from '../../optics/solver.ts';
import { bindGroup, dispatch, type Pass, readBuffer, submit } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import { pack } from '../device/layout.ts';

/** What the shader makes of one pair of ends. */
export async function probe(
  { device, pipelines }: Gpu,
  source: AlhazenEnd,
  observer: AlhazenEnd,
  usePaper: boolean,
): Promise<AlhazenReflection> {
  const pass = (await pipelines.compile(['probe'])).probe as Pass<GPUComputePipeline>;
  const { Probe } = layout.structs;
  const { UNIFORM, STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
  const input = device.createBuffer({ label: 'probe', size: Probe.size, usage: UNIFORM | COPY_DST });
  const output = device.createBuffer({ label: 'probe result', size: 16, usage: STORAGE | COPY_SRC });
  try {
    const fields = { source: { ...source }, observer: { ...observer }, use_paper: usePaper };
    device.queue.writeBuffer(input, 0, pack(Probe, [fields]));
    const group = bindGroup(device, pass, { probe: input, result: output });
    submit(device, 'probe', (encoder) => dispatch(encoder, pass, group, 1));
    const [x, y, z, visible] = new Float32Array(await readBuffer(device, output));
    return { normal: [x, y, z], visible: visible === 1 };
  } finally {
    input.destroy();
    output.destroy();
  }
}
