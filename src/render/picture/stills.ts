// Finished pictures that are read back: radiance for scripts, and pixels for a PNG.

import layout from '../../../shaders/glints/glint.wesl?layout';
import type { EnvironmentMap } from '../../environment/prepare.ts';
import type { Size } from '../../scene/camera.ts';
import { LAYERS, type Layer, type Scene } from '../../scene/schema.ts';
import { readBack, readBuffer } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import { unpack } from '../device/layout.ts';
import { finish } from '../pacing/finish.ts';
import { Job } from '../pacing/job.ts';
import { FLOOR, NOTHING } from '../world/buffers.ts';
import { type SceneSummary, summarize } from '../world/summary.ts';
import { Film, needsOf, pixelLimit } from './film.ts';
import { planOf } from './plan.ts';
import { fullQuality, sampleCost } from './quality.ts';
import type { Request } from './request.ts';
import { bokehSamples, samplesFor } from './sampling.ts';
import { costOf, passesOf, run, type Stage } from './stage.ts';

export interface CaptureOptions extends Size {
  layer?: Layer;
  /** The default is as many samples as the canvas takes. */
  samples?: number;
}

export interface CapturedGlint {
  light: number;
  /** The bodies, in the order that the light meets them: 'spheres[2]', 'rings[0]', 'floor'. */
  mirrors: string[];
  /** The indices of the bodies that are spheres. The floor is −1. */
  spheres: number[];
  /** The number of chords through a glass ball, or 0. */
  chords: number;
  pixel: [number, number];
  irradiance: [number, number, number];
}

export interface Capture {
  /** Linear RGB, top row first, before exposure and tone mapping. */
  radiance: Float32Array;
  glints: CapturedGlint[];
}

export function checkCount(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new RangeError(`${name} must be a whole number from 1 to ${most}, but is ${value}`);
}

function checkPictureSize(device: GPUDevice, size: Size): void {
  checkCount('width', size?.width, device.limits.maxTextureDimension2D);
  checkCount('height', size.height, device.limits.maxTextureDimension2D);
  checkCount('width × height', size.width * size.height, pixelLimit(device));
}

async function readGlints({ device, buffers }: Film, { bodies }: SceneSummary): Promise<CapturedGlint[]> {
  const { Glint } = layout.structs;
  const [, count] = new Uint32Array(await readBuffer(device, buffers.draw));
  const bytes = await readBuffer(device, buffers.listed, Math.max(count, 1) * Glint.size);
  const glints = Array.from({ length: count }, (_, index) => {
    const ids = unpack(Glint, bytes, index, 'bodies', 3)
      .filter((id) => id !== NOTHING)
      .reverse();
    return {
      light: unpack(Glint, bytes, index, 'light', 1)[0],
      mirrors: ids.map((id) => (id === FLOOR ? 'floor' : `${bodies[id].kind}[${bodies[id].index}]`)),
      spheres: ids.flatMap((id) => (id === FLOOR ? -1 : bodies[id].kind === 'spheres' ? bodies[id].index : [])),
      chords: unpack(Glint, bytes, index, 'chords', 1)[0],
      pixel: unpack(Glint, bytes, index, 'pixel', 2),
      irradiance: unpack(Glint, bytes, index, 'irradiance', 3),
    } as CapturedGlint;
  });
  const rank = ({ spheres: path }: CapturedGlint): number => path.reduce((sum, index) => sum * NOTHING + index + 2, 0);
  return glints.sort((a, b) => a.light - b.light || rank(a) - rank(b));
}

/** All the light together, without the filters. */
export async function meanRadiance(film: Film, samples: number, ofBokeh = 1): Promise<Float32Array> {
  const read = async (name: string): Promise<Float32Array | undefined> =>
    film.buffers[name] && new Float32Array(await readBuffer(film.device, film.buffers[name]));
  const [sum, bounced, bokeh] = [await read('sum'), await read('indirect_sum'), await read('bokeh_sum')];
  return (sum as Float32Array).map(
    (value, index) => (value + (bounced?.[index] ?? 0)) / samples + (bokeh?.[index] ?? 0) / ofBokeh,
  );
}

export interface StillOptions {
  signal?: AbortSignal;
  /** Gets the share that is done. */
  onProgress?(done: number): void;
}

/** Draws the stages that `plan` gives for a request, and resolves when the GPU has done them with no vertex lost. */
export async function drawStill(
  gpu: Gpu,
  film: Film,
  { summary, use }: Pick<Request, 'summary' | 'use'>,
  plan: (request: Request) => Stage[],
  { signal, onProgress }: StillOptions,
): Promise<void> {
  do {
    const request = { summary, use, size: film.size, verticesPerPath: film.verticesPerPath(summary) };
    const stages = plan(request);
    const [passes, cost] = [await gpu.pipelines.compile(passesOf(stages), summary.features), costOf(stages)];
    const job = new Job((budget) => run(stages, { film, passes }, budget));
    const [sample, isEven] = [sampleCost(request), use === 'capture'];
    await finish(job, gpu, { sample, isEven, signal, onProgress: (spent) => onProgress?.(spent / cost) });
  } while (await film.hasOverflowed(summary));
}

export async function capture(
  gpu: Gpu,
  scene: Scene,
  options: CaptureOptions,
  signal?: AbortSignal,
  map?: EnvironmentMap,
): Promise<Capture> {
  const { device } = gpu;
  checkPictureSize(device, options);
  const { width, height, layer = 'all' } = options;
  if (!LAYERS.includes(layer)) throw new RangeError(`layer must be one of ${LAYERS.join(', ')}, but is ${layer}`);
  const summary = summarize(scene, layer, map);
  const { samples = samplesFor(summary) } = options;
  checkCount('samples', samples, 4096);

  const glintCapacity = summary.glints.counts[summary.maxOrder];
  const film = await Film.create(device, { width, height }, { ...needsOf(summary), glintCapacity });
  try {
    const plan = (request: Request): Stage[] => planOf(request, fullQuality(request, samples));
    await drawStill(gpu, film, { summary, use: 'capture' }, plan, { signal });
    return {
      radiance: await meanRadiance(film, samples, bokehSamples(summary, samples - 1)),
      glints: await readGlints(film, summary),
    };
  } finally {
    film.destroy();
  }
}

/** The picture as the canvas would finish it. `onProgress` gets the share that is done. */
export async function photograph(
  gpu: Gpu,
  scene: Scene,
  size: Size,
  signal: AbortSignal,
  onProgress: (done: number) => void,
  map?: EnvironmentMap,
): Promise<ImageData> {
  const { device } = gpu;
  checkPictureSize(device, size);
  const summary = summarize(scene, scene.display?.layer ?? 'all', map);
  const film = await Film.create(device, size, { ...needsOf(summary), use: 'png' });
  try {
    const plan = (request: Request): Stage[] => planOf(request, fullQuality(request));
    await drawStill(gpu, film, { summary, use: 'png' }, plan, { signal, onProgress });

    // WebGPU copies rows in multiples of 256 bytes.
    const { width, height } = size;
    const bytesPerRow = Math.ceil(width / 64) * 256;
    const padded = await readBack(device, bytesPerRow * height, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture: film.picture }, { buffer, bytesPerRow }, [width, height]),
    );
    const image = new ImageData(width, height);
    for (let y = 0; y < height; y++) image.data.set(new Uint8Array(padded, y * bytesPerRow, 4 * width), 4 * width * y);
    if (film.picture.format === 'bgra8unorm') {
      const { data } = image;
      for (let red = 0; red < data.length; red += 4) [data[red], data[red + 2]] = [data[red + 2], data[red]];
    }
    return image;
  } finally {
    film.destroy();
  }
}
