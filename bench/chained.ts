// What the chained light adds to the time of a finished canvas.

import type { Gpu } from '../src/render/device/gpu.ts';
import { Film } from '../src/render/picture/film.ts';
import { planOf } from '../src/render/picture/plan.ts';
import { fullQuality } from '../src/render/picture/quality.ts';
import { drawStill } from '../src/render/picture/stills.ts';
import { KINDS } from '../src/render/world/kinds.ts';
import { type SceneSummary, summarize } from '../src/render/world/summary.ts';
import type { Size } from '../src/scene/camera.ts';
import { OPENING_SCENE } from '../src/scene/presets.ts';
import { builtInMap } from './environment.ts';
import { LARGE, SMALL } from './frames.ts';
import { figure, type Row, race, times } from './timing.ts';

async function chainedRow(gpu: Gpu, whole: SceneSummary, size: Size, signal: AbortSignal): Promise<Row> {
  const without = { ...whole, hasPhotons: false, kinds: whole.kinds & ~KINDS.CHAINED_LIGHT };
  const film = await Film.create(gpu.device, size, { use: 'canvas' });
  const finishing = (summary: SceneSummary) => (): Promise<void> =>
    drawStill(gpu, film, { summary, use: 'canvas' }, (request) => planOf(request, fullQuality(request)), { signal });
  try {
    const [slow, quick] = await race([whole, without].map(finishing), 2, signal);
    const detail = `${figure(slow)} ms at ${size.width}×${size.height}, over ${figure(quick)} ms`;
    const measure = 'Finished canvas of `opening` with the chained light, over without';
    return { measure, result: times(slow / quick), target: '≤ 1.3×, aim 1.1×', detail };
  } finally {
    film.destroy();
  }
}

/** A larger picture takes fewer photons for each pixel. */
export async function chainedRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const summary = summarize(OPENING_SCENE, 'all', await builtInMap(OPENING_SCENE.environment?.image ?? ''));
  return [await chainedRow(gpu, summary, SMALL, signal), await chainedRow(gpu, summary, LARGE, signal)];
}
