// The real renderer in Node, on a modelled device and a virtual clock.

import { openGpu } from '../../src/render/device/gpu.ts';
import { unlimited } from '../../src/render/pacing/job.ts';
import { Renderer } from '../../src/render/renderer.ts';
import { View } from '../../src/render/view.ts';
import { SceneStore } from '../../src/scene/store.ts';
import { validateScene } from '../../src/scene/validate.ts';
import { installDevice } from './device-model.js';
import { installClock } from './virtual-clock.js';

const nothing = () => {};
const rethrow = (error) => {
  throw error;
};
const EVENTS = { presenting: nothing, progress: nothing, compiling: nothing, warning: rethrow, failed: rethrow };
const total = (submits, key) => submits.reduce((sum, submit) => sum + submit[key], 0);

function install(settings) {
  const [clock, model] = [installClock(settings.hertz), installDevice(settings)];
  Object.assign(globalThis, {
    isSecureContext: true,
    devicePixelRatio: 1,
    matchMedia: () => ({ addEventListener: nothing }),
    ResizeObserver: class {
      observe() {}
    },
  });
  const [clientWidth, clientHeight] = settings.size ?? [1280, 720];
  const canvas = { clientWidth, clientHeight, getContext: () => model.contextFor(canvas) };
  return { clock, model, canvas };
}

/**
 * What the device can do, from pictures that are drawn whole, with no frame loop: the scale at which a sample
 * takes `sampleMs`, and then the times of previews at full, half and quarter width, and of the finished picture.
 */
export async function abilityOf(settings, scene) {
  const { clock, model, canvas } = install(settings);
  try {
    const view = new View(await openGpu(rethrow), canvas, { ...EVENTS, shown: nothing });
    view.allowRefining(false);
    view.show(validateScene(scene));
    await clock.run(2000);
    view.close();
    const subject = view.subject();
    const submitsFor = (width, samples) => {
      model.submits = [];
      const level = subject.levels.find((other) => other.width === width && other.samples === samples);
      subject.preview(unlimited(), level).next();
      return model.submits;
    };
    model.msPerWork = (2 * settings.sampleMs) / (total(submitsFor(1, 3), 'work') - total(submitsFor(1, 1), 'work'));
    const [quarter, half, full] = [0.25, 0.5, 1].map((width) => total(submitsFor(width, 1), 'ms'));
    subject.refine(unlimited()).next();
    return { msPerWork: model.msPerWork, full, half, quarter, finished: total(model.submits, 'ms') };
  } finally {
    clock.uninstall();
  }
}

/** Runs `script` on a page that has just been opened. */
export async function withPage(settings, scene, script) {
  const { clock, model, canvas } = install(settings);
  const store = new SceneStore(validateScene(scene));
  const compiling = [];
  const renderer = new Renderer(canvas, store, nothing, { ...EVENTS, compiling: (waiting) => compiling.push(waiting) });
  const inputs = [];

  /** Moves the light. The glare gets a new value too, by which the model tells which input a picture shows. */
  function nudge() {
    const tag = 1 + (2 * inputs.length + 1) / 2 ** 16;
    model.tags.add(tag);
    inputs.push({ time: clock.now(), tag });
    store.edit((draft) => {
      draft.lights[0].position[0] += 0.01 * Math.cos(clock.now() / 500);
      draft.display = { ...draft.display, glare: tag };
    });
  }

  /** From an input until the GPU has finished a picture of it, or of a later one. */
  const waitFor = ({ time, tag }) =>
    (model.pictures.find((picture) => picture.tag >= tag)?.time ?? Number.POSITIVE_INFINITY) - time;

  /** The clock stops just ahead of a frame, which is when browsers deliver the pointer's moves. */
  const toNextFrame = () =>
    clock.run(clock.nextFrame() - clock.now() + 1e-3).then(() => clock.run(clock.period - 2e-3));

  /** Resolves with what `promise` does, once the clock has run that far. */
  async function until(promise) {
    let over = false;
    const outcome = promise.finally(() => (over = true));
    outcome.catch(nothing);
    if (!(await clock.run(1e6, () => over))) throw new Error('It was still not done after 1000 s');
    return outcome;
  }

  const page = {
    ...{ clock, model, store, renderer, compiling, inputs, nudge, waitFor, toNextFrame, until },
    /** An input ahead of each frame. Returns when it began. */
    async drag(ms) {
      await toNextFrame();
      const start = clock.now();
      while (clock.now() < start + ms) {
        nudge();
        await clock.run(clock.period);
      }
      return start;
    },
    /** Waits for the finished picture, and returns when the GPU had drawn it. */
    async finished() {
      await until(renderer.shown(1));
      return model.pictures.at(-1).time;
    },
    /** What a person saw between two times. */
    seen(from, to) {
      const pictures = model.pictures.filter(({ time }) => time >= from && time < to);
      const widths = pictures.map(({ width }) => width / canvas.clientWidth);
      return {
        rate: (1000 * new Set(pictures.map(({ tag }) => tag)).size) / (to - from),
        width: widths.length > 0 ? Math.min(...widths) : 0,
        resizes: pictures.filter((_, n) => n > 0 && widths[n] !== widths[n - 1]).map(({ time }) => time),
        wait: Math.max(...inputs.filter(({ time }) => time >= from && time < to).map(waitFor)),
      };
    },
  };
  try {
    return await script(page);
  } finally {
    clock.uninstall();
  }
}
