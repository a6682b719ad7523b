// Runs fragment shaders over a film's picture, as far as the budget allows.

import type { Size } from '../../scene/camera.ts';
import { submit } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import type { RenderPass } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import type { Film } from './film.ts';

/** Pieces are whole blocks of this many pixels a side, as GPUs shade them. */
const BLOCK = 8;
/** A GPU has so many lanes that fewer pixels than this would take it about as long. */
const SMALLEST_TILE = 16_384;
/** On a CPU adapter, a piece of less work than this would take about as long to submit as to draw. */
const SMALLEST_SOFTWARE_COST = 2e6;

export interface TiledPass {
  pass: RenderPass;
  /** For each pixel. */
  cost: number;
  /** The film's picture, if not given. */
  target?: GPUTextureView;
  /** The shader's `filtered`. */
  filtered?: GPUTextureView;
  /** Called after each piece, with the share that is done. */
  report?(done: number): void;
}

export class Tiler {
  readonly size: Size;
  #gpu: Gpu;
  #film: Film;

  constructor(gpu: Gpu, film: Film, size: Size) {
    [this.#gpu, this.#film, this.size] = [gpu, film, size];
  }

  /** Every pixel: in bands, or in parts of a band if one is too slow. */
  *draw(budget: Budget, tiled: TiledPass): Steps {
    const { width, height } = this.size;
    const fewest = this.#gpu.software ? SMALLEST_SOFTWARE_COST / tiled.cost : SMALLEST_TILE;
    for (let x = 0, y = 0; y < height; ) {
      if (budget.left <= 0) yield;
      const pixels = Math.max(budget.left / tiled.cost, fewest);
      const columns = Math.ceil(pixels / BLOCK ** 2) * BLOCK;
      const bands = x === 0 ? Math.ceil(columns / width) : 1;
      const [across, down] = [Math.min(columns, width - x), Math.min(bands * BLOCK, height - y)];
      submit(this.#gpu.device, tiled.pass.pipeline.label, (encoder) =>
        this.render(encoder, tiled, (encoding) => {
          encoding.setScissorRect(x, y, across, down);
          encoding.draw(3);
        }),
      );
      budget.left -= across * down * tiled.cost;
      x = (x + across) % width;
      if (x === 0) y += down;
      tiled.report?.((y * width + x * down) / (width * height));
    }
  }

  render(
    encoder: GPUCommandEncoder,
    tiled: Omit<TiledPass, 'cost'>,
    draw: (encoding: GPURenderPassEncoder) => void,
  ): void {
    const { pass, target = this.#film.view, filtered } = tiled;
    const encoding = encoder.beginRenderPass({
      label: pass.pipeline.label,
      colorAttachments: [{ view: target, loadOp: 'load', storeOp: 'store' }],
    });
    encoding.setPipeline(pass.pipeline);
    encoding.setBindGroup(0, this.#film.groupFor(pass, filtered));
    draw(encoding);
    encoding.end();
  }
}
