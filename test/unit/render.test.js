import { describe, expect, test } from 'vitest';
import layout from '../../shaders/scene/culling.wesl?layout';
import { addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { hazeShift, lightOffset, pixelJitter, SHARP_SAMPLES, SOFT_SAMPLES } from '../../src/render/picture/sampling.ts';
import { fullSize } from '../../src/render/picture/size.ts';
import { COARSE_BINS, FINE_BINS } from '../../src/render/world/bins.ts';
import { drawnBodies } from '../../src/render/world/bodies.ts';
import { cull } from '../../src/render/world/culling.ts';
import { LIST_WORDS, ListWriter } from '../../src/render/world/lists.ts';
import { seeded } from '../support/random.js';
import { hitDistance } from '../support/rays.js';

describe('culling keeps every sphere that a ray meets', () => {
  const BINS = COARSE_BINS.count;
  const listAt = (words, place) => {
    const entries = [];
    for (let at = place; ; at++) {
      const gap = new Float32Array(new Uint32Array([(words[at] ^ layout.constants.END_BITS) & ~0x1ff]).buffer)[0];
      if (gap > 1e20) return entries;
      entries.push({ id: words[at] & 0x1ff, gap });
    }
  };
  const cloud = (random, count, extent) =>
    Array.from({ length: count }, () => ({
      center: scale(random.direction(), random.between(0, extent)),
      radius: random.logarithmic(0.05, 1.5),
    }));
  const pointOn = (random, { center, radius }) => addScaled(center, random.direction(), radius);

  test('while one sphere after another moves, and the lists of the rest are kept', () => {
    const random = seeded(63);
    const camera = { position: [0, 50, 0] };
    const spheres = cloud(random, 40, 12).map((ball) => ({ ...ball, material: { type: 'matte' } }));
    const [words, made] = [new Uint32Array(LIST_WORDS), new Set()];
    let culling;
    for (let frame = 0; frame < 30; frame++) {
      const moving = Math.floor(frame / 10);
      spheres[moving] = { ...spheres[moving], center: scale(random.direction(), 14), radius: random.between(1, 2) };
      const bodies = drawnBodies({ camera, spheres });
      culling = cull({ camera, lights: [] }, bodies, [], culling);
      const { bodyTables, perFrame } = culling;
      for (const chunk of made.has(bodyTables) ? perFrame : [bodyTables, ...perFrame])
        words.set(chunk.words, chunk.start);
      made.add(bodyTables);
      for (const [id, from] of bodies.entries()) {
        for (const [other, to] of bodies.entries()) {
          const origin = pointOn(random, from);
          const direction = normalize(subtract(to.center, origin));
          const list = listAt(words, words[layout.constants.BODY_TABLES + id * BINS + COARSE_BINS.of(...direction)]);
          const gap = list.find((entry) => entry.id === other)?.gap;
          if (id !== other && !(gap <= distance(origin, to.center)))
            expect.fail(`${id} misses ${other} in frame ${frame}`);
        }
      }
    }
    expect(made.size).toBe(4);
  });

  test.each([
    ['sparse', 60, 12],
    ['so crowded that the buffer is full', 256, 4],
  ])('leaving a sphere, %s', (_, count, extent) => {
    const random = seeded(61);
    const spheres = cloud(random, count, extent);
    const writer = new ListWriter(new Uint32Array(LIST_WORDS), count * BINS, LIST_WORDS, spheres);
    for (const [id, sphere] of spheres.entries()) writer.binned(id * BINS, COARSE_BINS, sphere, id);
    const { words } = writer;
    expect(writer.end).toBeLessThanOrEqual(LIST_WORDS);
    const dropped = [];
    let met = 0;
    for (let trial = 0; trial < 4000; trial++) {
      const from = trial % count;
      const origin = pointOn(random, spheres[from]);
      const direction = normalize(subtract(pointOn(random, random.pick(spheres)), origin));
      const list = listAt(words, words[from * BINS + COARSE_BINS.of(...direction)]);
      expect(list.every(({ gap }, rank) => rank === 0 || gap >= list[rank - 1].gap)).toBe(true);
      spheres.forEach((sphere, id) => {
        const range = hitDistance(origin, direction, sphere);
        if (id === from || range === Infinity) return;
        met++;
        if (!list.some((entry) => entry.id === id && entry.gap <= range)) dropped.push({ from, id });
      });
    }
    expect(met).toBeGreaterThan(4000);
    expect(dropped).toEqual([]);
  });

  test.each([COARSE_BINS, FINE_BINS])('in a cone of any width and direction, among $count bins', (bins) => {
    const random = seeded(64);
    const found = new Uint16Array(bins.count);
    for (let trial = 0; trial < 3000; trial++) {
      // Some lie on the seams between the octahedron's faces.
      const axis = normalize(random.direction().map((part) => part * random.pick([1, 1, 1e-3])));
      const angle = random.logarithmic(1e-3, 1.5);
      const touched = found.subarray(0, bins.touched(...axis, Math.sin(angle), found, 0));
      const rays = Array.from({ length: 30 }, () => random.tilted(axis, angle * random.pick([1, random.unit()])));
      if (!rays.every((ray) => touched.includes(bins.of(...ray)))) expect.fail(`${angle} rad about ${axis}`);
      if (angle < 0.01) expect(touched.length).toBeLessThan(13);
    }
  });

  test('between a sphere and a light of any size', () => {
    const random = seeded(62);
    const spheres = cloud(random, 60, 8);
    const pairs = cloud(random, 300, 10).map((ball, k) => ({
      mirror: k % 60,
      source: { ...ball, radius: random.pick([0, 1, 9]) * ball.radius },
    }));
    const writer = new ListWriter(new Uint32Array(LIST_WORDS), 0, LIST_WORDS, spheres);
    const [{ words }, places] = [
      writer,
      pairs.map(({ mirror, source }) => writer.between(spheres[mirror], source, mirror)),
    ];
    let listed = 0;
    pairs.forEach(({ mirror: sphere, source }, k) => {
      const ids = listAt(words, places[k].start).map(({ id }) => id);
      expect(ids).toHaveLength(places[k].count);
      listed += ids.length;
      for (let trial = 0; trial < 30; trial++) {
        const [from, to] = [pointOn(random, spheres[sphere]), pointOn(random, source)];
        const blockers = spheres.flatMap((other, id) =>
          id !== sphere && hitDistance(from, normalize(subtract(to, from)), other) < distance(from, to) ? id : [],
        );
        expect(blockers.filter((id) => !ids.includes(id))).toEqual([]);
      }
    });
    expect(listed / pairs.length).toBeLessThan(15);
  });
});

describe('samples', () => {
  test.each([
    [SHARP_SAMPLES, false],
    [SOFT_SAMPLES, true],
  ])('%d of them take every row and column of the pixel once', (count, soft) => {
    for (const axis of [0, 1]) {
      const strata = Array.from({ length: count }, (_, sample) =>
        Math.floor(count * (pixelJitter(sample, soft)[axis] + 0.5)),
      );
      expect(strata.sort((a, b) => a - b)).toEqual([...strata.keys()]);
    }
  });

  test('take every stratum of the haze once, at its middle', () => {
    const strata = Array.from({ length: SOFT_SAMPLES }, (_, sample) => SOFT_SAMPLES * hazeShift(sample));
    for (const [rank, stratum] of strata.sort((a, b) => a - b).entries()) expect(stratum).toBeCloseTo(rank + 0.5, 9);
  });

  test.each([
    [SHARP_SAMPLES, false],
    [SOFT_SAMPLES, true],
  ])('beyond %d go on smoothing an edge, faster than random ones would', (count, soft) => {
    const edgeError = (samples) => {
      const places = Array.from({ length: samples }, (_, sample) => pixelJitter(sample, soft));
      const random = seeded(68);
      const errors = Array.from({ length: 400 }, () => {
        // The edge crosses two opposite sides of the pixel, so the area under it is its middle's height.
        const [left, right, axis] = [random.unit(), random.unit(), random.pick([0, 1])];
        const isUnder = (place) => place[1 - axis] + 0.5 < left + (right - left) * (place[axis] + 0.5);
        return places.filter(isUnder).length / samples - (left + right) / 2;
      });
      return Math.hypot(...errors);
    };
    expect(edgeError(9 * count)).toBeLessThan(edgeError(count) / 3);
  });

  test("of a light have an even disc's spread from every side", () => {
    const random = seeded(63);
    const points = Array.from({ length: SOFT_SAMPLES }, (_, sample) => lightOffset(sample));
    for (let trial = 0; trial < 50; trial++) {
      const axis = random.direction();
      const moment = (power) => points.reduce((sum, point) => sum + dot(point, axis) ** power, 0) / points.length;
      expect(moment(1)).toBeCloseTo(0, 12);
      expect(Math.abs(moment(2) - 1 / 4)).toBeLessThan(0.03);
    }
  });
});

test.each([
  [[360, 740], 3.5, [720, 1480]],
  [[333, 777], 1.5, [499, 1165]],
  [[7680, 4320], 2, [4000, 2250]],
  [[20_000, 10], 1, [8192, 4]],
  [[0, 500], 1, [0, 0]],
])('a canvas of %j at ratio %d is drawn at %j', ([width, height], ratio, expected) => {
  expect(Object.values(fullSize({ width, height }, ratio, 8192, 9e6))).toEqual(expected);
});
