// Runs fragment shaders over a film's picture, as far as the budget allows.

import type { Size } from '../../scene/camera.ts';
import { submit } from '../device/commands.ts';
import type { RenderPass } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { inTiles } from '../pacing/tiles.ts';
import { type Film, TILE_SIZE } from './film.ts';

export interface TiledPass {
  pass: RenderPass;
  /** The cost of each pixel. */
  cost: number;
  /** The film's name for the texture that is drawn on. By default it is the picture. */
  target?: string;
  /** The film's names for the resources that the shader calls otherwise. */
  aliases?: Record<string, string>;
  /** The trace can draw one instance for each tile, and so skip the tiles that have stopped. */
  byTiles?: boolean;
  /** Called after each piece, with the share that is done. */
  report?(done: number): void;
}

export function render(
  encoder: GPUCommandEncoder,
  film: Film,
  { pass, aliases }: Pick<TiledPass, 'pass' | 'aliases'>,
  view: GPUTextureView,
  draw: (encoding: GPURenderPassEncoder) => void,
): void {
  const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: 'load', storeOp: 'store' }];
  const encoding = encoder.beginRenderPass({ label: pass.pipeline.label, colorAttachments });
  encoding.setPipeline(pass.pipeline);
  encoding.setBindGroup(0, film.groupFor(pass, aliases));
  draw(encoding);
  encoding.end();
}

export class Tiler {
  readonly size: Size;
  #film: Film;

  constructor(film: Film, size: Size) {
    [this.#film, this.size] = [film, size];
  }

  /** Draws every pixel, in as many submits as the budget calls for. */
  draw(budget: Budget, tiled: TiledPass): Steps {
    const film = this.#film;
    const tilesInRow = Math.ceil(this.size.width / TILE_SIZE);
    return inTiles(budget, this.size, tiled.cost, ({ x, y, width, height }, done) => {
      submit(film.device, tiled.pass.pipeline.label, (encoder) =>
        render(encoder, film, tiled, film.textures[tiled.target ?? 'picture'], (encoding) => {
          encoding.setScissorRect(x, y, width, height);
          const rows = Math.ceil(height / TILE_SIZE);
          if (tiled.byTiles) encoding.draw(4, rows * tilesInRow, 0, 1 + (y / TILE_SIZE) * tilesInRow);
          else encoding.draw(3);
        }),
      );
      tiled.report?.(done);
    });
  }

  /**
   * Runs the levels of an à-trous filter, each with its step, to and fro between two textures. The last level draws on
   * the first of them. A `source` pass, if there is one, gives the first level its input.
   */
  *filter(budget: Budget, tiled: TiledPass, steps: number[], textures: string[], source?: TiledPass): Steps {
    if (source) yield* this.draw(budget, { ...source, target: textures[steps.length % 2] });
    for (const [index, step] of steps.entries()) {
      const [filtered, target] = [0, 1].map((ahead) => textures[(steps.length - index + ahead) % 2]);
      this.#film.write('level', { step, is_first: index === 0 });
      yield* this.draw(budget, { ...tiled, aliases: { filtered }, target });
    }
  }
}

/** The steps of so many levels of an à-trous filter, from the narrowest. */
export const stepsOf = (levels: number): number[] => Array.from({ length: levels }, (_, level) => 2 ** level);
