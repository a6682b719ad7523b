// What the frame loop must do on any device. Each check returns what went wrong, in words.

import { abilityOf, withPage } from './modelled-page.js';

const SPARE = 4 / 3;
const SLOW_FRAME = 1000 / 30;

/**
 * A frame is the display's where the device must keep that rate. Otherwise it is one of 30 a second, or as long as
 * the preview at a quarter of the width, if that is longer.
 */
const frameOf = ({ full, quarter }, period) => (full * SPARE <= period ? period : Math.max(SLOW_FRAME, quarter));

/** Polled reports hide a misjudged pace until the next `poll`, so inputs then may wait longer. */
function* dragFaults(when, page, ability, from, to, poll) {
  const { period } = page.clock;
  const { rate, width, resizes, wait } = page.seen(from, to);
  const saw = `${when}: ${rate.toFixed(1)} fps at ${width.toFixed(2)} of the width`;
  // One picture may fall just outside the time that is counted.
  const reaches = (frameMs) => rate >= 1000 / frameMs - 1000 / (to - from);
  if (ability.full * SPARE <= period && !(width === 1 && reaches(period)))
    yield `${saw}, not the display's rate at full`;
  if (ability.half * SPARE <= SLOW_FRAME && !(width >= 0.5 && reaches(SLOW_FRAME))) yield `${saw}, not 30 at half`;
  if (ability.quarter <= 50 && width < 0.25) yield `${saw}, though a quarter would respond`;
  if (resizes.some((time, n) => time - resizes[n - 1] < 1000)) yield `${when}: resized at ${resizes.map(Math.round)}`;
  if (!(wait > 0 && wait <= 3 * frameOf(ability, period) + (ability.full * SPARE <= period ? 0 : poll / 2)))
    yield `${when}: an input waited ${wait.toFixed()} ms`;
}

/** `change` is the factor on the device's time in mid-drag. */
export async function faultsOn(settings, scene, { change = 1, dragAtOnce = false } = {}) {
  const ability = await abilityOf(settings, scene);
  const changed = await abilityOf({ ...settings, sampleMs: change * settings.sampleMs }, scene);
  return withPage({ ...settings, msPerWork: ability.msPerWork }, scene, async (page) => {
    const { clock, model } = page;
    const { poll = 0 } = settings;
    const faults = [];
    const finishes = async (when, since, { finished }, allowance) => {
      const took = (await page.finished()) - since;
      if (took > 2 * finished + allowance)
        faults.push(`${when}: ${took.toFixed()} ms for ${finished.toFixed()} of work`);
    };

    // The first picture has the device's speed to find, from a guess that is safe on the slowest. That takes five polls.
    if (dragAtOnce) await page.until(page.renderer.shown(0));
    else await finishes('opening', 0, ability, poll ? 750 : 250);

    const start = await page.drag(3000);
    const settled = start + (dragAtOnce && poll ? 2000 : 1000);
    model.msPerWork = changed.msPerWork;
    await page.drag(3500);
    const end = page.inputs.at(-1).time;
    await finishes('after the drag', end, changed, 250);
    faults.push(...dragFaults('drag', page, ability, settled, start + 2850, poll));
    faults.push(
      ...dragFaults('after the change of speed', page, changed, start + 3000 + (poll ? 2000 : 1000), end, poll),
    );
    const { resizes } = page.seen(settled, end);
    if (change === 1 && resizes.length > 2) faults.push(`a steady drag was resized ${resizes.length} times`);

    // Inputs that arrive at rest, and at several stages of refinement.
    for (const share of [0, 0.1, 0.4, 0.7]) {
      await clock.run(70 + share * changed.finished);
      await page.toNextFrame();
      page.nudge();
    }
    await finishes('after an edit', page.inputs.at(-1).time, changed, 250);
    const wait = Math.max(...page.inputs.slice(-4).map(page.waitFor));
    if (wait > 3 * frameOf(changed, clock.period) + poll)
      faults.push(`an input in refinement waited ${wait.toFixed()} ms`);

    const longest = Math.max(...model.submits.map(({ ms }) => ms));
    if (longest > 100)
      faults.push(
        `a submit took ${longest.toFixed()} ms, at ${model.submits.find(({ ms }) => ms === longest).end.toFixed()}`,
      );
    const submits = model.submits.length;
    await clock.run(5000);
    if (model.submits.length > submits) faults.push('work was submitted at rest');
    return faults;
  });
}
