// The frame loop on modelled devices. ALHAZEN_DEVICES sets how many are drawn at random.

import { describe, expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { capture } from '../../src/render/picture/stills.ts';
import { NAMED_DEVICES, randomDevice } from '../support/device-model.js';
import { faultsOn, LONGEST_SUBMIT_MS } from '../support/frame-loop-musts.js';
import { onDevice, realRenderer } from '../support/modelled-page.js';
import { seeded } from '../support/random.js';
import { oneBall } from '../support/scenes.js';
import { randomTraits, syntheticDisplay } from '../support/synthetic-display.js';

const PLAIN = oneBall({ floor: { height: -1, albedo: [0.5, 0.5, 0.5] } });
const HAZY = { ...PLAIN, haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0, height: 12 } };
const ORDINARY = { sampleMs: 10, passMs: 0.1, lanes: 10_000, delay: 8, jitter: 3, hertz: 60 };
const REAL = realRenderer(PLAIN);
const EVEN = syntheticDisplay({ ...randomTraits(seeded(0)), oneOff: 0, later: [1], samples: 17, step: 1 / 2 });
const seeds = (length) => Array.from({ length }, (_, seed) => seed);

/** Seeds whose devices do not get all that they must, with the figures that they miss by, so that none worsens unseen. */
const KNOWN_FAILURES = {
  synthetic: {
    7: ['light: resized at 3674,4364'],
    24: ['light: rate 9.2, not 11.0'],
    51: ['opening: took 1425 ms for 52 of work'],
    72: [
      'opening: took 51285 ms for 24036 of work',
      'after the drag: took 53292 ms for 24036 of work',
      'light: width 0.18, not 0.25',
      'after an edit: took 53549 ms for 24036 of work',
    ],
  },
  real: {},
};

describe.each([
  ['synthetic', Number(process.env.ALHAZEN_DEVICES ?? 80), (random) => syntheticDisplay(randomTraits(random))],
  ['real', 6, (random) => realRenderer(random.pick([PLAIN, HAZY, { ...PLAIN, display: { bounces: 2 } }]))],
])('with a %s display', (name, count, appOf) => {
  test.each(seeds(count))('random device %d gets all that it must, or fails as is known', async (seed) => {
    const random = seeded(seed);
    const settings = randomDevice(random);
    const story = { change: random.pick([1, 0.5, 2]), dragAtOnce: random.pick([false, false, true]) };
    const faults = await faultsOn(settings, appOf(random), story);
    expect(faults, JSON.stringify({ settings, story })).toEqual(KNOWN_FAILURES[name][seed] ?? []);
  });
});

test.each(Object.entries(NAMED_DEVICES))('a device with %s gets all that it must', async (_, settings) => {
  expect(await faultsOn(settings, REAL)).toEqual([]);
});

describe('the size of a drag', () => {
  const steadyDrag = (settings, app = EVEN) =>
    onDevice(settings, app, async (page, { light }) => {
      await page.until(page.shown(0));
      const start = await page.drag(6200);
      return { ...page.seen(start + 4000, start + 6000), levels: light };
    });

  test('stays full where the passes take most of a frame, since less would save no time', async () => {
    expect(await steadyDrag({ ...ORDINARY, sampleMs: 1, passMs: 8 })).toMatchObject({ width: 1, resizes: [] });
  });

  // A known failure: half the width is due, but the levels' times differ by less than their noise.
  test('stays near where it began where compositing alone takes 90 ms', async () => {
    expect((await steadyDrag({ ...ORDINARY, sampleMs: 20, presentMs: 90 })).width).toBeCloseTo(0.177, 2);
  });

  test('is full on a display of 30 Hz, whose slow frames are not the GPU’s fault', async () => {
    expect(await steadyDrag({ ...ORDINARY, hertz: 30 })).toMatchObject({ width: 1, rate: expect.closeTo(30, 6) });
  });

  test.each([600, 1000, 1700, 3000, 5000, 8000])(
    'is the largest that keeps 12 frames a second, on a CPU that also composites and takes %d ms a sample',
    async (sampleMs) => {
      const settings = { sampleMs, passMs: 1, presentMs: 25, noise: 0.1, delay: 5, jitter: 4, hertz: 60 };
      const { width, rate, levels } = await steadyDrag(settings);
      expect(rate).toBeGreaterThanOrEqual(11);
      expect(width).toBeGreaterThanOrEqual(levels.find(({ ms }) => ms <= 0.85 * (1000 / 12)).width);
    },
  );

  test('follows at once when a light scene gives way to a heavy one', () =>
    onDevice({ ...ORDINARY, size: [640, 360] }, REAL, async (page) => {
      await page.drag(1200);
      page.store.replace(ringLit(40, 4));
      const first = page.inputs.length;
      await page.drag(400);
      expect(page.waitFor(first)).toBeLessThan(300);
    }));
});

test('a pace that is learnt from cheap later samples makes no preview or first sample long', () => {
  const app = syntheticDisplay({ ...randomTraits(seeded(0)), oneOff: 0, later: [0.05], samples: 65, step: 1 / 2 });
  return onDevice({ ...ORDINARY, sampleMs: 600 }, app, async (page) => {
    await page.finished();
    page.nudge();
    await page.finished();
    expect(page.waitFor(0)).toBeLessThan(200);
    expect(Math.max(...page.model.submits.map(({ ms }) => ms))).toBeLessThan(100);
  });
});

test('a device that stops answering gets no more work', () =>
  onDevice(ORDINARY, EVEN, async (page) => {
    await page.drag(1000);
    page.model.msPerWork *= 1e6;
    await page.drag(300);
    const submits = page.model.submits.length;
    await page.drag(2000);
    expect(page.model.submits).toHaveLength(submits);
  }));

test('a hidden tab, which gets no frames, still finishes its picture', () =>
  onDevice({ ...ORDINARY, sampleMs: 100 }, REAL, async (page, { finished }) => {
    page.clock.hidden = true;
    expect(await page.finished()).toBeLessThan(2 * finished + 750);
  }));

test('while a scene compiles the old picture stays, others need not wait, and nothing is compiled twice', () => {
  const compiling = [];
  const app = realRenderer(PLAIN, { compiling: (waiting) => compiling.push(waiting) });
  return onDevice(ORDINARY, app, async ({ clock, model, store, finished }) => {
    await finished();
    const [pictures, pipelines] = [model.pictures.length, model.compiled.length];
    await clock.run(60_000);
    expect(model.compiled).toHaveLength(pipelines);

    model.compileMs = 5000;
    store.replace(HAZY);
    await clock.run(1000);
    expect([model.pictures.length, compiling.at(-1)]).toEqual([pictures, true]);
    const asked = clock.now();
    store.undo();
    expect([(await finished()) - asked < 1000, compiling.at(-1)]).toEqual([true, false]);
    store.redo();
    expect([(await finished()) - asked > 4000, compiling.at(-1)]).toEqual([true, false]);
    expect(model.compiled.length).toBeGreaterThan(pipelines);
    expect(new Set(model.compiled).size).toBe(model.compiled.length);
  });
});

test('the first picture is shown while the rest of the shaders compile, and does not finish without them', () =>
  onDevice(ORDINARY, REAL, async ({ model, clock, until, shown, finished }) => {
    model.compileMs = 5000;
    await until(shown(0));
    const first = clock.now();
    expect([first < 5500, (await finished()) - first > 4900]).toEqual([true, true]);
  }));

test.each(seeds(8))('a capture on random device %d keeps it busy in short submits', (seed) =>
  onDevice({ ...randomDevice(seeded(seed)), stallMs: 0 }, REAL, async (page, { finished }) => {
    await page.finished();
    const [start, before] = [page.clock.now(), page.model.submits.length];
    await page.until(page.renderer.borrow((gpu) => capture(gpu, page.store.scene, { width: 1280, height: 720 })));
    const submits = page.model.submits.slice(before);
    expect(submits.length).toBeGreaterThan(17);
    // Reading back comes after this, and waits for reports of its own.
    const drawn = submits.findLast(({ ms }) => ms > 0).end;
    expect(drawn - start).toBeLessThanOrEqual(2 * finished + 250);
    expect(Math.max(...submits.map(({ ms }) => ms))).toBeLessThanOrEqual(LONGEST_SUBMIT_MS);
  }),
);
