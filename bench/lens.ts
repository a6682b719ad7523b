// What the lens costs, and how long sampling the lens takes to draw a glint's bokeh.

import { specularPoint } from '../src/library/index.ts';
import { aperturePoint } from '../src/optics/bokeh.ts';
import { add, addScaled, scale } from '../src/optics/vector.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { bokehInterval } from '../src/render/picture/sampling.ts';
import { capture } from '../src/render/picture/stills.ts';
import { summarize } from '../src/render/world/summary.ts';
import { lensOf, project } from '../src/scene/camera.ts';
import { FAIRY_LIGHTS } from '../src/scene/presets/fairy-lights.ts';
import { SILVER } from '../src/scene/presets/props.ts';
import type { Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import { figure, type Row, race, times } from './timing.ts';

const TARGET = '≤ 1.3×, aim 1.1×';

const pinhole = (scene: Scene): Scene => ({ ...scene, camera: { ...scene.camera, aperture: 0 } });

const sampleTimes = (gpu: Gpu, scenes: Scene[], signal: AbortSignal): Promise<number[]> =>
  frameTimes(
    gpu,
    scenes.map((scene) => [summarize(scene, 'all'), SMALL]),
    4,
    signal,
    'sample',
  );

const LAMP: [number, number, number] = [-4, 4, 3];
const [APERTURE, FOCUS] = [0.8, 3];
const ONE_GLINT: Scene = {
  version: 1,
  camera: { position: [0, 0, 7], target: [0, 0, 0], fovY: 30, aperture: APERTURE, focus: FOCUS },
  lights: [{ type: 'point', position: LAMP, color: [1, 1, 1], intensity: 100 }],
  spheres: [{ center: [0, 0, 0], radius: 1, material: SILVER }],
};

/** The rival's picture: the exact glint from each of so many points of the lens, shared among four pixels. */
function sampledBokeh(samples: number): Float64Array {
  const [picture, lens] = [new Float64Array(SMALL.width * SMALL.height), lensOf(ONE_GLINT.camera, SMALL)];
  for (let n = 0; n < samples; n++) {
    const onLens = aperturePoint((n + 0.5) / samples, (0.6180339887 * n) % 1, 0);
    const eye = add(lens.position, scale([...onLens, 0], APERTURE / 2));
    const toGlint = addScaled(specularPoint(LAMP, eye, ONE_GLINT.spheres[0])?.point ?? eye, eye, -1);
    const [x, y] = (project(lens, addScaled(eye, toGlint, -FOCUS / toGlint[2])) ?? [0, 0]).map((place) => place - 0.5);
    for (const row of [Math.floor(y), Math.floor(y) + 1])
      for (const column of [Math.floor(x), Math.floor(x) + 1])
        picture[row * SMALL.width + column] += (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
  }
  return picture;
}

const sumOf = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);

/** Σ|a − b| of two pictures, each scaled to a sum of 1. */
function difference(a: Float64Array, b: Float64Array): number {
  const [ofA, ofB] = [sumOf(a), sumOf(b)];
  return sumOf(a.map((value, pixel) => Math.abs(value / ofA - b[pixel] / ofB)));
}

async function samplingRow(gpu: Gpu, signal: AbortSignal): Promise<Row> {
  const converged = sampledBokeh(2 ** 17);
  const { radiance } = await capture(gpu, ONE_GLINT, { ...SMALL, layer: 'glints', samples: 1 }, signal);
  const error = difference(
    converged.map((_, pixel) => radiance[3 * pixel]),
    converged,
  );
  let samples = 16;
  while (difference(sampledBokeh(samples), converged) > error) samples = Math.ceil(1.2 * samples);
  const [ours, theirs] = await sampleTimes(gpu, [ONE_GLINT, pinhole(ONE_GLINT)], signal);
  return {
    measure: 'Time for sampling the lens to draw a bokeh as cleanly as one sample of ours',
    result: times((samples * theirs) / ours),
    detail: `${samples} samples of ${figure(theirs)} ms, over ${figure(ours)} ms, to an error of ${figure(100 * error)}%`,
  };
}

/** Bokeh is drawn in only the first of every so many samples. */
async function meanSampleRow(gpu: Gpu, signal: AbortSignal): Promise<Row> {
  const samples = bokehInterval(summarize(FAIRY_LIGHTS, 'all'));
  const capturing = (scene: Scene) => async (): Promise<void> =>
    void (await capture(gpu, scene, { ...SMALL, samples }, signal));
  const [open, shut] = await race([FAIRY_LIGHTS, pinhole(FAIRY_LIGHTS)].map(capturing), 3, signal);
  const detail = `${figure(open)} ms for ${samples} samples, over ${figure(shut)} ms`;
  return { measure: '… and its mean sample', result: times(open / shut), target: TARGET, detail };
}

export async function lensRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const [open, shut] = await sampleTimes(gpu, [FAIRY_LIGHTS, pinhole(FAIRY_LIGHTS)], signal);
  const measure = 'First sample of `fairy-lights` with its lens, over without';
  const detail = `${figure(open)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(shut)} ms`;
  return [
    { measure, result: times(open / shut), target: TARGET, detail },
    await meanSampleRow(gpu, signal),
    await samplingRow(gpu, signal),
  ];
}
