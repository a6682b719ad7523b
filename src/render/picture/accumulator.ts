// The passes of one picture, in order: glints, splat, trace and bounce for each sample, then the tone map,
// and on the way to the screen stretch and glare.

import glints from '../../../shaders/film/glints.wesl?layout';
import glintsPass from '../../../shaders/passes/glints.wesl?layout';
import { lensOf, type Size } from '../../scene/camera.ts';
import { dispatch, submit } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import type { Passes } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { glassOf } from '../world/glass.ts';
import { conventional, KINDS } from '../world/kinds.ts';
import type { World } from '../world/world.ts';
import { bounceCost, PATH_COST, pixelCost, STRETCH_COST, TONE_MAP_COST } from './cost.ts';
import { denoiseAndToneMap } from './denoise.ts';
import { type Film, SUM_BYTES } from './film.ts';
import { sampleFields } from './sampling.ts';
import { Tiler } from './tiler.ts';

const { GLINT_WORKGROUP } = glintsPass.constants;
const { BATCH_CAPACITY } = glints.constants;

/** Each sample takes other points of a sized light, and other wavelengths through dispersive glass. */
const glintsVary = ({ features, scene }: World): boolean =>
  features.includes('SIZED_LIGHTS') || scene.spheres.some((sphere) => glassOf(sphere)?.abbe);

const hasGlints = ({ kinds }: World): boolean => (kinds & KINDS.LAMP_IMAGES) !== 0;

export interface Shot {
  world: World;
  passes: Passes;
  /** Of the picture that is shown. */
  size: Size;
  /** If given, the trace has this many times fewer pixels each way, and is stretched. */
  stretch?: number;
  /** The most reflections that a glint's path has. */
  order: number;
  /** For the canvas or a PNG, and so with the split, the glare, and lights seen directly. */
  forViewing: boolean;
  /** In the place of the scene's. */
  split?: number;
}

export class Accumulator {
  /** How many have been added. */
  samples = 0;
  /** Called after each piece of tracing, with the samples done so far, fractions included. */
  onProgress: ((samples: number) => void) | undefined;
  #gpu: Gpu;
  #film: Film;
  #shot: Shot;
  #tiler: Tiler;
  /** The film holds the solutions of all paths, and they are the same for every sample. */
  #glintsKept = false;

  constructor(gpu: Gpu, film: Film, shot: Shot) {
    [this.#gpu, this.#film, this.#shot] = [gpu, film, shot];
    const { world, size, stretch = 1, forViewing } = shot;
    const { right, up, forward, pixelSize } = lensOf(world.scene.camera, size);
    const { exposure = 0, glare = 1, split = 0 } = world.scene.display ?? {};
    const [width, height] = [size.width / stretch, size.height / stretch];
    const traced = { width: Math.ceil(width), height: Math.ceil(height) };
    this.#tiler = new Tiler(gpu, film, traced);
    film.writeWorld(world);
    film.write('camera', {
      right,
      up,
      forward,
      pixel_size: pixelSize * stretch,
      size: [width, height],
      row_length: traced.width,
      stretch,
      white_point: forViewing ? 2 ** -exposure : 0,
    });
    const kinds = world.kinds & ~(forViewing ? 0 : KINDS.LAMPS_IN_SIGHT);
    film.write('display', {
      kinds,
      conventional_kinds: conventional(kinds),
      glints: hasGlints(world),
      exposure: 2 ** exposure,
      glare,
      split: (shot.split ?? (forViewing ? split : 0)) * width,
      lists_all_glints: !forViewing,
      // On a canvas that the browser will stretch, nine burnt-out pixels would be a white square.
      glint_ceiling: size.width < film.size.width ? 4 : 1e6,
      bounces: world.bounces,
    });
    // The glare's indirect draw: four vertices for each glint, and no glints yet.
    gpu.device.queue.writeBuffer(film.buffers.draw, 0, new Uint32Array([4, 0, 0, 0]));
    const sums = [film.buffers.sum, ...(film.indirect ? [film.indirect.sum, film.indirect.statistics] : [])];
    submit(gpu.device, 'clear', (encoder) => {
      for (const sum of sums) encoder.clearBuffer(sum, 0, SUM_BYTES * traced.width * traced.height);
    });
  }

  /** Adds samples until there are this many. */
  *gather(budget: Budget, samples: number): Steps {
    const { world, passes } = this.#shot;
    while (this.samples < samples) {
      const index = this.samples++;
      const report = (done: number): void => this.onProgress?.(index + done);
      this.#film.write('this_sample', sampleFields(world, index, this.#shot.forViewing));
      yield* this.#addGlints(budget);
      if (world.layer !== 'indirect') {
        const pass = Number.isFinite(world.pairSamples) ? passes.sampledTrace : passes.trace;
        yield* this.#tiler.draw(budget, { pass, cost: pixelCost(world), report: passes.bounces ? undefined : report });
      }
      if (passes.bounces) {
        const target = this.#film.indirect?.guide;
        yield* this.#tiler.draw(budget, { pass: passes.bounces.bounce, cost: bounceCost(world), target, report });
      }
    }
  }

  /** Turns the samples so far into the film's picture. */
  toneMap(budget: Budget): Steps {
    const { bounces, toneMap } = this.#shot.passes;
    if (bounces) return denoiseAndToneMap(budget, this.#tiler, this.#film, bounces, this.samples);
    return this.#tiler.draw(budget, { pass: toneMap, cost: TONE_MAP_COST });
  }

  /** Puts the tone-mapped picture on a texture of the shot's size, which may be the film's own, and adds the glare. */
  present(budget: Budget, texture: GPUTexture): void {
    const { stretch, glare } = this.#shot.passes;
    const { picture, buffers } = this.#film;
    const { width, height } = this.#shot.size;
    const target = texture.createView({ label: 'shown' });
    submit(this.#gpu.device, 'present', (encoder) => {
      if (this.#shot.stretch) {
        budget.left -= width * height * STRETCH_COST;
        this.#tiler.render(encoder, { pass: stretch, target }, (pass) => pass.draw(3));
      } else if (texture !== picture) encoder.copyTextureToTexture({ texture: picture }, { texture }, [width, height]);
      this.#tiler.render(encoder, { pass: glare, target }, (pass) => {
        pass.setViewport(0, 0, width, height, 0, 1);
        pass.drawIndirect(buffers.draw, 0);
      });
    });
  }

  *#addGlints(budget: Budget): Steps {
    const { world, passes, order, forViewing } = this.#shot;
    const { device } = this.#gpu;
    const film = this.#film;
    // A layer without glints still lists them in a capture, for which one sample is enough.
    const needed = hasGlints(world) || (!forViewing && this.samples === 1);
    // The paths of no reflection come first.
    const [start, end] = [forViewing ? 0 : world.glints.counts[0], needed ? world.glints.counts[order] : 0];
    for (let first = start; first < end; ) {
      if (budget.left <= 0) yield;
      const affordable = GLINT_WORKGROUP * Math.ceil(budget.left / PATH_COST / GLINT_WORKGROUP);
      const paths = Math.min(this.#glintsKept ? end : affordable, BATCH_CAPACITY, end - first);
      film.write('batch', { first_path: first, paths, groups: world.glints.groups.length });
      submit(device, 'glints', (encoder) => {
        if (!this.#glintsKept) {
          encoder.clearBuffer(film.buffers.solved_bits);
          const groups = Math.ceil(paths / GLINT_WORKGROUP);
          dispatch(encoder, passes.glints, film.groupFor(passes.glints), groups);
          budget.left -= paths * PATH_COST;
        }
        dispatch(encoder, passes.splat, film.groupFor(passes.splat), 1);
      });
      this.#glintsKept = paths === end - start && !glintsVary(world);
      first += paths;
    }
  }
}
