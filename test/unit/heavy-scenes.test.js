// Heavy scenes and lost devices, with the real renderer on a modelled device that has Windows's watchdog.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { inBatches } from '../../src/render/pacing/batches.ts';
import { capture, photograph } from '../../src/render/picture/stills.ts';
import { abilityOf, onDevice, realRenderer, withPage } from '../support/modelled-page.js';
import { seeded } from '../support/random.js';
import { oneBall } from '../support/scenes.js';
import { total } from '../support/statistics.js';
import { randomTraits, syntheticDisplay } from '../support/synthetic-display.js';

const PLAIN = oneBall({ floor: { height: -1, albedo: [0.5, 0.5, 0.5] } });
const DEVICE = { passMs: 0.1, delay: 8, jitter: 3, hertz: 60, watchdogMs: 2000, size: [320, 180] };
const longest = (submits) => Math.max(...submits.map(({ ms }) => ms));

afterEach(() => vi.restoreAllMocks());

test('batches cover each item once, in whole grains and within one round, whatever the budget', () => {
  const { between, logarithmic } = seeded(1);
  for (let trial = 0; trial < 100; trial++) {
    const [items, slots] = [Math.ceil(between(0, 60_000)), 64 * Math.ceil(between(0, 500))];
    const [covered, budget] = [new Uint8Array(items), { left: 0, most: 0 }];
    const steps = inBatches(budget, { items, cost: 10, grain: 64, slots }, (first, count) => {
      expect([first % 64, Math.floor(first / slots)]).toEqual([0, Math.floor((first + count - 1) / slots)]);
      for (let item = first; item < first + count; item++) covered[item]++;
    });
    do Object.assign(budget, { left: logarithmic(1, 1e6), most: logarithmic(1, 1e7) });
    while (!steps.next().done);
    expect(covered.every((count) => count === 1)).toBe(true);
  }
});

describe.each([16, 113])('where 16,384 pixels take %d s, no submit takes one', (seconds) => {
  const scene = ringLit(256, 16);
  const size = { width: 320, height: 180 };
  function expectShort({ submits }) {
    expect(total(submits.map(({ ms }) => ms))).toBeGreaterThan(15_000);
    expect(longest(submits)).toBeLessThan(1000);
  }

  // The real renderer's previews would sample their pairs, and the model cannot see how much that saves.
  test('on the canvas, which is charged a million units a pixel', () => {
    const app = syntheticDisplay({ ...randomTraits(seeded(0)), traceCost: 1e6 });
    return onDevice({ ...DEVICE, sampleMs: (seconds * 1000 * 320 * 180) / 16_384 }, app, async (page) => {
      await page.clock.run(20_000);
      await page.drag(3000);
      expectShort(page.model);
    });
  });

  test.each([
    ['in a capture', (gpu, drawn, signal) => capture(gpu, drawn, size, signal)],
    ['in an export', (gpu, drawn, signal) => photograph(gpu, drawn, size, signal, () => {})],
  ])('%s, on a device that nothing has timed', async (_, draw) => {
    // A plain scene takes a microsecond a pixel, as on a CPU. The canvas is hidden.
    const { msPerWork } = await abilityOf({ ...DEVICE, sampleMs: 57.6 }, realRenderer(PLAIN));
    const settings = { ...DEVICE, msPerWork, heaviness: (seconds * 1e6) / 16_384, size: [0, 0] };
    await withPage(settings, realRenderer(scene), async ({ renderer, store, clock, model, until }) => {
      const cancel = new AbortController();
      clock.at(20_000, () => cancel.abort(new Error('Cancelled')));
      await expect(until(renderer.borrow((gpu) => draw(gpu, store.scene, cancel.signal)))).rejects.toThrow('Cancelled');
      expectShort(model);
    });
  });
});

test('batches do not shrink to nothing on a GPU that takes 150 ms for any number of pixels up to 16,384', () =>
  onDevice({ ...DEVICE, sampleMs: 530, lanes: 16_384 }, realRenderer(PLAIN), async (page, { finished }) => {
    expect(await page.finished()).toBeLessThan(5 * finished);
  }));

describe('a lost device', () => {
  /** `script` gets the page, and what the renderer has said. */
  function visit(storage, script) {
    const told = { warnings: [], resume: undefined };
    const events = { warning: (text) => told.warnings.push(text), halted: (resume) => (told.resume = resume) };
    const settings = { ...DEVICE, size: [640, 360], msPerWork: 2e-5, storage };
    return withPage(settings, realRenderer(PLAIN, events), (page) => script(page, told));
  }
  /** The mean time of the submits of one more picture, each weighted by its time. */
  async function pieceMs(page) {
    page.model.submits = [];
    page.nudge();
    await page.finished();
    const times = page.model.submits.map(({ ms }) => ms);
    return total(times.map((ms) => ms * ms)) / total(times);
  }
  async function lose({ model, clock }) {
    model.lose();
    await clock.run(100);
  }
  const later = (ms) => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);

  test('makes pieces much smaller, after a reload too, for a day', async () => {
    const storage = new Map();
    const usual = await visit(storage, async (page, told) => {
      const before = await pieceMs(page);
      await lose(page);
      expect(told).toEqual({ warnings: [expect.stringContaining('The GPU was lost')], resume: undefined });
      expect(await pieceMs(page)).toBeLessThan(before / 3);
      return before;
    });
    expect(await visit(storage, pieceMs)).toBeLessThan(usual / 3);
    later(25 * 3600_000);
    expect(await visit(storage, pieceMs)).toBe(usual);
  });

  test('stops the drawing the second time, after a reload too, until it is resumed', async () => {
    const storage = new Map();
    await visit(storage, async (page, told) => {
      await page.finished();
      await lose(page);
      const capturing = page.renderer.borrow((gpu, lost) => capture(gpu, PLAIN, { width: 640, height: 360 }, lost));
      page.clock.at(page.clock.now() + 50, () => page.model.lose());
      await expect(page.until(capturing)).rejects.toThrow('keeps being lost');
      await expect(page.finished()).rejects.toThrow('keeps being lost');
      expect(told.resume).toBeDefined();
    });
    await visit(storage, async (page, told) => {
      await page.drag(500);
      expect(page.model.submits).toEqual([]);
      await page.until(told.resume());
      await page.finished();
      // The try that follows is the last, and the browser then withholds the GPU for two minutes.
      told.resume = undefined;
      page.model.losses.push(page.clock.now());
      await lose(page);
      await page.until(told.resume());
      expect((await page.finished()) - page.model.losses.at(-1)).toSatisfy((ms) => ms > 120_000 && ms < 135_000);
    });
  });

  test('does not stop the drawing if the loss before it was long ago', async () => {
    const storage = new Map();
    for (const _ of ['morning', 'noon']) {
      await visit(storage, async (page, told) => {
        await page.finished();
        await lose(page);
        await page.finished();
        expect(told.resume).toBeUndefined();
      });
      later(3600_000);
    }
  });

  test.each(['{', '7', 'null', '["x", null]'])('is not made up from the stored text %s', (text) =>
    visit(new Map([['alhazen.losses', text]]), async (page, told) => {
      await page.finished();
      expect(told.resume).toBeUndefined();
    }),
  );
});
