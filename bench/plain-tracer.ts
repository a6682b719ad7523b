// Times bench/plain_tracer.wgsl in a page.

import type { Page } from 'playwright-core';
import type { Size } from '../src/scene/camera.ts';
import type { Scene } from '../src/scene/schema.ts';
import code from './plain_tracer.wgsl?raw';

const MOST_SPHERES = 16;

/** The shader's `Scene`. It takes the first light, as a point. */
function uniformsOf({ camera, lights: [light], spheres }: Scene, { width, height }: Size): number[] {
  const padded = (values: number[]): number[] => Object.assign(new Array(4 * MOST_SPHERES).fill(0), values);
  const looks = spheres.flatMap(({ material }) => {
    if (material.type === 'glass') return [...(material.tint ?? [1, 1, 1]), material.ior];
    return [...(material.type === 'mirror' ? material.reflectance : [1, 0.8, 0.4]), 0];
  });
  return [
    ...[...camera.position, (2 * Math.tan((camera.fovY * Math.PI) / 360)) / height, ...camera.target, 0],
    ...[...(light.type === 'distant' ? light.direction : light.position), spheres.length, width, height, 0, 0],
    ...padded(spheres.flatMap(({ center, radius }) => [...center, radius])),
    ...padded(looks),
  ];
}

/** Runs in the page. */
async function bestFrameMs({ code, values, size }: { code: string; values: number[]; size: Size }): Promise<number> {
  const device = await ((await navigator.gpu.requestAdapter()) as GPUAdapter).requestDevice();
  const [module, format] = [device.createShaderModule({ code }), 'rgba16float' as const];
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const buffer = device.createBuffer({
    size: 4 * values.length,
    usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, new Float32Array(values));
  const texture = (extent: GPUExtent3D, usage: number): GPUTextureView =>
    device.createTexture({ size: extent, format, usage }).createView();
  const sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
  const entries = [{ buffer }, texture([1024, 512], GPUTextureUsage.TEXTURE_BINDING), sampler].map(
    (resource, binding) => ({ binding, resource }),
  );
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const view = texture(size, GPUTextureUsage.RENDER_ATTACHMENT);
  let best = Number.POSITIVE_INFINITY;
  for (let run = 0; run < 6; run++) {
    const [start, encoder] = [performance.now(), device.createCommandEncoder()];
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
    best = Math.min(best, performance.now() - start);
  }
  device.destroy();
  return best;
}

/** The best time of one frame of the plain tracer, in milliseconds. */
export const plainFrameMs = (page: Page, scene: Scene, size: Size): Promise<number> =>
  page.evaluate(bestFrameMs, { code, values: uniformsOf(scene, size), size });
