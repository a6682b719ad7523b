// Finished pictures that are read back: radiance for scripts, and pixels for a PNG.

import layout from '../../shaders/world.wgsl?layout';
import type { Size } from '../scene/camera.ts';
import { LAYERS, type Layer, type Scene } from '../scene/schema.ts';
import { FLOOR, NOTHING } from './constants.ts';
import { readBack, readBuffer } from './device.ts';
import { Exposure, samplesFor } from './exposure.ts';
import { Film, pixelLimit } from './film.ts';
import type { Gpu } from './gpu.ts';
import { unpack } from './layout.ts';
import { LONG_PIECE_MS, Pacer } from './pacer.ts';
import { arrange, pathCount, type World } from './world.ts';

export interface CaptureOptions extends Size {
  layer?: Layer;
  /** By default, as many as the canvas takes. */
  samples?: number;
}

export interface CapturedGlint {
  light: number;
  /** In the order that the light meets them. The floor is −1. */
  spheres: number[];
  pixel: [number, number];
  irradiance: [number, number, number];
}

export interface Capture {
  /** Linear RGB, top row first, before exposure and tone mapping. */
  radiance: Float32Array;
  glints: CapturedGlint[];
}

function checkCount(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new RangeError(`${name} must be a whole number from 1 to ${most}, but is ${value}`);
}

function checkPictureSize(device: GPUDevice, size: Size): void {
  checkCount('width', size?.width, device.limits.maxTextureDimension2D);
  checkCount('height', size.height, device.limits.maxTextureDimension2D);
  checkCount('width × height', size.width * size.height, pixelLimit(device));
}

async function readGlints({ device, buffers }: Film, { scene, spheres }: World): Promise<CapturedGlint[]> {
  const { Glint } = layout.structs;
  const [, count] = new Uint32Array(await readBuffer(device, buffers.draw));
  const bytes = await readBuffer(device, buffers.glints, Math.max(count, 1) * Glint.size);
  const sceneIndex = spheres.map((sphere) => scene.spheres.indexOf(sphere));
  const glints = Array.from({ length: count }, (_, index) => {
    const mirrors = unpack(Glint, bytes, index, 'mirrors', 3).filter((id) => id !== NOTHING);
    return {
      light: unpack(Glint, bytes, index, 'light', 1)[0],
      spheres: mirrors.map((id) => (id === FLOOR ? -1 : sceneIndex[id])).reverse(),
      pixel: unpack(Glint, bytes, index, 'pixel', 2),
      irradiance: unpack(Glint, bytes, index, 'irradiance', 3),
    } as CapturedGlint;
  });
  // The GPU lists them as they finish.
  const rank = ({ spheres: path }: CapturedGlint): number => path.reduce((sum, index) => sum * NOTHING + index + 2, 0);
  return glints.sort((a, b) => a.light - b.light || rank(a) - rank(b));
}

export async function capture(gpu: Gpu, scene: Scene, options: CaptureOptions, signal?: AbortSignal): Promise<Capture> {
  const { device, pipelines, speed } = gpu;
  checkPictureSize(device, options);
  const { width, height, layer = 'all' } = options;
  if (!LAYERS.includes(layer)) throw new RangeError(`layer must be one of ${LAYERS.join(', ')}, but is ${layer}`);
  const world = arrange(scene, layer);
  const { samples = samplesFor(world) } = options;
  checkCount('samples', samples, 4096);

  const size = { width, height };
  const film = await Film.create(device, size, pathCount(world, world.maxOrder));
  try {
    const shot = { world, size, order: world.maxOrder, forDisplay: false };
    const exposure = new Exposure(film, pipelines, new Pacer(device, speed, LONG_PIECE_MS, signal), shot);
    while (exposure.samples < samples) await exposure.addSample();
    const sum = new Float32Array(await readBuffer(device, film.buffers.sum));
    return { radiance: sum.map((value) => value / samples), glints: await readGlints(film, world) };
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
): Promise<ImageData> {
  const { device, pipelines, speed } = gpu;
  checkPictureSize(device, size);
  const world = arrange(scene, scene.display?.layer ?? 'all');
  const samples = samplesFor(world);
  const film = await Film.create(device, size);
  try {
    const shot = { world, size, order: world.maxOrder, forDisplay: true };
    const exposure = new Exposure(film, pipelines, new Pacer(device, speed, LONG_PIECE_MS, signal), shot);
    exposure.onProgress = (done) => onProgress(done / samples);
    while (exposure.samples < samples) await exposure.addSample();
    await exposure.develop();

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
