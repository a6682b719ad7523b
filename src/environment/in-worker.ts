// Runs the preparation of an image in a worker, and ends one that hangs.

import { ImageError, UnsupportedImage } from './errors.ts';
import type { EnvironmentMap, Progress } from './prepare.ts';
import type { Reply } from './worker.ts';

/** A worker that is silent for this long has hung. Seconds are counted one by one, so a sleeping computer adds none. */
const MOST_SILENT_SECONDS = 20;

/** A worker for each image, since ending it is the one sure way to stop a decoder and to get its memory back. */
export function prepareInWorker(file: Blob, report: (progress: Progress) => void): Promise<EnvironmentMap> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  let [silentSeconds, hasStarted] = [0, false];
  let watchdog: ReturnType<typeof setInterval>;
  return new Promise<EnvironmentMap>((resolve, reject) => {
    const fail = (what: string): void =>
      reject(new ImageError(`The decoder ${what}. The file may be damaged, or too large for this browser’s memory.`));
    watchdog = setInterval(() => {
      if (++silentSeconds >= MOST_SILENT_SECONDS)
        fail(`made no progress for ${silentSeconds} seconds, and was stopped`);
    }, 1000);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      [silentSeconds, hasStarted] = [0, true];
      if ('progress' in data) report(data.progress);
      else if ('map' in data) resolve(data.map);
      else reject(new (data.isUnsupported ? UnsupportedImage : ImageError)(data.error));
    };
    worker.onmessageerror = () => fail('crashed');
    worker.onerror = (event) => {
      event.preventDefault();
      if (hasStarted) fail('crashed');
      else reject(new ImageError('The decoder did not start. Check the connection, and try again.'));
    };
    worker.postMessage(file);
  }).finally(() => {
    clearInterval(watchdog);
    worker.terminate();
  });
}
