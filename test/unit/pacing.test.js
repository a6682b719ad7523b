// The real renderer and its frame loop, on modelled devices. ALHAZEN_DEVICES sets how many are drawn at random.

import { describe, expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { Refresh } from '../../src/render/pacing/refresh.ts';
import { capture } from '../../src/render/picture/stills.ts';
import { NAMED_DEVICES, randomDevice } from '../support/device-model.js';
import { faultsOn } from '../support/frame-loop-musts.js';
import { abilityOf, withPage } from '../support/modelled-page.js';
import { seeded } from '../support/random.js';
import { oneBall } from '../support/scenes.js';

const PLAIN = oneBall({ floor: { height: -1, albedo: [0.5, 0.5, 0.5] } });
const SCENES = {
  plain: PLAIN,
  hazy: { ...PLAIN, haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0, height: 12 } },
  bouncing: { ...PLAIN, display: { bounces: 2 } },
};
const ORDINARY = { sampleMs: 10, passMs: 0.1, lanes: 10_000, delay: 8, jitter: 3, hertz: 60 };

/** `script` also gets what the device can do. */
async function onDevice(settings, script, scene = PLAIN) {
  const ability = await abilityOf(settings, scene);
  return withPage({ ...settings, msPerWork: ability.msPerWork }, scene, (page) => script(page, ability));
}

const steadyDrag = (settings, settling = 1000) =>
  onDevice(settings, async (page) => {
    await page.finished();
    const start = await page.drag(settling + 2200);
    return page.seen(start + settling, start + settling + 2000);
  });

test.each(Object.entries(NAMED_DEVICES))('a device with %s gets all that it must', async (_, settings) => {
  expect(await faultsOn(settings, PLAIN)).toEqual([]);
  const { rate, width } = await steadyDrag(settings);
  expect(rate).toBeGreaterThanOrEqual(50);
  expect(width).toBeGreaterThanOrEqual(0.5);
});

const SEEDS = Array.from({ length: Number(process.env.ALHAZEN_DEVICES ?? 32) }, (_, seed) => seed);
/** Each of these lies on the edge between two sizes, and a drag could go to and fro between them. */
const BORDERLINE = [175, 191, 246];
test.each([...new Set([...SEEDS, ...BORDERLINE])])('random device %d gets all that it must', async (seed) => {
  const random = seeded(seed);
  const settings = randomDevice(random);
  const scene = random.pick(['plain', 'plain', 'hazy', 'bouncing']);
  const story = { change: random.pick([1, 0.5, 2]), dragAtOnce: random.pick([false, false, true]) };
  expect(await faultsOn(settings, SCENES[scene], story), JSON.stringify({ settings, scene, story })).toEqual([]);
});

describe('the size of a drag', () => {
  test('goes back up where a step down bought no time', async () => {
    // The passes alone take longer than a frame at 30 a second. The way back takes a second a step.
    const { width, resizes } = await steadyDrag({ ...ORDINARY, sampleMs: 1, passMs: 8 }, 3500);
    expect({ width, resizes }).toEqual({ width: 1, resizes: [] });
  });

  test('climbs back from the smallest, where even that is slow', async () => {
    const { width } = await onDevice(
      { ...ORDINARY, software: true, sampleMs: 200, passMs: 25, lanes: 0 },
      async (page) => {
        const start = await page.drag(12_000);
        return page.seen(start + 11_000, start + 12_000);
      },
    );
    expect(width).toBeGreaterThan(0.15);
  });

  test('is full on a display of 30 Hz, whose slow frames are not the GPU’s fault', async () => {
    expect(await steadyDrag({ ...ORDINARY, hertz: 30 })).toMatchObject({ width: 1, rate: expect.closeTo(30, 6) });
  });

  test('goes under a quarter on hardware only to keep responding, and sooner on a CPU', async () => {
    const slow = { ...ORDINARY, lanes: 0, sampleMs: 900 };
    expect((await steadyDrag(slow)).width).toBe(0.25);
    for (const settings of [
      { ...slow, software: true },
      { ...slow, sampleMs: 3000 },
    ]) {
      const { width, rate } = await steadyDrag(settings);
      expect(width).toSatisfy((share) => share > 0.1 && share < 0.25);
      expect(rate).toBeGreaterThanOrEqual(settings.software ? 24 : 10);
    }
  });

  test('stays near a twentieth on a very slow CPU, which gives up its rate first', async () => {
    const { width, rate } = await steadyDrag({ ...ORDINARY, software: true, lanes: 0, sampleMs: 25_000 }, 4000);
    expect(width).toBeGreaterThan(0.04);
    expect(rate).toBeGreaterThanOrEqual(10);
  });

  test('follows at once when a light scene gives way to a heavy one, which still ends at full size', () =>
    onDevice({ ...ORDINARY, size: [640, 360] }, async (page) => {
      await page.drag(1200);
      page.store.replace(ringLit(40, 4));
      const start = await page.drag(600);
      expect(page.seen(start, start + 400).wait).toBeLessThan(300);
      await page.finished();
      expect(page.model.pictures.at(-1).width).toBe(640);
    }));
});

test('a device that stops answering gets no more work', () =>
  onDevice(ORDINARY, async (page) => {
    await page.drag(1000);
    page.model.msPerWork *= 1e6;
    await page.drag(300);
    const submits = page.model.submits.length;
    await page.drag(2000);
    expect(page.model.submits).toHaveLength(submits);
  }));

test('a hidden tab, which gets no frames, still finishes its picture', () =>
  onDevice({ ...ORDINARY, sampleMs: 100 }, async (page, { finished }) => {
    page.clock.hidden = true;
    expect(await page.finished()).toBeLessThan(2 * finished + 750);
  }));

test('while a scene compiles the old picture stays, others need not wait, and nothing is compiled twice', () =>
  onDevice(ORDINARY, async ({ clock, model, store, compiling, finished }) => {
    await finished();
    const [pictures, pipelines] = [model.pictures.length, model.compiled.length];
    await clock.run(60_000);
    expect(model.compiled).toHaveLength(pipelines);

    model.compileMs = 5000;
    store.replace(SCENES.hazy);
    await clock.run(1000);
    expect([model.pictures.length, compiling.at(-1)]).toEqual([pictures, true]);
    const asked = clock.now();
    store.undo();
    expect([(await finished()) - asked < 1000, compiling.at(-1)]).toEqual([true, false]);
    store.redo();
    expect([(await finished()) - asked > 4000, compiling.at(-1)]).toEqual([true, false]);
    expect(model.compiled.length).toBeGreaterThan(pipelines);
    expect(new Set(model.compiled).size).toBe(model.compiled.length);
  }));

test.each(SEEDS.slice(0, 16))('a capture on random device %d keeps it busy, in short submits', (seed) =>
  onDevice(randomDevice(seeded(seed)), async (page, { finished }) => {
    await page.finished();
    const [start, before] = [page.clock.now(), page.model.submits.length];
    await page.until(page.renderer.borrow((gpu) => capture(gpu, page.store.scene, { width: 1280, height: 720 })));
    const submits = page.model.submits.slice(before);
    expect(submits.length).toBeGreaterThan(17);
    // Reading back comes after this, and waits for reports of its own.
    const drawn = submits.findLast(({ ms }) => ms > 0).end;
    expect(drawn - start).toBeLessThanOrEqual(2 * finished + 250);
    expect(Math.max(...submits.map(({ ms }) => ms))).toBeLessThanOrEqual(100);
  }),
);

test.each([
  [120, 1000 / 120],
  [60, 1000 / 60],
  [20, 1000 / 60],
])('at %d Hz, with every third frame skipped, the period is %d ms', (hertz, period) => {
  const refresh = new Refresh();
  for (let frame = 0; frame < 100; frame++) if (frame % 3) refresh.note((1000 * frame) / hertz);
  expect(refresh.period).toBeCloseTo(period, 9);
});
