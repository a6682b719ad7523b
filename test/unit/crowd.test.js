import { expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { roughened, surveyOf } from '../../src/render/world/survey.ts';
import { DEFAULT_SCENE } from '../../src/scene/presets.ts';

const previewOf = (scene) => roughened(surveyOf(scene, 'all'));

test('a scene with few pairs is previewed whole', () => {
  const survey = surveyOf(DEFAULT_SCENE, 'all');
  expect(roughened(survey)).toBe(survey);
});

test('as a light crosses a crowd, few pairs are solved, and none comes or goes at a jump', () => {
  const scene = ringLit(100, 4);
  const sharesAt = (x) => {
    scene.lights[0].position = [x, 2.5, 1];
    const { pairs } = previewOf(scene);
    expect(pairs.length).toBeLessThanOrEqual(16);
    return new Map(pairs.map(({ light, mirror, share }) => [`${light} ${mirror}`, share]));
  };
  const met = new Set();
  let before = sharesAt(-4);
  for (let x = -4; x < 4; x += 0.01) {
    const after = sharesAt(x);
    for (const key of new Set([...before.keys(), ...after.keys()])) {
      expect(Math.abs((after.get(key) ?? 0) - (before.get(key) ?? 0))).toBeLessThan(0.05);
      met.add(key);
    }
    before = after;
  }
  expect(met.size).toBeGreaterThan(24);
});
