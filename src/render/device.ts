/** A failure of the GPU or the browser, in words for the person at the page. */
export class GpuFault extends Error {
  override name = 'GpuFault';
}

export interface Hardware {
  device: GPUDevice;
  adapterName: string;
}

export async function openDevice(): Promise<Hardware> {
  if (!isSecureContext) {
    throw new GpuFault(
      'This page came over plain HTTP, and browsers offer WebGPU only on secure pages. Open it with https://, or at localhost.',
    );
  }
  if (!navigator.gpu) {
    throw new GpuFault(
      'This browser has no WebGPU. Open the page in a current Chrome, Edge, Safari or Firefox. On Linux, WebGPU may first need switching on in the browser’s flags.',
    );
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    throw new GpuFault(
      'This browser has WebGPU, but found no graphics adapter that it may use. Switch on hardware acceleration in its settings, update the graphics driver, and restart the browser.',
    );
  }
  const device = await adapter.requestDevice({ label: 'alhazen' }).catch((error: Error) => {
    throw new GpuFault(`The graphics adapter gave no device (${error.message}). Restart the browser.`);
  });
  const { vendor, architecture, description } = adapter.info ?? {};
  return { device, adapterName: [vendor, architecture, description].filter(Boolean).join(' ') || 'unnamed adapter' };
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

export function submit(device: GPUDevice, label: string, encode: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder({ label });
  encode(encoder);
  device.queue.submit([encoder.finish()]);
}

export function dispatch(device: GPUDevice, pipeline: GPUComputePipeline, group: GPUBindGroup, count: number): void {
  submit(device, pipeline.label, (encoder) => {
    const pass = encoder.beginComputePass({ label: pipeline.label });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(count);
    pass.end();
  });
}

/** Buffers by binding number, for a pipeline with the automatic layout. */
export function bindGroup(
  device: GPUDevice,
  pipeline: GPUPipelineBase & GPUObjectBase,
  buffers: [number, GPUBuffer][],
): GPUBindGroup {
  return device.createBindGroup({
    label: pipeline.label,
    layout: pipeline.getBindGroupLayout(0),
    entries: buffers.map(([binding, buffer]) => ({ binding, resource: { buffer } })),
  });
}
