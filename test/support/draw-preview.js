// Runs in a browser, from the sources: the canvas's pictures, without the frame loop that would choose among them.

import { ImageLibrary } from '../../src/environment/library.ts';
import { openGpu } from '../../src/render/device/gpu.ts';
import { pictureFormat } from '../../src/render/device/pipelines.ts';
import { unlimited } from '../../src/render/pacing/job.ts';
import { Accumulator } from '../../src/render/picture/accumulator.ts';
import { CanvasPictures } from '../../src/render/picture/canvas-pictures.ts';
import { Film } from '../../src/render/picture/film.ts';
import { fullQuality, levelsOf } from '../../src/render/picture/quality.ts';
import { summarize, withSampledPairs } from '../../src/render/world/summary.ts';
import { worldOf } from '../../src/render/world/world.ts';
import { validateScene } from '../../src/scene/validate.ts';

const nothing = () => {};

/**
 * Returns `draw(scene, wanted)`, which gives the canvas as a PNG URL. `wanted` has a `motion`, if the view and the light
 * are to be traced apart, and fields of the `Quality`. Without it, the picture is the finished one.
 * With 'every sample' it is that picture with no tile stopped early.
 */
export async function openCanvas(size) {
  const gpu = await openGpu(console.error);
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgpu');
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
  context.configure({ device: gpu.device, format: pictureFormat(), usage });
  const images = new ImageLibrary({ working: () => ({ report: nothing, end: nothing }), warning: console.warn });
  let pictures;

  return async function draw(input, wanted) {
    const scene = validateScene(input);
    const map = scene.environment && (await images.map(scene.environment.image));
    const summary = summarize(scene, scene.display?.layer ?? 'all', map);
    const bounces = summary.bounces > 0;
    if (pictures?.film.hasBounces !== bounces)
      pictures = new CanvasPictures(await Film.create(gpu.device, size, { bounces, use: 'canvas' }));
    const { motion, ...fields } = typeof wanted === 'object' ? wanted : {};
    const occasion = { summary, size, motion };
    const isWanted = (level) => Object.keys(fields).every((key) => Math.abs(level[key] - fields[key]) < 0.005);
    const quality = typeof wanted === 'object' ? levelsOf(occasion).find(isWanted) : fullQuality(occasion);
    if (!quality) throw new Error(`No preview has ${JSON.stringify(fields)}`);

    const world = worldOf(quality.sampledPairs ? withSampledPairs(summary) : summary);
    const passes = await gpu.pipelines.passesFor(summary);
    const dragPasses = motion && (await gpu.pipelines.dragPassesFor(summary));
    const [picture, budget] = [pictures.begin({ world, passes, dragPasses, motion }, quality), unlimited()];
    const drawWhole = (steps) => {
      if (!steps.next().done) throw new Error('The picture was not drawn whole');
    };
    drawWhole(picture.draw(budget, wanted === 'every sample' ? 1 : quality.samples));
    if (wanted === 'every sample') {
      const plain = new Accumulator(pictures.film, { world, passes, size, order: quality.order, forDisplay: true });
      drawWhole(plain.gather(budget, quality.samples));
      drawWhole(plain.develop(budget));
    }
    Object.assign(canvas, picture.size);
    picture.present(budget, context.getCurrentTexture());
    return { url: canvas.toDataURL(), quality };
  };
}
