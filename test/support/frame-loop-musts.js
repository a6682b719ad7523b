// What the frame loop must do on any device. Each check returns what went wrong, in words.

import { abilityOf, onDevice } from './modelled-page.js';

/** A device is held only to what it could do with a third to spare. */
const SPARE = 4 / 3;
const [SMOOTH_MS, SHARP_MS] = [1000 / 30, 1000 / 12];
/** A drag has this long to find its size, and is then watched for this long. */
const [SETTLING_MS, WATCHED_MS] = [2000, 2500];
export const LONGEST_SUBMIT_MS = 150;

/** The least width, and the longest time for a frame, that a drag with these timed levels must keep. */
export function dueOf(levels, period) {
  const widthWithin = (ms) => levels.find((level) => level.ms * SPARE <= ms)?.width ?? 0;
  if (widthWithin(period) === 1) return { width: 1, frameMs: period };
  if (widthWithin(SMOOTH_MS) >= 0.5) return { width: 0.5, frameMs: SMOOTH_MS };
  return { width: Math.min(widthWithin(SHARP_MS), 0.5), frameMs: Math.max(SHARP_MS, SPARE * levels.at(-1).ms) };
}

/** The time between these two that stalls took. */
const stalledIn = ({ stalls }, from, to) =>
  stalls.reduce((sum, { time, ms }) => sum + Math.max(Math.min(time + ms, to) - Math.max(time, from), 0), 0);

function* dragFaults(when, page, levels, from) {
  const to = from + WATCHED_MS;
  const { rate, width, resizes, wait } = page.seen(from, to);
  const due = dueOf(levels, page.clock.period);
  // A twentieth is for noise, and one picture may fall just outside the time that is counted.
  const dueRate = (1000 * ((0.95 * (WATCHED_MS - stalledIn(page.model, from, to))) / due.frameMs - 1)) / WATCHED_MS;
  if (rate < dueRate) yield `${when}: rate ${rate.toFixed(1)}, not ${dueRate.toFixed(1)}`;
  if (width < due.width) yield `${when}: width ${width.toFixed(2)}, not ${due.width.toFixed(2)}`;
  if (resizes.length > 2 || resizes[1] - resizes[0] < 1000) yield `${when}: resized at ${resizes.map(Math.round)}`;
  if (!(wait <= 2 * due.frameMs + 75)) yield `${when}: inputs waited ${wait.toFixed()} ms`;
}

/**
 * A visit: the first picture, a drag of the light, a drag of the camera in which the device's time changes by the
 * factor `change`, and then single edits.
 */
export async function faultsOn(settings, createApp, { change = 1, dragAtOnce = false } = {}) {
  const changed = await abilityOf({ ...settings, sampleMs: change * settings.sampleMs }, createApp);
  return onDevice(settings, createApp, async (page, ability) => {
    const { clock, model } = page;
    const { poll = 0, delay = 0 } = settings;
    const faults = [];
    /** A loop cannot know the speed of work before some reports of it, which are its `roundTrips`. */
    const finishes = async (when, since, { finished }, roundTrips) => {
      const end = await page.finished();
      const took = end - since - stalledIn(model, since, end);
      if (took > 2 * finished + 250 + roundTrips * (delay + poll))
        faults.push(`${when}: took ${took.toFixed()} ms for ${finished.toFixed()} of work`);
    };

    if (dragAtOnce) await page.until(page.shown(0));
    else await finishes('opening', 0, ability, 6);

    const dragMs = SETTLING_MS + WATCHED_MS;
    const light = await page.drag(dragMs, 'light');
    await page.drag(500, 'camera');
    model.msPerWork = changed.msPerWork;
    const camera = await page.drag(dragMs, 'camera');
    await finishes('after the drag', page.inputs.at(-1), changed, 3);
    faults.push(...dragFaults('light', page, ability.light, light + SETTLING_MS));
    faults.push(...dragFaults('camera', page, changed.camera, camera + SETTLING_MS));

    // Inputs that arrive at rest, and at several stages of refinement.
    for (const share of [0, 0.1, 0.4]) {
      await clock.run(100 + share * changed.finished);
      await page.toNextFrame();
      page.nudge('camera');
    }
    await finishes('after an edit', page.inputs.at(-1), changed, 3);
    for (let input = page.inputs.length - 3; input < page.inputs.length; input++) {
      const [time, wait] = [page.inputs[input], page.waitFor(input)];
      if (wait - stalledIn(model, time, time + wait) > 600) faults.push(`edit: waited ${wait.toFixed()} ms`);
    }

    const longest = model.submits.reduce((a, b) => (b.ms > a.ms ? b : a));
    if (longest.ms > LONGEST_SUBMIT_MS)
      faults.push(`submit: took ${longest.ms.toFixed()} ms, at ${longest.end.toFixed()}`);
    const submits = model.submits.length;
    await clock.run(5000);
    if (model.submits.length > submits) faults.push('work was submitted at rest');
    return faults;
  });
}
