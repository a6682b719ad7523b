import { describe, expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { Refresh } from '../../src/render/pacing/refresh.ts';
import { DEFAULT_SCENE } from '../../src/scene/presets.ts';
import { oneBall } from '../support/scenes.js';
import { sceneFor, simulate } from '../support/simulated-device.js';

const USUAL = sceneFor(DEFAULT_SCENE);
const LIGHTEST = sceneFor(oneBall());
const HEAVIEST = sceneFor(ringLit(256, 16), 1.5);

const DEVICES = [2, 26, 400].flatMap((frameMs) =>
  [60, 120].flatMap((hertz) =>
    [false, true].flatMap((timestamps) =>
      // A poll of 100 ms keeps step with the display, so it matters where in a frame it falls.
      [[0], [100, 1], [100, 7], [100, 16], [97, 0]].map(([poll, phase]) => ({
        frameMs,
        hertz,
        timestamps,
        poll,
        phase,
      })),
    ),
  ),
);

describe.each(DEVICES)('$frameMs ms a frame, $hertz Hz, poll $poll at $phase, timestamps $timestamps', (settings) => {
  const { frameMs, hertz, poll } = settings;
  const period = 1000 / hertz;

  /** The page has been opened, and has finished its first picture. */
  function opened() {
    const device = simulate({ ...settings, scene: USUAL });
    device.change();
    expect(device.settle()).toBe(true);
    expect(device.pictures.at(-1)).toMatchObject({ shrink: 1, samples: 17, done: 1 });
    return device;
  }

  function expectSmooth(device, drag) {
    if (frameMs < 400) expect(drag.shown).toBeGreaterThanOrEqual(0.9);
    expect(drag.longestWait).toBeLessThanOrEqual(poll ? 150 : 3 * period);
    expect(drag.reversals).toBeLessThanOrEqual(1);
    expectBounded(device);
  }

  function expectBounded(device) {
    expect(Math.max(...device.pieces.map(({ ms }) => ms))).toBeLessThanOrEqual(250);
    expect(device.mostInFlight).toBeLessThanOrEqual(2 + Math.round(poll / period));
  }

  test('a drag gets the frames of the display, and what quality they pay for', () => {
    const device = opened();
    const drag = device.drag(4000);
    expectSmooth(device, drag);
    expect(drag.shown).toBeGreaterThanOrEqual(0.9);
    const { shrink, canvasShrink, samples } = drag.previews.at(-1);
    // Without timestamps, a poll in step with the display cannot show how much of a frame is to spare.
    if (poll !== 100 || settings.timestamps) {
      expect((samples * frameMs) / shrink ** 2).toBeGreaterThan(0.2 * period);
      if (frameMs < 400) expect(canvasShrink).toBe(1);
      if (frameMs === 2) expect(shrink).toBe(1);
    }
    if (frameMs === 2 && (!poll || settings.timestamps)) {
      expect(samples).toBeGreaterThanOrEqual(3);
      // The 17 samples alone take 34 ms.
      expect(drag.finishedAfter).toBeLessThanOrEqual(34 + 3 * period);
    }
    expect(device.settle()).toBe(true);
  });

  test('so does a drag that starts with the page, or during refinement', () => {
    const device = simulate({ ...settings, scene: USUAL });
    expectSmooth(device, device.drag(3000));
    device.change();
    device.wait(200);
    expectSmooth(device, device.drag(3000));
  });

  test('the device halves its speed in mid-drag', () => {
    const device = opened();
    expectSmooth(
      device,
      device.drag(4000, () => {
        device.msPerUnit *= 2;
      }),
    );
  });

  test('the lightest scene gives way to the heaviest in mid-drag', () => {
    const device = opened();
    device.scene = LIGHTEST;
    device.drag(1000);
    const drag = device.drag(4000, () => {
      device.scene = HEAVIEST;
    });
    // On the slowest device even its smallest picture takes several frames.
    if (frameMs < 400) expectSmooth(device, drag);
    expectBounded(device);
  });
});

test('a crowd is previewed roughly only where the device is too slow for it, and always ends exact', () => {
  const crowd = sceneFor(ringLit(60, 4));
  const roughness = [2, 2000].map((frameMs) => {
    const device = simulate({ scene: crowd, frameMs, hertz: 60, poll: 0 });
    const { previews } = device.drag(3000);
    expect(device.settle()).toBe(true);
    expect(device.pictures.at(-1)).toMatchObject({ sampledLights: false, shrink: 1, samples: 17, done: 1 });
    return previews.at(-1).sampledLights;
  });
  expect(roughness).toEqual([false, true]);
});

test('a device that stops answering gets no more work', () => {
  const device = simulate({ scene: USUAL, frameMs: 26, hertz: 60, poll: 0 });
  device.drag(1000);
  device.settle();
  const before = device.pieces.length;
  device.msPerUnit *= 1e6;
  for (let frame = 0; frame < 600; frame++) {
    device.change();
    device.wait(1000 / 60);
  }
  expect(device.pieces.length - before).toBe(2);
});

test.each([
  [120, 1000 / 120],
  [60, 1000 / 60],
  [20, 1000 / 60],
])('at %d Hz, with every third frame skipped, the period is %d ms', (hertz, period) => {
  const refresh = new Refresh();
  for (let frame = 0; frame < 100; frame++) if (frame % 3) refresh.note((1000 * frame) / hertz);
  expect(refresh.period).toBeCloseTo(period, 9);
});
