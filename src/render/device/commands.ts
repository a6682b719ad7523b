// The small jobs that every user of the device has.

export function submit(device: GPUDevice, label: string, encode: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder({ label });
  encode(encoder);
  device.queue.submit([encoder.finish()]);
}

/** A pipeline, with the number of each binding that its shader uses. */
export interface Pass<Pipeline = GPUComputePipeline | GPURenderPipeline> {
  pipeline: Pipeline;
  bindings: Record<string, number>;
}

/** Buffers, textures and samplers, by the names that the shaders give them. */
export type Resources = Record<string, GPUBuffer | GPUTextureView | GPUSampler>;

export function bindGroup(device: GPUDevice, { pipeline, bindings }: Pass, resources: Resources): GPUBindGroup {
  const entries = Object.entries(bindings).map(([name, binding]) => {
    const resource = resources[name];
    if (!resource) throw new Error(`The ${pipeline.label} shader uses "${name}", which nothing provides`);
    return { binding, resource: resource instanceof GPUBuffer ? { buffer: resource } : resource };
  });
  return device.createBindGroup({ label: pipeline.label, layout: pipeline.getBindGroupLayout(0), entries });
}

export function dispatch(
  encoder: GPUCommandEncoder,
  { pipeline }: Pass<GPUComputePipeline>,
  group: GPUBindGroup,
  workgroups: number,
): void {
  const pass = encoder.beginComputePass({ label: pipeline.label });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  pass.dispatchWorkgroups(workgroups);
  pass.end();
}

/** Copies from the GPU, by way of a buffer that is gone afterwards. */
export async function readBack(
  device: GPUDevice,
  size: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
): Promise<ArrayBuffer> {
  const staging = device.createBuffer({
    label: 'read back',
    size,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  try {
    submit(device, 'read back', (encoder) => copy(encoder, staging));
    await staging.mapAsync(GPUMapMode.READ);
    return staging.getMappedRange().slice(0);
  } finally {
    staging.destroy();
  }
}

export const readBuffer = (device: GPUDevice, buffer: GPUBuffer, size: number = buffer.size): Promise<ArrayBuffer> =>
  readBack(device, size, (encoder, staging) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, size));
