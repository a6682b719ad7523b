// The frame loop against a made-up GPU and display, on a virtual clock.

import { FrameLoop } from '../../src/render/pacing/loop.ts';
import { emptyShare } from '../../src/render/picture/backdrop.ts';
import {
  BACKDROP_COST,
  costsOf,
  DEVELOP_COST,
  PATH_COST,
  pixelCost,
  STRETCH_COST,
} from '../../src/render/picture/cost.ts';
import { pathCount, roughened, surveyOf } from '../../src/render/world/survey.ts';

const CANVAS = { width: 1280, height: 720 };

/**
 * A scene, which takes `surprise` times as long as the cost model says. `fullFrame` is the units of one
 * sample at full size.
 */
export function sceneFor(scene, surprise = 1) {
  const exact = surveyOf(scene, 'all');
  const rough = roughened(exact);
  const costs = costsOf(exact, rough, CANVAS);
  return { exact, rough, costs, surprise, fullFrame: costs.trace + costs.glints.at(-1) + costs.develop };
}

/** `poll` is the period at which completion is reported, or 0 for at once. `phase` shifts it. */
export function simulate({ scene, frameMs, hertz, poll, timestamps, phase = 0 }) {
  const period = 1000 / hertz;
  const device = { msPerUnit: frameMs / scene.fullFrame, scene, pieces: [], pictures: [], inputs: [], mostInFlight: 0 };
  let [now, free, busy, inFlight, version] = [0, 0, 0, 0, 0];
  const events = [];
  const at = (time, action) => {
    events.push({ time, action });
    events.sort((a, b) => a.time - b.time);
  };
  const nextTick = (time, step, shift = 0) => shift + step * (Math.floor((time - shift) / step + 1e-9) + 1);

  /** Spends `units` in steps that are whole multiples of `grain`, as the passes do. */
  function* spend(budget, units, grain, surprise) {
    for (let left = units; left > 0; ) {
      if (budget.left <= 0) yield;
      const step = Math.min(grain * Math.ceil(budget.left / grain), left);
      const ms = step * device.msPerUnit * surprise;
      [left, budget.left, busy, free] = [left - step, budget.left - step, busy + ms, Math.max(free, now) + ms];
    }
  }

  const subject = () => {
    const [{ exact, rough, costs, surprise }, shownVersion] = [device.scene, version];
    const begin = (quality) => {
      const world = quality.sampledLights ? rough : exact;
      const pixels = (CANVAS.width * CANVAS.height) / quality.shrink ** 2;
      const empty = pixels * emptyShare(world, CANVAS);
      let gathered = 0;
      return {
        *show(budget, samples, done) {
          for (; gathered < samples; gathered++) {
            yield* spend(budget, pathCount(world, quality.order) * PATH_COST, 64 * PATH_COST, surprise);
            yield* spend(budget, empty * BACKDROP_COST, 64 * BACKDROP_COST, surprise);
            yield* spend(budget, (pixels - empty) * pixelCost(world), 64 * pixelCost(world), surprise);
          }
          const stretched = quality.shrink > 1 ? (CANVAS.width * CANVAS.height) / quality.canvasShrink ** 2 : 0;
          yield* spend(budget, pixels * DEVELOP_COST + stretched * STRETCH_COST, 1e6, 1);
          device.pictures.push({ ...quality, samples, done, version: shownVersion, frame: nextTick(free, period) });
        },
      };
    };
    return { costs, begin };
  };

  const stage = {
    now: () => now,
    requestFrame: (callback) => at(nextTick(now, period), () => callback(now)),
    subject,
    whenDone(callback) {
      const ms = busy;
      busy = 0;
      device.pieces.push({ time: now, ms });
      device.mostInFlight = Math.max(device.mostInFlight, ++inFlight);
      const end = Math.max(free, now);
      at(poll ? nextTick(end, poll, phase) : end + 0.3, () => {
        inFlight--;
        callback(timestamps ? ms : undefined);
      });
    },
    shortestFrame: 0,
  };
  const loop = new FrameLoop(stage, { msPerUnit: 1e-6, latency: poll || 0.3 });

  device.wait = (ms) => {
    const end = now + ms;
    while (events[0]?.time <= end) {
      const event = events.shift();
      now = event.time;
      event.action();
    }
    now = end;
  };
  device.change = () => {
    device.inputs.push({ time: now, version: ++version });
    loop.changed();
  };
  /** Returns whether it has stopped asking for frames. */
  device.settle = () => {
    device.wait(120_000);
    return events.length === 0;
  };

  /** One input just after each frame, which is the worst time. `meanwhile` is called half way. */
  device.drag = (ms, meanwhile) => {
    device.wait(nextTick(now, period) + 0.01 - now);
    const [first, frames] = [version + 1, Math.round(ms / period)];
    for (let frame = 0; frame < frames; frame++) {
      if (frame === frames >> 1) meanwhile?.();
      device.change();
      device.wait(period);
    }
    const released = now - period;
    device.wait(600);
    const pictures = device.pictures.filter((picture) => picture.version >= first);
    const previews = pictures.filter((picture, n) => pictures[n - 1]?.version !== picture.version);
    const waits = device.inputs
      .filter((input) => input.version >= first)
      .map((input) => pictures.find((picture) => picture.version >= input.version).frame - input.time);
    const levels = previews.map(({ shrink, samples }) => samples / shrink ** 2);
    const steps = levels.slice(1).flatMap((level, n) => Math.sign(level - levels[n]) || []);
    return {
      previews,
      shown: new Set(previews.map(({ frame }) => Math.round(frame / period))).size / frames,
      longestWait: Math.max(...waits),
      reversals: steps.filter((step, n) => n > 0 && step !== steps[n - 1]).length,
      finishedAfter: pictures.find(({ done }) => done === 1)?.frame - released,
    };
  };
  return device;
}
