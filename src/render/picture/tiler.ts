// Runs fragment shaders over a film's picture, as far as the budget allows.

import type { Size } from '../../scene/camera.ts';
import { submit } from '../device/commands.ts';
import type { Gpu } from '../device/gpu.ts';
import type { RenderPass } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { inTiles } from '../pacing/tiles.ts';
import type { Film } from './film.ts';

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

  /** Every pixel, in as many submits as the budget calls for. */
  draw(budget: Budget, tiled: TiledPass): Steps {
    return inTiles(budget, this.size, tiled.cost, ({ x, y, width, height }, done) => {
      submit(this.#gpu.device, tiled.pass.pipeline.label, (encoder) =>
        this.render(encoder, tiled, (encoding) => {
          encoding.setScissorRect(x, y, width, height);
          encoding.draw(3);
        }),
      );
      tiled.report?.(done);
    });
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
