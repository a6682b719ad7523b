// How long a photon tracer takes to match our frame's reflected light on the default scene's floor.

import { addScaled, distance, length, normalize, radians, subtract } from '../src/optics/vector.ts';
import { bindGroup, dispatch, readBuffer } from '../src/render/device.ts';
import { Film } from '../src/render/film.ts';
import type { Gpu } from '../src/render/gpu.ts';
import { type Fields, pack } from '../src/render/layout.ts';
import { transportWgsl } from '../src/render/shaders.ts';
import { capture } from '../src/render/stills.ts';
import { arrange, type World } from '../src/render/world.ts';
import { type Lens, lensOf, rayThrough } from '../src/scene/camera.ts';
import { rangeTo } from '../src/scene/navigation.ts';
import { DEFAULT_SCENE } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import layout from './photons.wgsl?layout';
import photons from './photons.wgsl?raw';
import { type Row, times } from './timing.ts';

const SCENE: Scene = { ...DEFAULT_SCENE, floor: { height: 0, albedo: [1, 1, 1] } };
const GOAL = 0.02;
/** The tally's units for a photon of full strength. */
const UNITS = 64;
const BATCH = 2 ** 20;
const LONGEST_MS = 20_000;

/** The pixels that see lit floor, away from edges: their exact radiance, and what a unit of flux there adds to it. */
function floorPixels(lens: Lens, radiance: Float32Array): { index: number; exact: number; perFlux: number }[] {
  const { width, height, position } = lens;
  const exactAt = (x: number, y: number): number => {
    const ray = normalize(rayThrough(lens, [x + 0.5, y + 0.5]));
    const hidden = SCENE.spheres.some((sphere) => Number.isFinite(rangeTo(sphere, position, ray)));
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

/** For each light and sphere, the narrower of their two cones, and photons in proportion to the flux in it. */
function volleys({ pairs, spheres, scene }: World): { flux: number; each: { fields: Fields; groups: number }[] } {
  const cones = pairs.map(({ light: lightIndex, sphere: sphereIndex }) => {
    const [light, sphere] = [scene.lights[Number(lightIndex)], spheres[Number(sphereIndex)]];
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
  const total = cones.reduce((sum, { flux }) => sum + flux, 0);
  const each = cones.map(({ axis, opening, flux }, pair) => {
    const groups = Math.ceil((BATCH * flux) / total / 64);
    return {
      groups,
      fields: { axis, opening, pair, gain: (UNITS * BATCH * 2 * Math.PI * opening) / (total * 64 * groups) },
    };
  });
  return { flux: total, each };
}

export async function photonRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const { device, speed } = gpu;
  const world = arrange(SCENE, 'all');
  const [frame] = await frameTimes(gpu, [[world, SMALL]], 4, signal);
  const lens = lensOf(SCENE.camera, SMALL);
  const pixels = floorPixels(lens, (await capture(gpu, SCENE, { ...SMALL, layer: 'reflected' }, signal)).radiance);
  const { flux, each } = volleys(world);

  const module = device.createShaderModule({ label: 'photons', code: `${transportWgsl}\n${photons}` });
  const pipeline = await device.createComputePipelineAsync({ label: 'photons', layout: 'auto', compute: { module } });
  const film = await Film.create(device, SMALL);
  const volley = device.createBuffer({
    label: 'volley',
    size: layout.structs.Volley.size,
    usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
  });
  try {
    film.writeWorld(world);
    film.writeLights(world, 0);
    film.writeFrame({
      ...world.frame,
      right: lens.right,
      up: lens.up,
      forward: lens.forward,
      pixel_size: lens.pixelSize,
      size: [lens.width, lens.height],
    });
    const shared = film.numbered(['frame', 'spheres', 'materials', 'lights', 'pairs', 'lists', 'sum']);
    const group = bindGroup(device, pipeline, [...shared, [layout.bindings.volley, volley]]);

    let [batches, ms, error] = [0, 0, 1];
    while (error > GOAL && ms < LONGEST_MS) {
      signal.throwIfAborted();
      const start = performance.now();
      for (const goal = Math.ceil(1.1 * batches + 0.5); batches < goal; batches++) {
        for (const { fields, groups } of each) {
          device.queue.writeBuffer(
            volley,
            0,
            pack(layout.structs.Volley, [{ ...fields, first: batches * 64 * groups }]),
          );
          dispatch(device, pipeline, group, groups);
        }
      }
      await device.queue.onSubmittedWorkDone();
      ms += Math.max(performance.now() - start - speed.latency, 0);
      const tally = new Uint32Array(await readBuffer(device, film.buffers.sum));
      const unit = flux / (UNITS * BATCH * batches);
      const squares = pixels.map(({ index, exact, perFlux }) => ((tally[3 * index] * unit * perFlux) / exact - 1) ** 2);
      error = Math.sqrt(squares.reduce((sum, value) => sum + value) / squares.length);
    }
    const progress = `${((batches * BATCH) / 1e6).toFixed()} million photons in ${(ms / 1000).toPrecision(3)} s reach ${(100 * error).toFixed(1)}%`;
    return [
      {
        measure: 'Photon tracer to 2% RMS, over our frame',
        result: `${error > GOAL ? '> ' : ''}${times(ms / frame)}`,
        target: '≥ 100×, aim 1000×',
        detail: `${progress}; our frame takes ${frame.toPrecision(3)} ms at ${SMALL.width}×${SMALL.height}`,
      },
    ];
  } finally {
    film.destroy();
    volley.destroy();
  }
}
