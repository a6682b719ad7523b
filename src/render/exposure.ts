// The passes of one picture, in order: upload, then glints and trace for each sample, then develop.

import { lensOf, type Size } from '../scene/camera.ts';
import { GLINT_WORKGROUP } from './constants.ts';
import { DEVELOP_COST, PATH_COST, pixelCost } from './cost.ts';
import { dispatch, submit } from './device.ts';
import { type BufferName, type Film, SUM_BYTES } from './film.ts';
import type { Fields } from './layout.ts';
import type { Pacer } from './pacer.ts';
import type { Pipelines } from './pipelines.ts';
import { hazeShift, pixelJitter, SHARP_SAMPLES, SOFT_SAMPLES } from './sampling.ts';
import { pathCount, type World } from './world.ts';

const SCENE_BUFFERS: BufferName[] = ['frame', 'spheres', 'materials', 'lights', 'lists', 'sum'];
/** Pieces are whole blocks of this many pixels a side, as GPUs shade them. */
const BLOCK = 8;

export interface Shot {
  world: World;
  size: Size;
  /** The most reflections that a glint's path has. */
  order: number;
  /** With the split, the glare, and lights seen directly. */
  forDisplay: boolean;
}

/** How many samples make a finished picture. */
export const samplesFor = ({ features }: World): number =>
  features.includes('HAZE') || features.includes('SIZED_LIGHTS') ? SOFT_SAMPLES : SHARP_SAMPLES;

export class Exposure {
  /** How many have been added. */
  samples = 0;
  /** Called after each piece of tracing, with the samples done so far, fractions included. */
  onProgress: ((samples: number) => void) | undefined;
  readonly film: Film;
  readonly pacer: Pacer;
  readonly shot: Shot;
  #pipelines: Pipelines;
  #frame: Fields;

  constructor(film: Film, pipelines: Pipelines, pacer: Pacer, shot: Shot) {
    this.film = film;
    this.#pipelines = pipelines;
    this.pacer = pacer;
    this.shot = shot;
    const { world, size, forDisplay } = shot;
    const { right, up, forward, pixelSize } = lensOf(world.scene.camera, size);
    const { exposure = 0, glare = 1, split = 0 } = world.scene.display ?? {};
    this.#frame = {
      ...world.frame,
      right,
      up,
      forward,
      pixel_size: pixelSize,
      size: [size.width, size.height],
      exposure: 2 ** exposure,
      glare,
      split: forDisplay ? split * size.width : 0,
      for_display: forDisplay,
      // In a picture that will be stretched, nine burnt-out pixels would be a white square.
      glint_ceiling: size.width < film.size.width ? 2 ** (1 - exposure) : 1e28,
    };
    film.writeWorld(world);
    submit(film.device, 'clear', (encoder) =>
      encoder.clearBuffer(film.buffers.sum, 0, SUM_BYTES * size.width * size.height),
    );
  }

  async addSample(): Promise<void> {
    const trace = await this.#pipelines.trace(this.shot.world.features);
    const sample = this.samples++;
    Object.assign(this.#frame, {
      samples: this.samples,
      jitter: pixelJitter(sample, samplesFor(this.shot.world) === SOFT_SAMPLES),
      haze_shift: hazeShift(sample),
    });
    this.film.writeLights(this.shot.world, sample);
    await this.#addGlints();
    this.film.writeFrame(this.#frame);
    await this.#cover(trace, [...SCENE_BUFFERS, 'pairs'], pixelCost(this.shot.world), (done) =>
      this.onProgress?.(sample + done),
    );
  }

  /** Turns the samples so far into the film's picture. */
  async develop(): Promise<void> {
    const { width, height } = this.shot.size;
    await this.#cover(this.#pipelines.develop, ['frame', 'sum'], DEVELOP_COST);
    submit(this.film.device, 'glare', (encoder) => {
      const pass = this.film.beginPass(encoder, this.#pipelines.glare, ['frame', 'glints']);
      pass.setViewport(0, 0, width, height, 0, 1);
      pass.drawIndirect(this.film.buffers.draw, 0);
      pass.end();
    });
  }

  async #addGlints(): Promise<void> {
    const { world, order, forDisplay } = this.shot;
    const { device } = this.film;
    const pipeline = this.#pipelines.glints;
    const group = this.film.bindings(pipeline, [...SCENE_BUFFERS, 'glints', 'draw']);
    // A layer without glints still lists them in a capture, for which one sample is enough.
    const needed = world.frame.glints || (!forDisplay && this.samples === 1);
    const end = needed ? pathCount(world, order) : 0;
    // The paths of no reflection come first.
    for (let first = forDisplay ? 0 : pathCount(world, 0); first < end; ) {
      const groups = Math.ceil(Math.min(this.pacer.allowance / PATH_COST, end - first) / GLINT_WORKGROUP);
      const count = Math.min(groups * GLINT_WORKGROUP, end - first);
      this.film.writeFrame({ ...this.#frame, first_path: first, end_path: first + count });
      await this.pacer.run(count * PATH_COST, () => dispatch(device, pipeline, group, groups));
      first += count;
    }
  }

  /** Runs a fragment shader on every pixel: in bands, or in parts of a band if one is too slow. */
  async #cover(
    pipeline: GPURenderPipeline,
    names: BufferName[],
    cost: number,
    report?: (done: number) => void,
  ): Promise<void> {
    const { width, height } = this.shot.size;
    for (let x = 0, y = 0; y < height; ) {
      const columns = Math.ceil(this.pacer.allowance / (cost * BLOCK * BLOCK)) * BLOCK;
      const bands = x === 0 ? Math.max(Math.round(columns / width), 1) : 1;
      const [across, down] = [Math.min(columns, width - x), Math.min(bands * BLOCK, height - y)];
      await this.pacer.run(across * down * cost, () =>
        submit(this.film.device, pipeline.label, (encoder) => {
          const pass = this.film.beginPass(encoder, pipeline, names);
          pass.setScissorRect(x, y, across, down);
          pass.draw(3);
          pass.end();
        }),
      );
      x = (x + across) % width;
      if (x === 0) y += down;
      report?.((y * width + x * down) / (width * height));
    }
  }
}
