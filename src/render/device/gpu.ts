import { type Hardware, openDevice } from './device.ts';
import { createPipelines, type Pipelines } from './pipelines.ts';

/** A device that is ready to draw. When it is lost, all of this is made anew. */
export interface Gpu extends Hardware {
  pipelines: Pipelines;
  /** The milliseconds for each unit of picture/cost.ts: a guess, until the canvas has measured it. */
  pace: number;
  /** Multiplies the size of every piece of work. It is below 1 on a GPU that was lately lost. */
  pieceScale: number;
}

/** The first guess is the pace of a CPU adapter, since a first piece of work that is too small costs little. */
const FIRST_PACE = 1e-6;

export async function openGpu(onError: (message: string) => void, pieceScale = 1): Promise<Gpu> {
  const hardware = await openDevice();
  const { device } = hardware;
  device.addEventListener('uncapturederror', ({ error }) => {
    onError(
      `The GPU ${error instanceof GPUOutOfMemoryError ? 'ran out of memory' : 'reported an error'}: ${error.message}`,
    );
  });
  return { ...hardware, pace: FIRST_PACE, pieceScale, pipelines: createPipelines(device) };
}
