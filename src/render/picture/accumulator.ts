// The passes of one picture, in order: glints, splat, trace and bounce for each sample, with checks of convergence
// between them; then demodulate, denoise and the tone map; and on the way to the screen, stretch and glare.

import glints from '../../../shaders/film/glints.wesl?layout';
import convergence from '../../../shaders/passes/convergence.wesl?layout';
import glintsPass from '../../../shaders/passes/glints.wesl?layout';
import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import { dispatch, submit } from '../device/commands.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { disperses } from '../world/glass.ts';
import type { World } from '../world/world.ts';
import { bounceCost, FILTER_COST, PATH_COST, pixelCost, SPLAT_COST, STRETCH_COST, TONE_MAP_COST } from './cost.ts';
import { type Film, SUM_BYTES, TILE_SIZE } from './film.ts';
import { hasGlints, type Shot, setUpShot, writeSample } from './shot.ts';
import { reduced } from './size.ts';
import { render, stepsOf, type TiledPass, type Tiler } from './tiler.ts';

const { GLINT_WORKGROUP } = glintsPass.constants;
const { BATCH_CAPACITY } = glints.constants;
const { CONVERGENCE_WORKGROUP } = convergence.constants;

/** Each sample takes other points of a sized light, and other wavelengths through dispersive glass. */
const glintsVary = ({ features, scene }: World): boolean => features.includes('SIZED_LIGHTS') || disperses(scene);

/**
 * Each level of the denoiser doubles its radius. With few samples light may be sparse, so the filter then spans up to a
 * quarter of the picture.
 */
const denoiserLevels = ({ height }: Size, samples: number): number =>
  Math.round(samples < 12 ? clamp(Math.log2(height / 4), 3, 7) : clamp(Math.log2(height / 12), 4, 5));

export class Accumulator {
  /** The number of samples that have been added. */
  samples = 0;
  /** Called after each piece of tracing, with the samples done so far, fractions included. */
  onProgress: ((samples: number) => void) | undefined;
  /** At these numbers of samples, the tiles whose picture has stopped changing stop being sampled. */
  checks: number[] = [];
  #film: Film;
  #shot: Shot;
  #tiler: Tiler;
  /** True while the film holds the solutions of all glint paths, and they are the same for every sample. */
  #glintsKept = false;

  constructor(film: Film, shot: Shot) {
    [this.#film, this.#shot, this.#tiler] = [film, shot, setUpShot(film, shot)];
    const { width, height } = this.#tiler.size;
    // The glare's indirect draw: four vertices for each glint, and no glints yet.
    film.device.queue.writeBuffer(film.buffers.draw, 0, new Uint32Array([4, 0, 0, 0]));
    const sums = ['sum', ...(film.hasBounces ? ['indirect_sum', 'indirect_statistics'] : [])];
    submit(film.device, 'clear', (encoder) => {
      for (const name of sums) encoder.clearBuffer(film.buffers[name], 0, SUM_BYTES * width * height);
      encoder.clearBuffer(film.buffers.final_samples);
    });
  }

  /** Adds samples until there are this many. */
  *gather(budget: Budget, samples: number): Steps {
    const { world, passes, kinds, view = 'view' } = this.#shot;
    while (this.samples < samples) {
      if (this.checks.includes(this.samples)) yield* this.#checkConvergence(budget);
      const index = this.samples++;
      const report = (done: number): void => this.onProgress?.(index + done);
      writeSample(this.#film, this.#shot, index);
      yield* this.#addGlints(budget);
      if (kinds !== 0 && world.layer !== 'indirect') {
        yield* this.#tiler.draw(budget, {
          pass: Number.isFinite(world.pairSamples) ? passes.sampledTrace : passes.trace,
          cost: pixelCost(world),
          aliases: { view },
          // No tile stops before the second check.
          byTiles: this.checks.slice(1).some((check) => index >= check),
          report: passes.bounces ? undefined : report,
        });
      }
      if (passes.bounces)
        yield* this.#tiler.draw(budget, {
          pass: passes.bounces.bounce,
          cost: bounceCost(world),
          target: 'guide',
          report,
        });
    }
  }

  /** Denoises the samples so far, and runs a pass over their radiance. By default that tone maps it into the picture. */
  *develop(budget: Budget, last: Omit<TiledPass, 'cost'> = { pass: this.#shot.passes.toneMap }): Steps {
    const { bounces } = this.#shot.passes;
    if (bounces) {
      const demodulate = { pass: bounces.demodulate, cost: 2 * TONE_MAP_COST };
      const denoise = { pass: bounces.denoise, cost: FILTER_COST };
      const steps = stepsOf(denoiserLevels(this.#tiler.size, this.samples));
      yield* this.#tiler.filter(budget, denoise, steps, ['denoised', 'denoising'], demodulate);
    }
    yield* this.#tiler.draw(budget, {
      ...last,
      cost: TONE_MAP_COST,
      aliases: { filtered: 'denoised', ...last.aliases },
    });
  }

  /**
   * Puts the film's picture on a texture of the shot's size, which may be the film's own, and adds the glare.
   * The picture has `stretch` times fewer pixels each way than that texture.
   */
  present(budget: Budget, texture: GPUTexture, stretch: number = 1): void {
    const { passes, size } = this.#shot;
    const film = this.#film;
    const target = texture.createView({ label: 'shown' });
    submit(film.device, 'present', (encoder) => {
      if (stretch > 1) {
        budget.left -= size.width * size.height * STRETCH_COST;
        render(encoder, film, { pass: passes.stretch }, target, (pass) => pass.draw(3));
      } else if (texture !== film.picture)
        encoder.copyTextureToTexture({ texture: film.picture }, { texture }, [size.width, size.height]);
      render(encoder, film, { pass: passes.glare }, target, (pass) => {
        pass.setViewport(0, 0, size.width, size.height, 0, 1);
        pass.drawIndirect(film.buffers.draw, 0);
      });
    });
  }

  *#checkConvergence(budget: Budget): Steps {
    const [film, pass, { size }] = [this.#film, this.#shot.passes.convergence, this.#tiler];
    const { width: columns, height: rows } = reduced(size, TILE_SIZE);
    const cost = CONVERGENCE_WORKGROUP * TILE_SIZE ** 2 * TONE_MAP_COST;
    const groups = Math.ceil((columns * rows) / CONVERGENCE_WORKGROUP);
    for (let first = 0; first < groups; ) {
      if (budget.left <= 0) yield;
      const count = Math.min(Math.ceil(budget.left / cost), groups - first);
      film.write('check', { first_tile: first * CONVERGENCE_WORKGROUP, compares: this.samples > this.checks[0] });
      submit(film.device, 'convergence', (encoder) =>
        dispatch(encoder, pass, film.groupFor(pass, { stops: 'final_samples' }), count),
      );
      budget.left -= count * cost;
      first += count;
    }
  }

  *#addGlints(budget: Budget): Steps {
    const { world, passes, order, forDisplay } = this.#shot;
    const film = this.#film;
    // A layer without glints still lists them in a capture, for which one sample is enough.
    const needed = hasGlints(world) || (!forDisplay && this.samples === 1);
    // The paths straight from the lights come first.
    const [start, end] = [forDisplay ? 0 : world.glints.counts[0], needed ? world.glints.counts[order] : 0];
    for (let first = start; first < end; ) {
      if (budget.left <= 0) yield;
      // Solutions that are kept lie in the order of one whole batch, and can be splatted only as that.
      this.#glintsKept &&= (end - start) * SPLAT_COST <= Math.max(budget.left, budget.most);
      const affordable = GLINT_WORKGROUP * Math.ceil(budget.left / (SPLAT_COST + PATH_COST) / GLINT_WORKGROUP);
      const paths = Math.min(this.#glintsKept ? end : affordable, BATCH_CAPACITY, end - first);
      film.write('batch', { first_path: first, paths, groups: world.glints.groups.length });
      submit(film.device, 'glints', (encoder) => {
        if (!this.#glintsKept) {
          encoder.clearBuffer(film.buffers.solved_bits);
          dispatch(encoder, passes.glints, film.groupFor(passes.glints), Math.ceil(paths / GLINT_WORKGROUP));
        }
        dispatch(encoder, passes.splat, film.groupFor(passes.splat), 1);
      });
      budget.left -= paths * (SPLAT_COST + (this.#glintsKept ? 0 : PATH_COST));
      this.#glintsKept = paths === end - start && !glintsVary(world);
      first += paths;
    }
  }
}
