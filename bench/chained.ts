// What the chained light adds to the time of a finished canvas.

import type { Gpu } from '../src/render/device/gpu.ts';
import { finish } from '../src/render/pacing/finish.ts';
import { Job } from '../src/render/pacing/job.ts';
import { CanvasPictures } from '../src/render/picture/canvas-pictures.ts';
import { sampleCost } from '../src/render/picture/cost.ts';
import { Film } from '../src/render/picture/film.ts';
import { fullQuality } from '../src/render/picture/quality.ts';
import { KINDS } from '../src/render/world/kinds.ts';
import { arrange, type World } from '../src/render/world/world.ts';
import { OPENING_SCENE } from '../src/scene/presets.ts';
import { builtInMap } from './environment.ts';
import { SMALL } from './frames.ts';
import { figure, type Row, race, times } from './timing.ts';

export async function chainedRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const whole = arrange(OPENING_SCENE, 'all', await builtInMap(OPENING_SCENE.environment?.image ?? ''));
  const without = { ...whole, hasPhotons: false, kinds: whole.kinds & ~KINDS.CHAINED_LIGHT };
  const film = await Film.create(gpu.device, SMALL, { use: 'canvas' });
  const finishing = (world: World) => async (): Promise<void> => {
    const quality = fullQuality({ summary: world, size: SMALL });
    const picture = new CanvasPictures(film).begin({ world, passes: await gpu.pipelines.passesFor(world) }, quality);
    const job = new Job((budget) => picture.draw(budget, quality.samples));
    await finish(job, gpu, { sample: sampleCost(world, SMALL), signal });
  };
  try {
    const [slow, quick] = await race([whole, without].map(finishing), 2, signal);
    const detail = `${figure(slow)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(quick)} ms`;
    const measure = 'Finished canvas of `opening` with the chained light, over without';
    return [{ measure, result: times(slow / quick), target: '≤ 1.3×, aim 1.1×', detail }];
  } finally {
    film.destroy();
  }
}
