// Runs in a browser, from the sources.

import { openGpu } from '../../src/render/device/gpu.ts';
import { unlimited } from '../../src/render/pacing/job.ts';
import { View } from '../../src/render/view.ts';
import { validateScene } from '../../src/scene/validate.ts';

/**
 * The canvas as PNG URLs: each of the previews that `wanted` describes, and then the finished picture.
 * It throws if the frame loop has no such preview.
 */
export async function drawPreviews(scene, { width, height }, wanted) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = `width: ${width}px; height: ${height}px`;
  const gpu = await openGpu(console.error);
  const view = await new Promise((resolve, failed) => {
    const nothing = () => {};
    const events = {
      shown: () => resolve(made),
      failed,
      warning: console.warn,
      presenting: nothing,
      compiling: nothing,
    };
    const made = new View(gpu, canvas, events);
    made.allowRefining(false);
    made.show(validateScene(scene));
  });
  view.close();
  const subject = view.subject();
  const levels = wanted.map((fields) => {
    const level = subject.levels.find((quality) => Object.keys(fields).every((key) => quality[key] === fields[key]));
    if (!level) throw new Error(`No preview has ${JSON.stringify(fields)}`);
    return level;
  });
  const drawn = (steps) => {
    if (!steps.next().done) throw new Error('The picture was not drawn whole');
    return canvas.toDataURL();
  };
  const urls = levels.map((level) => drawn(subject.preview(unlimited(), level)));
  urls.push(drawn(subject.refine(unlimited())));
  await gpu.device.queue.onSubmittedWorkDone();
  gpu.device.destroy();
  return urls;
}
