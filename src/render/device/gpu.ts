import { Speed } from '../pacing/speed.ts';
import { type Hardware, openDevice } from './device.ts';
import { Pipelines } from './pipelines.ts';

/** A device that is ready to draw. When it is lost, all of this is made anew. */
export interface Gpu extends Hardware {
  pipelines: Pipelines;
  speed: Speed;
  /** Multiplies the size of every piece of work. It is below 1 on a GPU that was lately lost. */
  pieceScale: number;
}

export async function openGpu(onError: (message: string) => void, pieceScale = 1): Promise<Gpu> {
  const hardware = await openDevice();
  const { device } = hardware;
  device.addEventListener('uncapturederror', ({ error }) => {
    onError(
      `The GPU ${error instanceof GPUOutOfMemoryError ? 'ran out of memory' : 'reported an error'}: ${error.message}`,
    );
  });
  return { ...hardware, speed: new Speed(), pieceScale, pipelines: new Pipelines(device) };
}
