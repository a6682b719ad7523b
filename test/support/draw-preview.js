// Runs in a browser, from the sources: the canvas's pictures, without the frame loop that would choose among them.

import { ImageLibrary } from '../../src/environment/library.ts';
import { openGpu } from '../../src/render/device/gpu.ts';
import { pictureFormat } from '../../src/render/device/pipelines.ts';
import { Film } from '../../src/render/picture/film.ts';
import { keptFor } from '../../src/render/picture/kept.ts';
import { planOf } from '../../src/render/picture/plan.ts';
import { fullQuality, levelsOf } from '../../src/render/picture/quality.ts';
import { passesOf, run } from '../../src/render/picture/stage.ts';
import { drawStill, meanRadiance } from '../../src/render/picture/stills.ts';
import { summarize } from '../../src/render/world/summary.ts';
import { validateScene } from '../../src/scene/validate.ts';
import { unlimited } from './unlimited.js';

const nothing = () => {};

const isCheck = (stage) => stage.calls?.[0].passes.includes('convergence');

/**
 * Returns `draw(scene, wanted)`, which gives the canvas as a PNG URL, and the passes that drew it. `wanted` has a
 * `motion`, if the preview is to be split, and fields of the level or of its `split`. Without it, the picture is the
 * finished one. With 'every sample' it is that picture with no block stopped early.
 */
export async function openCanvas(size) {
  const gpu = await openGpu(console.error);
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgpu');
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
  context.configure({ device: gpu.device, format: pictureFormat(), usage });
  const images = new ImageLibrary({ working: () => ({ report: nothing, end: nothing }), warning: console.warn });
  let film;

  return async function draw(input, wanted) {
    const scene = validateScene(input);
    const map = scene.environment && (await images.map(scene.environment.image));
    const summary = summarize(scene, scene.display?.layer ?? 'all', map);
    const bounces = summary.bounces > 0;
    if (film?.hasBounces !== bounces) film = await Film.create(gpu.device, size, { bounces, use: 'canvas' });
    const { motion, ...fields } = typeof wanted === 'object' ? wanted : {};
    film.kept = keptFor(summary, film.kept);
    const request = { summary, size, use: 'canvas', motion, kept: film.kept };
    const isWanted = (level) =>
      Object.keys(fields).every((key) => Math.abs({ ...level.split, ...level }[key] - fields[key]) < 0.001);
    const quality = typeof wanted === 'object' ? levelsOf(request).find(isWanted) : fullQuality(request);
    if (!quality) throw new Error(`No preview has ${JSON.stringify(fields)}`);

    const stages = planOf(request, quality).filter((stage) => wanted !== 'every sample' || !isCheck(stage));
    const passes = await gpu.pipelines.compile(passesOf(stages), summary.features);
    const present = (screen, drawOn) => {
      Object.assign(canvas, screen);
      drawOn(context.getCurrentTexture());
    };
    if (!run(stages, { film, passes, present }, unlimited()).next().done)
      throw new Error('The picture was not drawn whole');
    const url = canvas.toDataURL();
    if (await film.hasOverflowed(summary)) throw new Error('The picture lost vertices');
    return { url, quality, passes: Object.keys(passes) };
  };
}

/** A capture's digest and mean, and how often it was drawn. Each path has `room` in the queue, if that is given. */
export async function captureWithRoom(input, size, samples, room) {
  const gpu = await openGpu(console.error);
  const summary = summarize(validateScene(input), 'all');
  const film = await Film.create(gpu.device, size, { bounces: summary.bounces > 0 });
  let attempts = 0;
  const plan = (request) => {
    attempts++;
    return planOf({ ...request, verticesPerPath: room ?? request.verticesPerPath }, fullQuality(request, samples));
  };
  await drawStill(gpu, film, { summary, use: 'capture' }, plan, {});
  const radiance = await meanRadiance(film, samples);
  const digest = [...new Uint32Array(await crypto.subtle.digest('SHA-256', radiance))].join();
  gpu.device.destroy();
  return { attempts, digest, mean: radiance.reduce((sum, value) => sum + value) / radiance.length };
}
