// Prepares one image, off the page's thread.

import { isOutOfMemory, OUT_OF_MEMORY, UnsupportedImage } from './errors.ts';
import { type EnvironmentMap, type Progress, prepare } from './prepare.ts';

export type Reply = { progress: Progress } | { map: EnvironmentMap } | { error: string; isUnsupported: boolean };

/** A decoder reports after each scan line, which is more often than a page can show. */
const REPORT_MS = 50;

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener('message', async ({ data: file }: MessageEvent<Blob>) => {
  let last = { stage: '', time: 0 };
  const report = (progress: Progress): void => {
    if (progress.stage === last.stage && performance.now() < last.time + REPORT_MS) return;
    last = { stage: progress.stage, time: performance.now() };
    reply({ progress });
  };
  try {
    const map = await prepare(file, report);
    reply(
      { map },
      map.levels.map(({ texels }) => texels.buffer),
    );
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    // A RangeError that gets this far is from an array that could not be made.
    const isMemory = error instanceof RangeError || isOutOfMemory(error);
    reply({ error: isMemory ? OUT_OF_MEMORY : message, isUnsupported: error instanceof UnsupportedImage });
  }
});
