// A frame is one sample for each pixel, from the upload to the tone-mapped picture.

import type { Gpu } from '../src/render/device/gpu.ts';
import { Job } from '../src/render/pacing/job.ts';
import { FIRST_SAMPLE } from '../src/render/pacing/speed.ts';
import { Film, needsOf } from '../src/render/picture/film.ts';
import { planOf } from '../src/render/picture/plan.ts';
import { fullQuality } from '../src/render/picture/quality.ts';
import type { Request } from '../src/render/picture/request.ts';
import { passesOf, run } from '../src/render/picture/stage.ts';
import { KINDS } from '../src/render/world/kinds.ts';
import { type SceneSummary, summarize } from '../src/render/world/summary.ts';
import type { Size } from '../src/scene/camera.ts';
import { RING } from '../src/scene/presets/caustics.ts';
import { sphereField } from '../src/scene/presets/spheres.ts';
import { DEFAULT_SCENE, PRESETS } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { ringLit, sphereForRing } from './scenes.ts';
import { calibrated, figure, type Row, race, times } from './timing.ts';

export const SMALL = { width: 320, height: 180 };
export const LARGE = { width: 640, height: 360 };
/** No submit is longer, for the watchdog's sake. */
const PIECE_MS = 200;

/** Milliseconds for a frame of each, or for its sample alone. */
export async function frameTimes(
  gpu: Gpu,
  frames: [SceneSummary, Size][],
  rounds: number,
  signal: AbortSignal,
  extent: 'frame' | 'sample' = 'frame',
): Promise<number[]> {
  const { device, pipelines, speed } = gpu;
  const films: Film[] = [];
  try {
    const entrants = [];
    for (const [summary, size] of frames) {
      const film = await Film.create(device, size, { ...needsOf(summary), use: 'png' });
      films.push(film);
      const request: Request = { summary, size, use: extent === 'frame' ? 'png' : 'capture' };
      const stages = planOf(request, { ...fullQuality(request, 1), photons: 0 });
      const passes = await pipelines.compile(passesOf(stages), summary.features);
      const draw = (): void => {
        const job = new Job((budget) => run(stages, { film, passes }, budget));
        while (!job.done) job.advance(PIECE_MS / speed.msOf(FIRST_SAMPLE));
      };
      entrants.push(await calibrated(device, draw));
    }
    const ms = await race(
      entrants.map(({ job }) => job),
      rounds,
      signal,
    );
    return entrants.map(({ repeats }, index) => ms[index] / repeats);
  } finally {
    for (const film of films) film.destroy();
    // The frame loop must not take these passes for its own.
    await gpu.device.queue.onSubmittedWorkDone();
  }
}

const withoutReflectedLight = (summary: SceneSummary): SceneSummary => ({
  ...summary,
  kinds: summary.kinds & ~KINDS.CONNECTED_LIGHT,
});

export async function frameRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const all = (scene: Scene): SceneSummary => summarize(scene, 'all');
  const comparisons: [string, string | undefined, [SceneSummary, Size], [SceneSummary, Size]][] = [
    [
      'Default frame with reflected light, over without',
      '≤ 2.5×, aim 1.5×',
      [all(DEFAULT_SCENE), LARGE],
      [withoutReflectedLight(all(DEFAULT_SCENE)), LARGE],
    ],
    ['Frame with one ring, over a sphere in its place', '≤ 2×', [all(RING), LARGE], [all(sphereForRing(RING)), LARGE]],
    ...['titan', 'dark-room'].map((name): (typeof comparisons)[number] => [
      `Frame of ${name}, over default`,
      '≤ 4×',
      [all(PRESETS.get(name)?.scene as Scene), SMALL],
      [all(DEFAULT_SCENE), SMALL],
    ]),
    ['Frame with 60 spheres, over 6', '≤ 12×, aim 5×', [all(sphereField(60)), LARGE], [all(sphereField(6)), LARGE]],
    ['Frame with 16 lights, over 2 (6 spheres)', undefined, [all(ringLit(6, 16)), SMALL], [all(ringLit(6, 2)), SMALL]],
    ['Default frame with 4 times the pixels', undefined, [all(DEFAULT_SCENE), LARGE], [all(DEFAULT_SCENE), SMALL]],
  ];
  const rows: Row[] = [];
  for (const [measure, target, over, under] of comparisons) {
    const [slow, quick] = await frameTimes(gpu, [over, under], 4, signal);
    rows.push({
      measure,
      target,
      result: times(slow / quick),
      detail: `${figure(slow)} ms at ${over[1].width}×${over[1].height}, over ${figure(quick)} ms`,
    });
  }
  return rows;
}
