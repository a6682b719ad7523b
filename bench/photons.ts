// How long a photon tracer takes to match our frame's reflected light on a preset's floor.

import { addScaled, distance, length, normalize, radians, subtract } from '../src/optics/vector.ts';
import { builtAs } from '../src/render/device/builds.ts';
import { bindGroup, dispatch, readBuffer, submit } from '../src/render/device/commands.ts';
import type { Gpu } from '../src/render/device/gpu.ts';
import { type Fields, pack } from '../src/render/device/layout.ts';
import { computePass } from '../src/render/device/pipelines.ts';
import { Film } from '../src/render/picture/film.ts';
import { capture } from '../src/render/picture/stills.ts';
import { arrange, type World } from '../src/render/world/world.ts';
import { type Lens, lensOf, rayThrough } from '../src/scene/camera.ts';
import { PRESETS } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { bodiesOf } from '../src/scene/shapes/shapes.ts';
import { frameTimes, SMALL } from './frames.ts';
import layout from './photons.wgsl?layout';
import photons from './photons.wgsl?linked';
import { type Row, rms, times } from './timing.ts';

const GOAL = 0.02;
/** The tally's units for a photon of full strength. */
const UNITS = 256;
const BATCH = 2 ** 20;
/** It gives up after this many of our frames, or 40 s. */
const PATIENCE = 1000;

/** The pixels that see lit floor, away from edges: their exact radiance, and what a unit of flux there adds to it. */
function floorPixels(
  scene: Scene,
  lens: Lens,
  radiance: Float32Array,
): { index: number; exact: number; perFlux: number }[] {
  const { width, height, position } = lens;
  const exactAt = (x: number, y: number): number => {
    const ray = normalize(rayThrough(lens, [x + 0.5, y + 0.5]));
    const hidden = bodiesOf(scene).some(({ shape, body }) => Number.isFinite(shape.range(body, position, ray)));
    return hidden
      ? 0
      : radiance.subarray(3 * (y * width + x), 3 * (y * width + x + 1)).reduce((sum, value) => sum + value);
  };
  const exact = Array.from({ length: width * height }, (_, index) => exactAt(index % width, Math.floor(index / width)));
  return exact.flatMap((value, index) => {
    const around = [-width, 0, width].flatMap((row) => [-1, 0, 1].map((column) => exact[index + row + column]));
    if (!(Math.max(...around) < 1.5 * Math.min(...around))) return [];
    const ray = rayThrough(lens, [(index % width) + 0.5, Math.floor(index / width) + 0.5]);
    const area =
      (lens.pixelSize * distance(position, addScaled(position, ray, position[1] / ray[1]))) ** 2 /
      (length(ray) ** 2 * -ray[1]);
    return [{ index, exact: value, perFlux: 1 / (Math.PI * area) }];
  });
}

/** For each light and sphere, the narrower of their two cones, and photons in proportion to its flux to the power `bias`. */
function volleys(
  { pairs, bodies, scene }: World,
  bias: number,
): { unit: number; each: { fields: Fields; groups: number }[] } {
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
  const groups = shares.map((share) => Math.ceil((BATCH * share) / total / 64));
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

/** Two readings of "within 2% RMS", each with the sharing of photons that suits it best. */
const READINGS = [
  {
    measure: 'Photon tracer to 2% RMS at each pixel, over our frame',
    target: '≥ 100×, aim 1000×',
    relative: true,
    bias: 0.5,
  },
  { measure: 'Photon tracer to 2% of the RMS level, over our frame', relative: false, bias: 1 },
];

export async function photonRows(gpu: Gpu, preset: string, signal: AbortSignal): Promise<Row[]> {
  const { device, speed } = gpu;
  const scene: Scene = { ...(PRESETS.get(preset)?.scene as Scene), floor: { height: 0, albedo: [1, 1, 1] } };
  const world = arrange(scene, 'all');
  const [frame] = await frameTimes(gpu, [[world, SMALL]], 4, signal);
  const lens = lensOf(scene.camera, SMALL);
  const pixels = floorPixels(
    scene,
    lens,
    (await capture(gpu, scene, { ...SMALL, layer: 'reflected' }, signal)).radiance,
  );
  const level = rms(pixels.map(({ exact }) => exact));

  const pass = await computePass(device, builtAs(photons, world.features));
  const film = await Film.create(device, SMALL);
  const { Volley } = layout.structs;
  const volley = device.createBuffer({
    label: 'volley',
    size: Volley.size,
    usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
  });
  const group = bindGroup(device, pass, { ...film.resources, tally: film.buffers.sum, volley });
  const { right, up, forward, pixelSize, width, height } = lens;
  film.writeWorld(world);
  film.write('camera', { right, up, forward, pixel_size: pixelSize, size: [width, height], row_length: width });

  const rowFor = async ({ measure, target, relative, bias }: (typeof READINGS)[number]): Promise<Row> => {
    const { unit, each } = volleys(world, bias);
    submit(device, 'clear', (encoder) => encoder.clearBuffer(film.buffers.sum));
    let [batches, ms, error] = [0, 0, 1];
    while (error > GOAL && ms < Math.min(PATIENCE * frame, 40_000)) {
      signal.throwIfAborted();
      const start = performance.now();
      for (const goal = Math.ceil(1.1 * batches + 0.5); batches < goal; batches++) {
        for (const { fields, groups } of each) {
          device.queue.writeBuffer(volley, 0, pack(Volley, [{ ...fields, first: batches * 64 * groups }]));
          submit(device, 'photons', (encoder) => dispatch(encoder, pass, group, groups));
        }
      }
      await device.queue.onSubmittedWorkDone();
      ms += Math.max(performance.now() - start - speed.latency, 0);
      const tally = new Uint32Array(await readBuffer(device, film.buffers.sum));
      error = rms(
        pixels.map(
          ({ index, exact, perFlux }) =>
            ((tally[index] * unit * perFlux) / batches - exact) / (relative ? exact : level),
        ),
      );
    }
    const progress = `${((batches * BATCH) / 1e6).toFixed()} million photons in ${(ms / 1000).toPrecision(3)} s reach ${(100 * error).toFixed(1)}%`;
    return {
      measure: `${measure}, on \`${preset}\``,
      result: error > GOAL ? `> ${100 * Math.floor(ms / frame / 100)}×` : times(ms / frame),
      target,
      detail: `${progress}; our frame takes ${frame.toPrecision(3)} ms at ${width}×${height}`,
    };
  };
  try {
    return [await rowFor(READINGS[0]), await rowFor(READINGS[1])];
  } finally {
    film.destroy();
    volley.destroy();
  }
}
