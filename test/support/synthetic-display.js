// A display for the frame loop alone, whose drawables do all that a Drawable may: their true costs differ from what they
// charge, by kind, by level and over the picture, and they have one-off costs. It draws on the modelled device.

import { inBatches } from '../../src/render/pacing/batches.ts';
import { FrameLoop } from '../../src/render/pacing/loop.ts';
import { Speed } from '../../src/render/pacing/speed.ts';
import { total } from './statistics.js';

const FILTER_COST = 40;
const KINDS = ['still', 'light', 'light, compiled', 'camera'];

/** What `syntheticDisplay` takes. */
export function randomTraits({ between, logarithmic, pick }) {
  return {
    /** What each traced pixel is charged. */
    traceCost: 1500,
    /** The true cost of what each kind charges, and of each of its levels besides. */
    kinds: Object.fromEntries(KINDS.map((kind) => [kind, logarithmic(Math.SQRT1_2, Math.SQRT2)])),
    levels: Array.from({ length: 20 }, () => logarithmic(0.87, 1.15)),
    /** The first preview of a kind, or of a larger level, costs this many more. */
    oneOff: pick([0, between(2, 6)]),
    /** Later samples really cost this share, in each fifth of the picture's height. */
    later: pick([[1], Array.from({ length: 5 }, () => logarithmic(0.05, 1)), [0.05, 0.05, 0.05, 1, 0.05]]),
    samples: pick([17, 17, 33]),
    /** The share of the traced pixels from one level to the next. */
    step: pick([1 / 2, 1 / 2, Math.SQRT1_2]),
  };
}

/** Returns an app, as modelled-page.js describes it. */
export const syntheticDisplay =
  (traits) =>
  async ({ canvas, spyOn }) => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const context = canvas.getContext('webgpu');
    const pipelineOf = (length) => device.createComputePipeline({ compute: { module: { code: ' '.repeat(length) } } });
    const [trace, filter] = [pipelineOf(2 ** 16), pipelineOf(2 ** 11)];
    const submit = (pipeline, invocations) => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.dispatchWorkgroups(invocations / 64);
      device.queue.submit([encoder.finish()]);
    };
    const sizeAt = (share) => ({
      width: Math.ceil(canvas.clientWidth * share),
      height: Math.ceil(canvas.clientHeight * share),
    });
    const pixelsAt = (share) => sizeAt(share).width * sizeAt(share).height;

    /** `factors` are the true cost's, from the top of the picture to the bottom. */
    function sample(budget, share, factors) {
      const items = pixelsAt(share);
      return inBatches(budget, { items, cost: traits.traceCost, grain: 64 }, (first, count) => {
        const overlap = (band) =>
          Math.min(first + count, ((band + 1) * items) / factors.length) -
          Math.max(first, (band * items) / factors.length);
        submit(trace, total(factors.map((factor, band) => factor * Math.max(overlap(band), 0))));
      });
    }
    function* present(budget, share) {
      yield* inBatches(budget, { items: pixelsAt(share), cost: FILTER_COST, grain: 64 }, (_, count) =>
        submit(filter, count),
      );
      context.getCurrentTexture();
      submit(filter, 0);
    }

    const smaller = Array.from({ length: 16 }, (_, n) => [Number(Math.sqrt(traits.step ** (n + 1)).toFixed(6)), 1]);
    const levels = [[1, 9], [1, 3], [1, 1], ...smaller].map(([width, samples]) => {
      return { width, samples, cost: pixelsAt(width) * (samples * traits.traceCost + FILTER_COST) };
    });
    let [kind, moves, prepared, version, finished] = ['still', 0, {}, 0, -1];
    let waiters = [];
    const onShown = (drawn, done) =>
      device.queue.onSubmittedWorkDone().then(() => {
        if (drawn !== version) return;
        finished = done;
        waiters = waiters.filter((waiter) => !waiter());
      });

    const display = {
      closed: false,
      requestFrame: (callback) => requestAnimationFrame(() => display.closed || callback()),
      fail(error) {
        throw error;
      },
      drawable() {
        const [drawn, ofKind] = [version, kind];
        let last;
        return spyOn({
          kind,
          levels,
          sampleCost: pixelsAt(1) * traits.traceCost,
          *preview(budget, level) {
            last = level;
            const isNew = ofKind !== 'still' && (prepared.kind !== ofKind || level.width > prepared.width);
            if (isNew) prepared = { kind: ofKind, width: level.width };
            const factor = traits.kinds[ofKind] * traits.levels[levels.indexOf(level)];
            for (let n = isNew ? -Math.round(traits.oneOff) : 0; n < level.samples; n++)
              yield* sample(budget, level.width, [factor]);
            yield* present(budget, level.width);
            onShown(drawn, 0);
          },
          *refine(budget) {
            for (let n = last.width === 1 ? last.samples : 0; n < traits.samples; n++) {
              yield* sample(budget, 1, n === 0 ? [0.5, 1, 1.5, 1] : traits.later);
              if (n % 8 === 0) yield* present(budget, 1);
            }
            onShown(drawn, 1);
          },
        });
      },
    };
    const loop = new FrameLoop(display, { device, speed: new Speed(), pieceScale: 1 });
    loop.changed();
    return {
      display: () => display,
      move(what) {
        kind = what === 'light' && ++moves > 20 ? 'light, compiled' : what;
        [version, finished] = [version + 1, -1];
        loop.changed();
      },
      shown: (done) =>
        new Promise((resolve) => {
          const waiter = () => finished >= done && !resolve();
          if (!waiter()) waiters.push(waiter);
        }),
    };
  };
