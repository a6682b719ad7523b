// What an environment image costs a sample.

import { ImageLibrary } from '../src/environment/library.ts';
import type { EnvironmentMap } from '../src/environment/prepare.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { summarize } from '../src/render/world/summary.ts';
import { DEFAULT_SCENE } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import { figure, type Row, times } from './timing.ts';

/** It has no sun, so both scenes have the same lights. */
const IMAGE = 'forest';

export async function builtInMap(image: string): Promise<EnvironmentMap> {
  const nothing = (): void => undefined;
  const map = await new ImageLibrary({ working: () => ({ report: nothing, end: nothing }), warning: nothing }).map(
    image,
  );
  if (!map) throw new Error(`The image "${image}" could not be fetched.`);
  return map;
}

export async function environmentRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const map = await builtInMap(IMAGE);
  const rows: Row[] = [];
  for (const bounces of [0, 1]) {
    const gradient: Scene = { ...DEFAULT_SCENE, display: { bounces } };
    const summaries = [
      summarize({ ...gradient, environment: { image: IMAGE } }, 'all', map),
      summarize(gradient, 'all'),
    ];
    const [slow, quick] = await frameTimes(
      gpu,
      summaries.map((summary) => [summary, SMALL]),
      4,
      signal,
      'sample',
    );
    rows.push({
      measure: `A sample of \`default\` under an image, over one under its gradient${bounces ? ', with a bounce' : ''}`,
      result: times(slow / quick),
      target: '≤ 1.3×',
      detail: `${figure(slow)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(quick)} ms`,
    });
  }
  return rows;
}
