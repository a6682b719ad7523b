// A frame loop in Node, on a modelled device and a virtual clock. What it draws is an app: the real renderer, or a
// synthetic display. An app has `move('light' or 'camera')`, `shown(done)` and `display()`.

import { Renderer } from '../../src/render/renderer.ts';
import { Viewport } from '../../src/render/viewport.ts';
import { SceneStore } from '../../src/scene/store.ts';
import { validateScene } from '../../src/scene/validate.ts';
import { installDevice } from './device-model.js';
import { unlimited } from './unlimited.js';
import { installClock } from './virtual-clock.js';

const nothing = () => {};
const rethrow = (error) => {
  throw error;
};
const total = (submits, key) => submits.reduce((sum, submit) => sum + submit[key], 0);
const { drawable: drawableOfViewport } = Viewport.prototype;

/** The real renderer, as an app. A warning or a failure throws, unless `events` takes it. */
export const realRenderer =
  (scene, events) =>
  ({ canvas, spyOn }) => {
    let viewport;
    Viewport.prototype.drawable = function () {
      viewport = this;
      return spyOn(drawableOfViewport.call(this));
    };
    const store = new SceneStore(validateScene(scene));
    const renderer = new Renderer(canvas, store, nothing, {
      ...{ presenting: nothing, progress: nothing, compiling: nothing },
      ...{ warning: rethrow, failed: rethrow, halted: rethrow },
      ...events,
    });
    const move = (what) =>
      store.edit((draft) => {
        (what === 'light' ? draft.lights[0] : draft.camera).position[0] += 0.001;
      });
    return { store, renderer, move, shown: (done) => renderer.shown(done), display: () => viewport };
  };

/** Runs `script` on a page that has just been opened. `settings.storage` is a Map that stands for localStorage. */
export async function withPage(settings, createApp, script) {
  const [clock, model] = [installClock(settings.hertz), installDevice(settings)];
  const { size: [clientWidth, clientHeight] = [1280, 720], storage = new Map() } = settings;
  const localStorage = { getItem: (key) => storage.get(key) ?? null, setItem: (key, text) => storage.set(key, text) };
  Object.defineProperty(globalThis, 'localStorage', { value: localStorage, configurable: true });
  Object.assign(globalThis, {
    isSecureContext: true,
    devicePixelRatio: 1,
    matchMedia: () => ({ addEventListener: nothing }),
    ResizeObserver: class {
      observe() {}
    },
  });
  const canvas = { clientWidth, clientHeight, getContext: () => model.contextFor(canvas) };
  /** The time of each. */
  const inputs = [];

  /** Notes on each picture how many inputs it shows, and the level that it was drawn at, if it is a preview. */
  function spyOn(drawable) {
    const input = inputs.length;
    const noting = (method) => (budget, level) => {
      model.note = { input, level };
      return drawable[method](budget, level);
    };
    return drawable && Object.assign(Object.create(drawable), { preview: noting('preview'), refine: noting('refine') });
  }
  const app = await createApp({ canvas, spyOn });

  function nudge(what = 'light') {
    inputs.push(clock.now());
    app.move(what);
  }

  /** From an input until the GPU has finished a picture of it, or of a later one. */
  const waitFor = (index) =>
    (model.pictures.find(({ input }) => input > index)?.time ?? Number.POSITIVE_INFINITY) - inputs[index];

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
    ...{ ...app, clock, model, inputs, nudge, waitFor, toNextFrame, until },
    /** An input ahead of each frame. Returns when it began. */
    async drag(ms, what) {
      await toNextFrame();
      const start = clock.now();
      while (clock.now() < start + ms) {
        nudge(what);
        await clock.run(clock.period);
      }
      return start;
    },
    /** Waits for the finished picture, and returns when the GPU had drawn it. */
    async finished() {
      await until(app.shown(1));
      return model.pictures.at(-1).time;
    },
    /** What a person saw of a drag between two times. The width and the wait are medians. */
    seen(from, to) {
      const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
      const previews = model.pictures.filter(({ time, level }) => level && time >= from && time < to);
      const widths = previews.map(({ level }) => level.width);
      return {
        rate: (1000 * previews.length) / (to - from),
        resizes: previews.filter((_, n) => n > 0 && widths[n] !== widths[n - 1]).map(({ time }) => time),
        width: median(widths) ?? 0,
        wait: median(inputs.flatMap((time, index) => (time >= from && time < to ? waitFor(index) : []))),
      };
    },
  };
  try {
    return await script(page);
  } finally {
    clock.uninstall();
    Viewport.prototype.drawable = drawableOfViewport;
  }
}

/**
 * What the device can do, from pictures that are drawn whole, with no frame loop. It has the scale at which a preview
 * of one whole sample takes `sampleMs`, the time of the finished picture, and for a steady drag of the light and of the
 * camera the drawable's levels, each with its `ms` and `work`.
 */
export function abilityOf({ sampleMs, presentMs = 0, ...settings }, createApp) {
  const steady = { ...settings, hertz: 60, noise: 0, stallMs: 0, watchdogMs: undefined, storage: undefined };
  return withPage(steady, createApp, async (page) => {
    const { model } = page;
    const submitsOf = (steps) => {
      model.submits = [];
      if (!steps.next().done) throw new Error('The picture was not drawn whole');
      return model.submits;
    };
    // Each kind of drag may have shaders of its own to compile.
    for (const what of ['light', 'camera']) await page.drag(400, what);
    page.display().closed = true;
    let drawable;
    /** The second of two, since the first may have one-off costs. */
    const previewOf = (what, find) =>
      [0, 1].map(() => {
        page.nudge(what);
        drawable = page.display().drawable();
        return submitsOf(drawable.preview(unlimited(), drawable.levels.find(find)));
      })[1];
    const isWhole = ({ width, samples }) => width === 1 && samples === 1;

    model.msPerWork = sampleMs / total(previewOf('camera', isWhole), 'work');
    const first = total(previewOf('camera', isWhole), 'ms');
    const finished = first + total(submitsOf(drawable.refine(unlimited())), 'ms') + presentMs;
    const [light, camera] = ['light', 'camera'].map((what) => {
      previewOf(what, isWhole);
      return drawable.levels.map((level, index) => {
        const submits = previewOf(what, (_, at) => at === index);
        return { ...level, ms: total(submits, 'ms') + presentMs, work: total(submits, 'work') };
      });
    });
    return { msPerWork: model.msPerWork, finished, light, camera };
  });
}

/** As `withPage`, on a device whose speed is given by `sampleMs`. `script` also gets what the device can do. */
export async function onDevice(settings, createApp, script) {
  const ability = await abilityOf(settings, createApp);
  return withPage({ ...settings, msPerWork: ability.msPerWork }, createApp, (page) => script(page, ability));
}
