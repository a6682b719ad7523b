// The passes of one picture, in order: glints, splat and trace for each sample, then develop, and on
// the way to the screen stretch and glare.

import glintsPass from '../../../shaders/passes/glints.wgsl?layout';
import glint from '../../../shaders/world/glint.wgsl?layout';
import { lensOf, type Size } from '../../scene/camera.ts';
import { dispatch, submit } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import type { Build, RenderPass } from '../device/pipelines.ts';
import type { Purse, Steps } from '../pacing/job.ts';
import { lightRecords } from '../world/lights.ts';
import { pathCount, type World } from '../world/world.ts';
import { DEVELOP_COST, PATH_COST, pixelCost, STRETCH_COST } from './cost.ts';
import { type Film, SUM_BYTES } from './film.ts';
import { hazeShift, lightOffset, pixelJitter, SOFT_SAMPLES, samplesFor } from './sampling.ts';

const { GLINT_WORKGROUP } = glintsPass.constants;
const { BATCH_CAPACITY } = glint.constants;
/** Pieces are whole blocks of this many pixels a side, as GPUs shade them. */
const BLOCK = 8;

export interface Shot {
  world: World;
  /** The one that the world needs. */
  build: Build;
  /** Of the picture that is shown. */
  size: Size;
  /** If given, the trace has this many times fewer pixels each way, and is stretched. */
  stretch?: number;
  /** The most reflections that a glint's path has. */
  order: number;
  /** With the split, the glare, and lights seen directly. */
  forEye: boolean;
}

export class Exposure {
  /** How many have been added. */
  samples = 0;
  /** Called after each piece of tracing, with the samples done so far, fractions included. */
  onProgress: ((samples: number) => void) | undefined;
  #gpu: Gpu;
  #film: Film;
  #shot: Shot;
  #traced: Size;
  /** The film still holds every glint, and no later sample will have others. */
  #glintsKept = false;

  constructor(gpu: Gpu, film: Film, shot: Shot) {
    [this.#gpu, this.#film, this.#shot] = [gpu, film, shot];
    const { world, size, stretch = 1, forEye } = shot;
    const { right, up, forward, pixelSize } = lensOf(world.scene.camera, size);
    const { exposure = 0, glare = 1, split = 0, solver } = world.scene.display ?? {};
    const [width, height] = [size.width / stretch, size.height / stretch];
    this.#traced = { width: Math.ceil(width), height: Math.ceil(height) };
    film.writeWorld(world);
    film.write('camera', {
      right,
      up,
      forward,
      pixel_size: pixelSize * stretch,
      size: [width, height],
      row_length: this.#traced.width,
      stretch,
    });
    film.write('display', {
      exposure: 2 ** exposure,
      glare,
      split: forEye ? split * width : 0,
      for_eye: forEye,
      use_paper: solver === 'paper',
      // On a canvas that the browser will stretch, nine burnt-out pixels would be a white square.
      glint_ceiling: size.width < film.size.width ? 4 : 1e6,
    });
    // Four corners for each of no glints yet.
    gpu.device.queue.writeBuffer(film.buffers.draw, 0, new Uint32Array([4, 0, 0, 0]));
    submit(gpu.device, 'clear', (encoder) =>
      encoder.clearBuffer(film.buffers.sum, 0, SUM_BYTES * this.#traced.width * this.#traced.height),
    );
  }

  /** Adds samples until there are this many. */
  *gather(purse: Purse, samples: number): Steps {
    const { world, build } = this.#shot;
    const soft = samplesFor(world) === SOFT_SAMPLES;
    while (this.samples < samples) {
      const index = this.samples++;
      this.#film.write('this_sample', {
        index,
        jitter: pixelJitter(index, soft),
        haze_shift: hazeShift(index),
        spacing: 2 / Math.sqrt(2 * index + 1),
      });
      this.#film.write('lights', lightRecords(world.scene, world.pairs, lightOffset(index)));
      yield* this.#addGlints(purse);
      yield* this.#cover(purse, build.trace, pixelCost(world), (done) => this.onProgress?.(index + done));
    }
  }

  /** Turns the samples so far into the film's picture. */
  develop(purse: Purse): Steps {
    return this.#cover(purse, this.#gpu.pipelines.develop, DEVELOP_COST);
  }

  /** Puts the developed picture on a texture of the shot's size, which may be the film's own, and adds the glare. */
  present(purse: Purse, texture: GPUTexture): void {
    const { stretch, glare } = this.#gpu.pipelines;
    const { picture, buffers } = this.#film;
    const { width, height } = this.#shot.size;
    const view = texture.createView({ label: 'shown' });
    submit(this.#gpu.device, 'present', (encoder) => {
      if (this.#shot.stretch) {
        purse.left -= width * height * STRETCH_COST;
        this.#render(encoder, stretch, view, (pass) => pass.draw(3));
      } else if (texture !== picture) encoder.copyTextureToTexture({ texture: picture }, { texture }, [width, height]);
      this.#render(encoder, glare, view, (pass) => {
        pass.setViewport(0, 0, width, height, 0, 1);
        pass.drawIndirect(buffers.draw, 0);
      });
    });
  }

  *#addGlints(purse: Purse): Steps {
    const { world, build, order, forEye } = this.#shot;
    const { device, pipelines, stopwatch } = this.#gpu;
    const film = this.#film;
    // A layer without glints still lists them in a capture, for which one sample is enough.
    const needed = world.records.layers.glints || (!forEye && this.samples === 1);
    // The paths of no reflection come first.
    const [start, end] = [forEye ? 0 : pathCount(world, 0), needed ? pathCount(world, order) : 0];
    for (let first = start; first < end; ) {
      if (purse.left <= 0) yield;
      const affordable = GLINT_WORKGROUP * Math.ceil(purse.left / PATH_COST / GLINT_WORKGROUP);
      const paths = Math.min(this.#glintsKept ? end : affordable, BATCH_CAPACITY, end - first);
      film.write('batch', { first_path: first, paths });
      submit(device, 'glints', (encoder) => {
        if (!this.#glintsKept) {
          encoder.clearBuffer(film.buffers.solved_bits);
          const groups = Math.ceil(paths / GLINT_WORKGROUP);
          dispatch(encoder, build.glints, film.groupFor(build.glints), groups, stopwatch.stamp());
          purse.left -= paths * PATH_COST;
        }
        dispatch(encoder, pipelines.splat, film.groupFor(pipelines.splat), 1, stopwatch.stamp());
      });
      this.#glintsKept = paths === end - start && !world.features.includes('SIZED_LIGHTS');
      first += paths;
    }
  }

  /** Runs a fragment shader on every pixel: in bands, or in parts of a band if one is too slow. */
  *#cover(purse: Purse, pass: RenderPass, cost: number, report?: (done: number) => void): Steps {
    const { width, height } = this.#traced;
    for (let x = 0, y = 0; y < height; ) {
      if (purse.left <= 0) yield;
      const columns = Math.ceil(purse.left / (cost * BLOCK * BLOCK)) * BLOCK;
      const bands = x === 0 ? Math.max(Math.floor(columns / width), 1) : 1;
      const [across, down] = [Math.min(columns, width - x), Math.min(bands * BLOCK, height - y)];
      submit(this.#gpu.device, pass.pipeline.label, (encoder) =>
        this.#render(encoder, pass, this.#film.view, (encoding) => {
          encoding.setScissorRect(x, y, across, down);
          encoding.draw(3);
        }),
      );
      purse.left -= across * down * cost;
      x = (x + across) % width;
      if (x === 0) y += down;
      report?.((y * width + x * down) / (width * height));
    }
  }

  #render(
    encoder: GPUCommandEncoder,
    pass: RenderPass,
    view: GPUTextureView,
    draw: (encoding: GPURenderPassEncoder) => void,
  ): void {
    const encoding = encoder.beginRenderPass({
      label: pass.pipeline.label,
      colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }],
      timestampWrites: this.#gpu.stopwatch.stamp(),
    });
    encoding.setPipeline(pass.pipeline);
    encoding.setBindGroup(0, this.#film.groupFor(pass));
    draw(encoding);
    encoding.end();
  }
}
