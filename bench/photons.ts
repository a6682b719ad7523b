// How long a photon tracer takes to match our frame's reflected or refracted light on a floor. Our frame is one
// sample for each pixel, and that same sample is what is scored.

import { addScaled, distance, length, normalize, radians, subtract } from '../src/optics/vector.ts';
import { dispatch, readBuffer, submit } from '../src/render/device/commands.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { type Fields, pack } from '../src/render/device/layout.ts';
import { computePass } from '../src/render/device/pipelines.ts';
import { linkPass } from '../src/render/device/shader.ts';
import { Film } from '../src/render/picture/film.ts';
import { capture } from '../src/render/picture/stills.ts';
import { type SceneSummary, summarize } from '../src/render/world/summary.ts';
import { type Lens, lensOf, rayThrough } from '../src/scene/camera.ts';
import { PRESETS } from '../src/scene/presets.ts';
import type { Layer, Scene } from '../src/scene/schema.ts';
import { bodiesOf } from '../src/scene/shapes/shapes.ts';
import { frameTimes, SMALL } from './frames.ts';
import layout from './photons.wesl?layout';
import source from './photons.wesl?raw';
import { answerMs, figure, moreThan, type Row, rms, times } from './timing.ts';

const GOAL = 0.02;
/** The tally's units for a photon of full strength. */
const UNITS = 256;
/** It gives up after this many of our frames, or 40 s. */
const PATIENCE = 1000;
/** Samples in the converged picture that the smooth floor is scored against. */
const REFERENCE_SAMPLES = 68;
/** Batches of photons in the picture that the caustic's curve is scored against. */
const REFERENCE_BATCHES = 48;

interface FloorPixel {
  index: number;
  /** The radiance that a unit of flux landing in this pixel adds to it. */
  perFlux: number;
}

/** Red, green and blue added up, for each pixel. */
const totals = (radiance: Float32Array): number[] =>
  Array.from({ length: radiance.length / 3 }, (_, k) => radiance[3 * k] + radiance[3 * k + 1] + radiance[3 * k + 2]);

/**
 * The pixels that see only floor, sorted by the 3×3 pixels around them. They are `smooth` where those differ by less
 * than half, and on the caustic's `curve` where they differ by more and the pixel is over twice the smooth floor's level.
 */
function floorPixels(scene: Scene, lens: Lens, radiance: number[]): { smooth: FloorPixel[]; curve: FloorPixel[] } {
  const { width, position } = lens;
  const rays = radiance.map((_, index) => rayThrough(lens, [(index % width) + 0.5, Math.floor(index / width) + 0.5]));
  const seen = rays.map((ray, index) =>
    bodiesOf(scene).some(({ shape, body }) => Number.isFinite(shape.range(body, position, normalize(ray))))
      ? Number.NaN
      : radiance[index],
  );
  const pixels = rays.map((ray, index) => {
    const around = [-width, 0, width].flatMap((row) => [-1, 0, 1].map((column) => seen[index + row + column]));
    const area =
      (lens.pixelSize * distance(position, addScaled(position, ray, position[1] / ray[1]))) ** 2 /
      (length(ray) ** 2 * -ray[1]);
    return { index, perFlux: 1 / (Math.PI * area), contrast: Math.max(...around) / Math.min(...around) };
  });
  const smooth = pixels.filter(({ contrast }) => contrast < 1.5);
  const level = rms(smooth.map(({ index }) => radiance[index]));
  return { smooth, curve: pixels.filter(({ index, contrast }) => contrast >= 1.5 && radiance[index] > 2 * level) };
}

interface Shooting {
  /** The sharing of photons that suits a reading best. See `volleys`. */
  bias: number;
  /** Photons shot at a time: many, but few enough not to overshoot the goal. */
  batch: number;
}

/** For each light and sphere, the narrower of their two cones, and photons in proportion to its flux to the power `bias`. */
function volleys(
  { pairs: pairsByLight, bodies, scene }: SceneSummary,
  { bias, batch }: Shooting,
): { unit: number; each: { fields: Fields; groups: number }[] } {
  const pairs = pairsByLight.flatMap((ofLight, light) => ofLight.map(({ body }) => ({ light, mirror: body })));
  const cones = pairs.map(({ light: lightIndex, mirror }) => {
    const [light, sphere] = [scene.lights[lightIndex], bodies[mirror]];
    if (light.type === 'distant') throw new Error('The photon tracer handles point lights and spotlights.');
    const toSphere = Math.asin(sphere.radius / distance(sphere.center, light.position));
    const [aim, angle] =
      light.type === 'spot' && radians(light.angle) < toSphere
        ? [light.target, radians(light.angle)]
        : [sphere.center, toSphere];
    const opening = 1 - Math.cos(angle);
    const flux = 2 * Math.PI * opening * light.intensity * light.color.reduce((sum, value) => sum + value);
    return { axis: normalize(subtract(aim, light.position)), opening, flux };
  });
  const shares = cones.map(({ flux }) => flux ** bias);
  const total = shares.reduce((sum, share) => sum + share);
  const groups = shares.map((share) => Math.ceil((batch * share) / total / 64));
  const unit = Math.max(...cones.map(({ flux }, pair) => flux / (64 * groups[pair]))) / UNITS;
  const each = cones.map(({ axis, opening }, pair) => ({
    groups: groups[pair],
    fields: {
      axis,
      opening,
      light: pairs[pair].light,
      pair,
      gain: (2 * Math.PI * opening) / (64 * groups[pair] * unit),
    },
  }));
  return { unit, each };
}

interface Reading extends Shooting {
  measure: string;
  target?: string;
  pixels: FloorPixel[];
  reference: number[];
  /** Whether each pixel's error is taken over its own value, or over the RMS level of all. */
  relative: boolean;
}

interface Progress {
  batches: number;
  ms: number;
  picture: number[];
}

function errorOf({ pixels, reference, relative }: Reading, picture: number[]): number {
  const level = rms(pixels.map(({ index }) => reference[index]));
  return rms(pixels.map(({ index }) => (picture[index] - reference[index]) / (relative ? reference[index] : level)));
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export async function photonRows(
  gpu: Gpu,
  name: string,
  signal: AbortSignal,
  given = PRESETS.get(name)?.scene as Scene,
  layer: Layer = 'reflected',
): Promise<Row[]> {
  const { device } = gpu;
  const latency = await answerMs(device);
  const scene: Scene = { ...given, floor: { height: 0, albedo: [1, 1, 1] } };
  const summary = summarize(scene, layer);
  const [frame] = await frameTimes(gpu, [[summarize(scene, 'all'), SMALL]], 4, signal);
  const lens = lensOf(scene.camera, SMALL);
  const captured = async (samples: number): Promise<number[]> =>
    totals((await capture(gpu, scene, { ...SMALL, layer, samples }, signal)).radiance);
  const [ours, converged] = [await captured(1), await captured(REFERENCE_SAMPLES)];
  const { smooth, curve } = floorPixels(scene, lens, converged);

  const pass = await computePass(device, linkPass('photons', summary.features, source));
  const film = await Film.create(device, SMALL);
  const { Volley } = layout.structs;
  film.addBuffer('volley', Volley.size, GPUBufferUsage.UNIFORM);
  const { right, up, forward, pixelSize, width, height } = lens;
  film.writeScene(summary);
  const group = film.groupFor(pass, { tally: 'sum' });
  film.write('camera', { right, up, forward, pixel_size: pixelSize, size: [width, height], row_length: width });

  /** Shoots photons, from the batch `skipped` on, until the picture so far is `enough`. */
  async function trace(
    { pixels, ...shooting }: Shooting & { pixels: FloorPixel[] },
    skipped: number,
    enough: (progress: Progress) => boolean,
  ): Promise<Progress> {
    const { unit, each } = volleys(summary, shooting);
    submit(device, 'clear', (encoder) => encoder.clearBuffer(film.buffers.sum));
    for (let batches = 0, ms = 0; ; ) {
      signal.throwIfAborted();
      const start = performance.now();
      for (const goal = Math.ceil(1.1 * batches + 0.5); batches < goal; batches++) {
        for (const { fields, groups } of each) {
          device.queue.writeBuffer(
            film.buffers.volley,
            0,
            pack(Volley, [{ ...fields, first: (skipped + batches) * 64 * groups }]),
          );
          submit(device, 'photons', (encoder) => dispatch(encoder, pass, group, groups));
        }
      }
      await device.queue.onSubmittedWorkDone();
      ms += Math.max(performance.now() - start - latency, 0);
      const tally = new Uint32Array(await readBuffer(device, film.buffers.sum));
      const picture = converged.map(() => 0);
      for (const { index, perFlux } of pixels) picture[index] = (tally[index] * unit * perFlux) / batches;
      if (enough({ batches, ms, picture })) return { batches, ms, picture };
    }
  }

  /** Where our one sample misses the goal, the photons need only match it. */
  async function rowFor(reading: Reading, more = ''): Promise<Row> {
    const ourError = errorOf(reading, ours);
    const goal = Math.max(GOAL, ourError);
    const { batches, ms, picture } = await trace(
      reading,
      0,
      ({ ms, picture }) => errorOf(reading, picture) <= goal || ms >= Math.min(PATIENCE * frame, 40_000),
    );
    const error = errorOf(reading, picture);
    const progress = `${figure((batches * reading.batch) / 1e6)} million photons in ${figure(ms / 1000)} s reach ${percent(error)}`;
    // One batch may already overshoot the goal.
    const reached = (batches === 1 ? '≤ ' : '') + times(ms / frame);
    return {
      measure: `Photons on ${PRESETS.has(name) ? `\`${name}\`` : name}: ${reading.measure}`,
      result: error > goal ? moreThan(ms / frame) : reached,
      target: reading.target,
      detail: `${progress}; our one sample takes ${figure(frame)} ms at ${width}×${height}, and is off by ${percent(ourError)}${more}`,
    };
  }

  try {
    const floor = { pixels: smooth, reference: converged };
    const rows = [
      await rowFor({
        measure: 'error relative to each pixel',
        target: '≥ 100×, aim 1000×',
        ...floor,
        relative: true,
        bias: 0.5,
        batch: 2 ** 20,
      }),
      await rowFor({
        measure: 'error relative to the floor’s RMS',
        ...floor,
        relative: false,
        bias: 1,
        batch: 2 ** 17,
      }),
    ];
    if (!scene.rings?.length) return rows;
    // The renderer softens the curve, where irradiance is unbounded, so the reference there is made of other photons.
    const onCurve = { pixels: curve, relative: true, bias: 1, batch: 2 ** 20 };
    const { picture } = await trace(onCurve, 1000, ({ batches }) => batches >= REFERENCE_BATCHES);
    const measure = `error on the caustic’s curve (${curve.length} pixels)`;
    const reading = { measure, ...onCurve, batch: 2 ** 12, reference: picture };
    return [...rows, await rowFor(reading, ` (${REFERENCE_SAMPLES} samples: ${percent(errorOf(reading, converged))})`)];
  } finally {
    film.destroy();
  }
}
