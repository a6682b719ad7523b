// Finished pictures of the current scene, as a PNG or as a clip.

import { checkCount, photograph } from '../render/picture/stills.ts';
import type { Renderer } from '../render/renderer.ts';
import type { Size } from '../scene/camera.ts';
import { MOTIONS, sceneInLoop } from '../scene/loops.ts';
import type { Scene } from '../scene/schema.ts';

/** Cinema 4K, either way up. */
const MOST_PIXELS = 4096 * 2160;
const [MOST_SECONDS, MOST_FPS] = [600, 120];

export interface ClipOptions extends Size {
  seconds: number;
  fps: number;
  motion: keyof typeof MOTIONS;
}

/** `report` gets the share that is done. Aborting `signal` makes the export throw. */
export interface Progress {
  signal?: AbortSignal;
  report?(done: number): void;
}

function checkSize(size: Size): void {
  checkCount('width', size?.width, 4096);
  checkCount('height', size.height, 4096);
  if (size.width * size.height > MOST_PIXELS) throw new RangeError('That is more pixels than 4096 × 2160, the limit.');
}

async function finishedPicture(
  renderer: Renderer,
  scene: Scene,
  { width, height }: Size,
  progress: Progress,
): Promise<OffscreenCanvas> {
  const { signal = new AbortController().signal, report = () => undefined } = progress;
  const map = await renderer.image.of(scene);
  const image = await renderer.use((gpu, lost) =>
    photograph(gpu, scene, { width, height }, AbortSignal.any([signal, lost]), report, map),
  );
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

export async function exportPng(renderer: Renderer, scene: Scene, size: Size, progress: Progress = {}): Promise<Blob> {
  checkSize(size);
  const picture = await renderer.reserved(() => finishedPicture(renderer, scene, size, progress));
  return picture.convertToBlob({ type: 'image/png' });
}

function framesOf(scene: Scene, { seconds, fps, motion }: ClipOptions): number {
  for (const [name, value, most] of [
    ['seconds', seconds, MOST_SECONDS],
    ['fps', fps, MOST_FPS],
  ] as const)
    if (!(typeof value === 'number' && value > 0 && value <= most))
      throw new RangeError(`${name} must be above 0 and at most ${most}, but is ${value}`);
  if (!Object.hasOwn(MOTIONS, motion)) throw new RangeError(`motion must be "orbit" or "lights", but is ${motion}`);
  if (motion === 'lights' && scene.lights.length === 0 && !scene.environment)
    throw new RangeError('The scene has no light to move. Choose the orbit.');
  if (Math.round(seconds * fps) < 2)
    throw new RangeError(`seconds × fps must be at least 2 frames, but is ${seconds * fps}`);
  return Math.round(seconds * fps);
}

export async function exportClip(
  renderer: Renderer,
  scene: Scene,
  options: ClipOptions,
  progress: Progress = {},
): Promise<Blob> {
  checkSize(options);
  const frames = framesOf(scene, options);
  const { encodeVideo } = await import('./video.ts');
  const frameAt = (frame: number): Promise<OffscreenCanvas> =>
    finishedPicture(renderer, sceneInLoop(scene, options.motion, frame / frames), options, {
      signal: progress.signal,
      report: (done) => progress.report?.((frame + done) / frames),
    });
  return renderer.reserved(() => encodeVideo(options, options.fps, frames, frameAt));
}
