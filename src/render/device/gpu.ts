import type { Speed } from '../pacing/backlog.ts';
import { type Hardware, openDevice } from './device.ts';
import { createPipelines, type Pipelines } from './pipelines.ts';

/** A device that is ready to draw. When it is lost, all of this is made anew. */
export interface Gpu extends Hardware {
  pipelines: Pipelines;
  speed: Speed;
}

/** Starts from a CPU adapter's speed: a first piece that is too small costs nothing. */
async function initialSpeed({ queue }: GPUDevice): Promise<Speed> {
  const waits: number[] = [];
  for (let trial = 0; trial < 3; trial++) {
    const start = performance.now();
    queue.submit([]);
    await queue.onSubmittedWorkDone();
    waits.push(performance.now() - start);
  }
  // Where completion is polled, the first wait may end anywhere in the period.
  return { msPerUnit: 1e-6, latency: Math.min(...waits.slice(1)) };
}

export async function openGpu(onError: (message: string) => void): Promise<Gpu> {
  const hardware = await openDevice();
  const { device } = hardware;
  device.addEventListener('uncapturederror', ({ error }) => {
    onError(
      `The GPU ${error instanceof GPUOutOfMemoryError ? 'ran out of memory' : 'reported an error'}: ${error.message}`,
    );
  });
  const speed = await initialSpeed(device);
  return { ...hardware, speed, pipelines: createPipelines(device) };
}
