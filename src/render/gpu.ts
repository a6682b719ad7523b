import { type Hardware, openDevice } from './device.ts';
import { initialSpeed, type Speed } from './pacer.ts';
import { createPipelines, type Feature, type Pipelines } from './pipelines.ts';

/** A device that is ready to draw. When it is lost, all of this is made anew. */
export interface Gpu extends Hardware {
  pipelines: Pipelines;
  speed: Speed;
}

export async function openGpu(firstNeeds: Feature[], onError: (message: string) => void): Promise<Gpu> {
  const hardware = await openDevice();
  const { device } = hardware;
  device.addEventListener('uncapturederror', ({ error }) => {
    onError(
      `The GPU ${error instanceof GPUOutOfMemoryError ? 'ran out of memory' : 'reported an error'}: ${error.message}`,
    );
  });
  const speed = await initialSpeed(device);
  return { ...hardware, speed, pipelines: await createPipelines(device, firstNeeds) };
}
