// What a preview keeps and what it costs, as far as that needs no GPU.

import { expect, test } from 'vitest';
import { effectiveWidth } from '../../bench/effective-width.ts';
import { ringLit } from '../../bench/scenes.ts';
import { fullQuality, levelsOf } from '../../src/render/picture/quality.ts';
import { KINDS } from '../../src/render/world/kinds.ts';
import { motionOf } from '../../src/render/world/motion.ts';
import { summarize } from '../../src/render/world/summary.ts';
import { DEFAULT_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { seeded } from '../support/random.js';
import { ball, oneBall } from '../support/scenes.js';

const size = { width: 1280, height: 720 };
const SCENES = [...[...PRESETS].map(([name, { scene }]) => [name, scene]), ['the largest scene', ringLit(256, 16)]];

test.each(SCENES)('the previews of %s get cheaper and no sharper, and one has half the width', (_, scene) => {
  for (const motion of [undefined, 'lights', 'camera', 'other']) {
    const levels = levelsOf({ summary: summarize(scene, 'all'), size, use: 'canvas', motion });
    expect(levels.slice(1).filter(({ cost, width }, n) => cost >= levels[n].cost || width > levels[n].width)).toEqual(
      [],
    );
    expect(levels.map(({ width }) => width)).toContain(0.5);
    expect(levels.at(-1).cost).toBeLessThan(levels.findLast(({ width }) => width === 1).cost / 100);
  }
});

test.each([
  ['lights', (draft) => draft.lights.pop()],
  ['camera', (draft) => draft.camera.fovY++],
  ['other', (draft) => draft.spheres[0].radius++],
  ['other', (draft) => [draft.lights.pop(), draft.camera.fovY++]],
  ['other', (draft) => Object.assign(draft, { display: { exposure: 1 } })],
  // The sphere around the camera is no longer drawn, and so casts no shadow.
  ['other', (draft) => Object.assign(draft.camera, { position: draft.spheres[0].center })],
])('a change of %s is told from the rest: %s', (motion, change) => {
  const draft = structuredClone(DEFAULT_SCENE);
  change(draft);
  expect(motionOf(summarize(draft, 'all'), summarize(DEFAULT_SCENE, 'all'))).toBe(motion);
});

test('one ball on a matte floor needs no photons and no look-up of them, and two do', () => {
  const floor = { height: -1, albedo: [1, 1, 1] };
  const paid = [[], [ball([2, 0, 0], 1)]].map((more) => {
    const summary = summarize(oneBall({ floor, spheres: [ball([0, 0, 0], 1), ...more] }), 'all');
    return [fullQuality({ summary, size }).photons > 0, (summary.kinds & KINDS.CHAINED_LIGHT) !== 0];
  });
  expect(paid).toEqual([
    [false, false],
    [true, true],
  ]);
});

test('a wave that is drawn from 32 samples has an effective width of about 32, and noise lowers that', () => {
  const [width, height, random] = [256, 64, seeded(5)];
  const picture = (level) => ({
    width,
    height,
    data: Array.from({ length: 4 * width * height }, (_, k) => level((k >> 2) % width, k >> 10)),
  });
  const wave = (x) => 128 + 100 * Math.sin(x / 5);
  // Straight lines between every eighth pixel, as a picture of 32 pixels is stretched.
  const chords = (x) => {
    const place = Math.min(Math.max((x - 3.5) / 8, 0), 31);
    return (1 - (place % 1)) * wave(8 * Math.floor(place) + 4) + (place % 1) * wave(8 * Math.ceil(place) + 4);
  };
  const finished = picture(wave);
  expect(effectiveWidth(picture(chords), finished)).toSatisfy((found) => found > 28 && found < 36);
  expect(
    effectiveWidth(
      picture((x) => chords(x) + random.between(-60, 60)),
      finished,
    ),
  ).toBeLessThan(26);
});
