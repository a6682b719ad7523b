// Prepares one image, off the page's thread.

import { type EnvironmentMap, type Progress, prepare } from './prepare.ts';

export type Reply = { progress: Progress } | { map: EnvironmentMap } | { error: string };

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener('message', async ({ data: file }: MessageEvent<Blob>) => {
  try {
    const map = await prepare(file, (progress) => reply({ progress }));
    reply(
      { map },
      map.levels.map(({ texels }) => texels.buffer),
    );
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
