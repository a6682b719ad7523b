// What waves cost, and how grainy Titan's haze is in the first sample.

import type { Gpu } from '../src/render/device/gpu.ts';
import { capture } from '../src/render/picture/stills.ts';
import { summarize } from '../src/render/world/summary.ts';
import { SUNSET } from '../src/scene/presets/seas.ts';
import { SHORE, TITAN } from '../src/scene/presets/titan.ts';
import type { Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import { figure, type Row, rms, times } from './timing.ts';

async function wavesRow(gpu: Gpu, signal: AbortSignal): Promise<Row> {
  const calm = structuredClone(SUNSET);
  delete calm.floor?.waves;
  const [wavy, smooth] = await frameTimes(
    gpu,
    [SUNSET, calm].map((scene) => [summarize(scene, 'all'), SMALL]),
    4,
    signal,
    'sample',
  );
  return {
    measure: 'A sample of `sunset` with its waves, over one without',
    result: times(wavy / smooth),
    target: '≤ 1.5×',
    detail: `${figure(wavy)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(smooth)} ms`,
  };
}

/** The 8-bit level of a grey, by the tone curve of shaders/film/display.wesl. */
function levelOf(exposed: number): number {
  const linear = Math.min((exposed * (2.51 * exposed + 0.03)) / (exposed * (2.43 * exposed + 0.59) + 0.14), 1);
  return 255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
}

/** Of the single-scattered light, which has no denoiser. The aliasing of edges counts too. */
async function grainRow(gpu: Gpu, name: string, scene: Scene, signal: AbortSignal, target?: string): Promise<Row> {
  const gain = 2 ** (scene.display?.exposure ?? 0);
  const levels = async (samples?: number): Promise<number[]> => {
    const { radiance } = await capture(gpu, { ...scene, display: {} }, { ...SMALL, samples }, signal);
    return Array.from(radiance, (value) => levelOf(gain * value));
  };
  const finished = await levels();
  const errorAt = async (samples: number): Promise<string> =>
    rms((await levels(samples)).map((level, k) => level - finished[k])).toFixed(1);
  return {
    measure: `One sample of \`${name}\`, against the finished picture`,
    result: `${await errorAt(1)} levels RMS`,
    target,
    detail: `${await errorAt(4)} at four samples; ${SMALL.width}×${SMALL.height}`,
  };
}

export const seaRows = async (gpu: Gpu, signal: AbortSignal): Promise<Row[]> => [
  await wavesRow(gpu, signal),
  await grainRow(gpu, 'titan', TITAN, signal, '≤ 4, aim 2'),
  await grainRow(gpu, 'shore', SHORE, signal),
];
