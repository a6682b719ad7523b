// What bounces cost, and what the closed form is worth to a path tracer.

import { distance, radians } from '../src/optics/vector.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { Film } from '../src/render/picture/film.ts';
import { planOf } from '../src/render/picture/plan.ts';
import { fullQuality } from '../src/render/picture/quality.ts';
import type { Request } from '../src/render/picture/request.ts';
import type { Stage } from '../src/render/picture/stage.ts';
import { drawStill, meanRadiance } from '../src/render/picture/stills.ts';
import { conventional, KINDS } from '../src/render/world/kinds.ts';
import { type SceneSummary, summarize } from '../src/render/world/summary.ts';
import { sphereField } from '../src/scene/presets/spheres.ts';
import { DEFAULT_SCENE } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import { ringLit } from './scenes.ts';
import { figure, moreThan, type Row, rms, times } from './timing.ts';

const bounced = (scene: Scene, bounces: number): Scene => ({ ...scene, display: { bounces } });

async function costRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const sampleTimes = (summaries: SceneSummary[]): Promise<number[]> =>
    frameTimes(
      gpu,
      summaries.map((summary) => [summary, SMALL]),
      4,
      signal,
      'sample',
    );
  const [plain, once] = await sampleTimes([0, 1].map((bounces) => summarize(bounced(DEFAULT_SCENE, bounces), 'all')));
  // The same bodies in both, since what a ray may meet has a cost of its own.
  const matte = (sphere: Scene['spheres'][number], index: number): Scene['spheres'][number] =>
    index < 4 ? sphere : { ...sphere, material: { type: 'matte', albedo: [0.5, 0.5, 0.5] } };
  const few = { ...ringLit(64, 2), spheres: sphereField(64).spheres.map(matte) };
  const [small, large] = await sampleTimes(
    [few, ringLit(64, 16)].map((scene) => summarize(bounced(scene, 1), 'indirect')),
  );
  return [
    {
      measure: 'A sample of `default` with one bounce, over one without',
      result: times(once / plain),
      target: '≤ 2.5×',
      detail: `${figure(once)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(plain)} ms`,
    },
    {
      measure: 'A bounce with 16 lights × 64 mirrors, over 2 × 4',
      result: times(large / small),
      detail: `${figure(large)} ms over ${figure(small)} ms, among 64 spheres`,
    },
  ];
}

const SIZE = { width: 32, height: 18 };
const GOAL = 0.02;
/** The rival gives up after this many times our time. */
const PATIENCE = 120;

/** A lamp 0.5° across shines only on a mirror ball, which lights the floor and a white ball. */
function spotlit(): Scene {
  const [position, target]: [number, number, number][] = [
    [-3, 0.4, 2],
    [0, 2.2, 0],
  ];
  const radius = distance(position, target) * Math.sin(radians(0.25));
  return {
    version: 1,
    camera: { position: [0, 3, 6], target: [0, 0.3, 0], fovY: 30 },
    floor: { height: 0, albedo: [0.7, 0.7, 0.7] },
    lights: [{ type: 'spot', position, target, radius, angle: 13, softness: 0.3, color: [1, 1, 1], intensity: 300 }],
    spheres: [
      { center: target, radius: 0.9, material: { type: 'mirror', reflectance: [0.95, 0.95, 0.95] } },
      { center: [0.6, 0.5, 0.4], radius: 0.5, material: { type: 'matte', albedo: [0.9, 0.9, 0.9] } },
    ],
    display: { bounces: 2 },
  };
}

/** The rival is the left side of Compare: the same passes, which then find the lamp in the mirror only by chance. */
async function convergenceRow(gpu: Gpu, signal: AbortSignal): Promise<Row> {
  const whole = summarize(spotlit(), 'all');
  const solved = whole.kinds & ~KINDS.LAMP_IMAGES;
  const unsolved = conventional(solved);
  const film = await Film.create(gpu.device, SIZE, { bounces: true });
  const render = async (samples: number, kinds: number, first = 0): Promise<{ ms: number; radiance: Float32Array }> => {
    const start = performance.now();
    const plan = (request: Request): Stage[] => [
      { clears: { sum: true, indirect_sum: true } },
      ...planOf(request, fullQuality(request, first + samples), first),
    ];
    await drawStill(gpu, film, { summary: { ...whole, kinds }, use: 'capture' }, plan, { signal });
    return { ms: performance.now() - start, radiance: await meanRadiance(film, samples) };
  };
  try {
    // From samples that neither uses.
    const reference = [...(await render(1024, solved, 2 ** 20)).radiance];
    const errorOf = (radiance: Float32Array): number =>
      rms(reference.map((value, k) => radiance[k] - value)) / rms(reference);
    let [samples, ours] = [4, await render(4, solved)];
    while (errorOf(ours.radiance) > GOAL) {
      samples = Math.ceil(1.3 * samples);
      ours = await render(samples, solved);
    }
    const trial = await render(4 * samples, unsolved);
    const rivalSamples = Math.ceil((4 * samples * Math.min(PATIENCE * ours.ms, 90_000)) / trial.ms);
    const rival = await render(rivalSamples, unsolved);
    const error = errorOf(rival.radiance);
    return {
      measure: 'Path tracing to 2% RMS without the closed form, over with it',
      result: error > GOAL ? moreThan(rival.ms / ours.ms) : `≤ ${times(rival.ms / ours.ms)}`,
      target: '≥ 100×, aim 1000×',
      detail: `${samples} samples in ${ours.ms.toFixed()} ms at ${SIZE.width}×${SIZE.height}; without, ${rivalSamples} in ${(rival.ms / 1000).toFixed(1)} s reach ${(100 * error).toFixed()}%`,
    };
  } finally {
    film.destroy();
  }
}

export async function bounceRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  return [...(await costRows(gpu, signal)), await convergenceRow(gpu, signal)];
}
