// The plans of pictures: what they compile, keep and cost, and what happens when a queue overflows.

import { describe, expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { shaderOf } from '../../src/render/device/pipelines.ts';
import { Job } from '../../src/render/pacing/job.ts';
import { Film } from '../../src/render/picture/film.ts';
import { keptAfter } from '../../src/render/picture/kept.ts';
import { planOf } from '../../src/render/picture/plan.ts';
import { fullQuality, levelsOf, passesFor, refinementsOf } from '../../src/render/picture/quality.ts';
import { costOf, keptBy, passesOf, run } from '../../src/render/picture/stage.ts';
import { capture } from '../../src/render/picture/stills.ts';
import { FEATURES } from '../../src/render/world/features.ts';
import { summarize } from '../../src/render/world/summary.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { LAYERS } from '../../src/scene/schema.ts';
import { realRenderer, withPage } from '../support/modelled-page.js';
import { seeded } from '../support/random.js';
import { oneBall } from '../support/scenes.js';
import { total } from '../support/statistics.js';

const size = { width: 640, height: 360 };
const MOTIONS = [undefined, 'lights', 'camera', 'other'];
const SCENES = [...[...PRESETS].map(([name, { scene }]) => [name, scene]), ['many pairs', ringLit(40, 4)]];
const DEVICE = { msPerWork: 1e-7, hertz: 60, size: [320, 180] };
const requestFor = (scene, more, layer = 'all') => ({ summary: summarize(scene, layer), size, use: 'canvas', ...more });
const presetRequest = (name, more) => requestFor(PRESETS.get(name).scene, more);

/** The passes of a half-width preview in a drag that is under way. */
function steadyPasses(request) {
  const level = levelsOf(request).find(({ width }) => width === 0.5);
  const kept = keptAfter(request.motion, keptBy(planOf(request, level)));
  return passesOf(planOf({ ...request, kept }, level));
}

test.each(SCENES)('no picture of %s uses a pass that the canvas has not compiled for it', (name, scene) => {
  const { pick } = seeded(name.length);
  const requests = [{ isProvisional: true }, ...MOTIONS.map((motion) => ({ motion }))];
  for (const request of requests.map((more) => requestFor(scene, more, pick(['all', pick(LAYERS)])))) {
    const levels = levelsOf(request);
    const pictures = [...levels.map((quality) => ({ quality })), ...refinementsOf(request, levels.at(-1))];
    const used = passesOf(pictures.flatMap(({ quality, from }) => planOf(request, quality, from)));
    expect(passesFor(request)).toEqual(expect.arrayContaining(used));
  }
});

test('the first picture waits for no photons, no long chains of glints and no parts of previews', () => {
  const [first, all] = [{ isProvisional: true }, {}].map((more) => passesFor(presetRequest('opening', more)));
  const later = ['photons', 'chained', 'chain_glints', 'gbuffer', 'irradiance', 'upsample', 'floor_vertices'];
  expect(later.filter((name) => first.includes(name) || !all.includes(name))).toEqual([]);
  expect(first).toEqual(expect.arrayContaining(['paths', 'direct', 'reflected', 'refracted', 'glints']));
});

test('of the kernels that light a picture with bounces, only one follows paths and only one has each solver', () => {
  const scene = { ...PRESETS.get('opening').scene, display: { bounces: 2 } };
  const request = requestFor(scene);
  const passes = passesFor(request).filter((name) => !/glints|photons/.test(name));
  const having = (name) =>
    passes.filter((pass) => shaderOf(pass, request.summary.features).code.includes(`fn ${name}(`));
  expect(['next_segment', 'glass_solve', 'direct_light'].map(having)).toEqual([['paths'], ['refracted'], ['direct']]);
});

test('a drag of a light follows no paths unless rays must find a lamp, and one of the camera solves no floor light', () => {
  expect(steadyPasses(presetRequest('opening', { motion: 'lights' }))).not.toContain('paths');
  expect(steadyPasses(presetRequest('sunset', { motion: 'lights' }))).toContain('paths');
  const ofCamera = steadyPasses(presetRequest('opening', { motion: 'camera' }));
  expect(ofCamera.filter((name) => /direct|reflected|refracted|photons/.test(name))).toEqual([]);
});

test('no kernel binds more than WebGPU allows by default', () => {
  const request = requestFor({ ...PRESETS.get('jewel').scene, display: { bounces: 2 } });
  for (const pass of passesFor(request)) {
    const { code } = shaderOf(pass, Object.keys(FEATURES));
    expect(code.match(/var<storage/g)?.length ?? 0, pass).toBeLessThanOrEqual(8);
    expect(code.match(/var<uniform/g)?.length ?? 0, pass).toBeLessThanOrEqual(12);
  }
});

describe('on a device', () => {
  const onGpu = (scene, script) =>
    withPage({ ...DEVICE, size: [0, 0] }, realRenderer(scene), (page) => page.until(page.renderer.use(script)));

  test.each(['opening', 'cup'])('a plan of %s spends what it sums to, however it is cut up', (name) =>
    onGpu(oneBall(), async ({ device, pipelines }) => {
      const request = presetRequest(name, { motion: 'lights' });
      const film = await Film.create(device, size, { bounces: request.summary.bounces > 0, use: 'canvas' });
      const { logarithmic } = seeded(35);
      for (const quality of [fullQuality(request, 7), levelsOf(request)[8]]) {
        const stages = planOf(request, quality);
        const passes = await pipelines.compile(passesOf(stages), request.summary.features);
        const job = new Job((budget) => run(stages, { film, passes }, budget));
        while (!job.done) job.advance(logarithmic(1e5, 1e10));
        expect(job.spent / costOf(stages)).toBeCloseTo(1, 9);
      }
    }),
  );

  test.each([false, true])('every buffer of a 4K canvas fits the default limit, with bounces %s', (bounces) =>
    onGpu(oneBall(), async ({ device }) => {
      const { buffers } = await Film.create(device, { width: 4096, height: 2160 }, { bounces, use: 'canvas' });
      expect(Math.max(...Object.values(buffers).map((buffer) => buffer.size))).toBeLessThanOrEqual(2 ** 27);
    }),
  );
});

describe('where a queue overflows', () => {
  /** Reading number `at` of the queues says that a round needed this many vertices for each path. */
  function overflowAt(at, demand) {
    const [{ getMappedRange }, readings] = [GPUBuffer.prototype, []];
    GPUBuffer.prototype.getMappedRange = function () {
      const isReading = this.size <= 8;
      const overflows = isReading && readings.push(this) === at;
      return overflows ? new Uint32Array(this.size / 4).fill(demand).buffer : getMappedRange.call(this);
    };
    return readings;
  }
  const workOf = ({ submits }) => total(submits.splice(0).map(({ work }) => work));

  test.each([1, 2, 4])('in picture %d of the canvas, that is drawn anew before it counts as finished', (at) =>
    withPage(DEVICE, realRenderer(oneBall()), async (page) => {
      await page.finished();
      const readings = overflowAt(at, 20);
      page.nudge('camera');
      await page.finished();
      // The new picture has at least a preview and one step of refinement.
      expect(readings.length).toBeGreaterThanOrEqual(at + 2);
      const submits = page.model.submits.length;
      await page.clock.run(5000);
      expect(page.model.submits).toHaveLength(submits);
    }),
  );

  test('a capture is drawn again in more rounds, or refused if no round has room', () =>
    withPage({ ...DEVICE, size: [0, 0] }, realRenderer(oneBall()), async ({ renderer, model, until, store }) => {
      const take = () => until(renderer.use((gpu) => capture(gpu, store.scene, { ...size, samples: 1 })));
      await take();
      const once = workOf(model);
      overflowAt(1, 100);
      await take();
      expect(workOf(model) / once).toBeCloseTo(2, 1);
      overflowAt(1, 1e5);
      await expect(take()).rejects.toThrow('too many to draw');
    }));
});
