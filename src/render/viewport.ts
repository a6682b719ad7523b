// The canvas, as the frame loop's display.

import type { EnvironmentMap } from '../environment/prepare.ts';
import type { Size } from '../scene/camera.ts';
import type { Scene } from '../scene/schema.ts';
import { GpuFault } from './device/device.ts';
import type { Gpu } from './device/gpu.ts';
import { type Passes, pictureFormat } from './device/pipelines.ts';
import type { Drawable } from './pacing/drawable.ts';
import { halfOf } from './pacing/governor.ts';
import type { Budget, Steps } from './pacing/job.ts';
import { type Display, FrameLoop } from './pacing/loop.ts';
import { FIRST_SAMPLE } from './pacing/speed.ts';
import { Film, needsOf, OutOfMemory, pixelLimit } from './picture/film.ts';
import { keptFor } from './picture/kept.ts';
import { planOf } from './picture/plan.ts';
import {
  levelsOf,
  type PreviewLevel,
  passesFor,
  type Refinement,
  refinementsOf,
  sampleCost,
} from './picture/quality.ts';
import type { Request } from './picture/request.ts';
import { fullSize } from './picture/size.ts';
import { type Context, run } from './picture/stage.ts';
import { type Motion, motionOf } from './world/motion.ts';
import { type SceneSummary, summarize } from './world/summary.ts';

const FEWEST_PIXELS = 2 ** 16;
/** A hidden tab gets no animation frames, but scripts in it still wait for pictures. */
const HIDDEN_FRAME_MS = 100;

export interface ViewportEvents {
  /** The canvas shows a picture, with this share of its refinement done. A hidden canvas counts as done. */
  shown(done: number, upToDate: boolean): void;
  /** A picture goes on the screen with the browser's next frame. */
  presenting(): void;
  /** Whether the scene waits for its shaders. Meanwhile the old picture stays. */
  compiling(waiting: boolean): void;
  /** Drawing goes on. */
  warning(message: string): void;
  failed(error: unknown): void;
}

/** The scene to draw. It is a new object for each call of `show`. */
type Wanted = { scene: Scene; map?: EnvironmentMap; summary?: SceneSummary; motion?: Motion };

export class Viewport implements Display {
  readonly loop: FrameLoop;
  closed = false;
  #gpu: Gpu;
  #canvas: HTMLCanvasElement;
  #context: GPUCanvasContext;
  #events: ViewportEvents;
  #film: Film | undefined;
  #maxPixels: number;
  #wanted: Wanted | undefined;
  #allocating = false;
  /** True while some of the scene's pipelines are still to be compiled. */
  #waiting = false;
  /** The levels of the last preview. They take some milliseconds to work out, and a drag seldom changes them. */
  #levels: { key: string; levels: PreviewLevel[] } | undefined;

  constructor(gpu: Gpu, canvas: HTMLCanvasElement, events: ViewportEvents) {
    const context = canvas.getContext('webgpu');
    if (!context) throw new GpuFault('The browser gave the canvas no WebGPU context. Reload the page.');
    context.configure({
      device: gpu.device,
      format: pictureFormat(),
      usage: GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
    });
    [this.#gpu, this.#canvas, this.#context, this.#events] = [gpu, canvas, context, events];
    this.#maxPixels = pixelLimit(gpu.device);
    this.loop = new FrameLoop(this, gpu);
  }

  show(scene: Scene, map?: EnvironmentMap): void {
    this.#wanted = { scene, map };
    this.loop.changed();
  }

  close(): void {
    this.closed = true;
  }

  /** The size of the finished picture. */
  get size(): Size {
    const shown = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    return fullSize(shown, devicePixelRatio, this.#gpu.device.limits.maxTextureDimension2D, this.#maxPixels);
  }

  /** The time that a light's drag should take at half the width, by the pace of whole samples. It draws nothing. */
  get lightDragMs(): number {
    const summary = this.#wanted?.summary;
    if (!summary) return Number.POSITIVE_INFINITY;
    const levels = levelsOf({ summary, size: this.size, use: 'canvas', motion: 'lights' });
    return this.#gpu.speed.msOf(FIRST_SAMPLE, levels[halfOf(levels)].cost);
  }

  requestFrame(callback: () => void): void {
    const once = (): void => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
      this.#guarded(callback);
    };
    const frame = requestAnimationFrame(once);
    const timer = setTimeout(once, HIDDEN_FRAME_MS);
  }

  drawable(): Drawable<PreviewLevel> | undefined {
    const [wanted, size] = [this.#wanted, this.size];
    if (!wanted || this.#allocating) return undefined;
    if (size.width === 0) return void this.#events.shown(1, true);
    wanted.summary ??= summarize(wanted.scene, wanted.scene.display?.layer ?? 'all', wanted.map);
    const { summary } = wanted;
    const film = this.#filmFor(size, summary);
    const scene: Request = { summary, size, use: 'canvas', verticesPerPath: film?.verticesPerPath(summary) };
    const passes = this.#passesFor(scene);
    this.#events.compiling(!passes);
    if (!film || !passes) return undefined;

    wanted.motion ??= motionOf(summary, film.kept.summary);
    film.kept = keptFor(summary, film.kept);
    const request = this.#waiting ? { ...scene, isProvisional: true } : { ...scene, motion: wanted.motion };
    const [kind, cost] = [`${summary.features} ${request.motion}`, sampleCost(request)];
    const key = `${kind} ${cost} ${film.size.width} ${request.verticesPerPath}`;
    if (this.#levels?.key !== key) this.#levels = { key, levels: levelsOf(request) };
    const context = { film, passes, present: this.#present };
    const show = (budget: Budget, pictures: Refinement[]): Steps =>
      this.#show(budget, request, context, pictures, wanted);
    let shown: PreviewLevel;
    return {
      kind,
      levels: this.#levels.levels,
      sampleCost: cost,
      preview(budget, quality) {
        shown = quality;
        return show(budget, [{ quality, from: 0, done: 0 }]);
      },
      refine: (budget) => show(budget, refinementsOf({ ...request, kept: film.kept }, shown)),
    };
  }

  *#show(budget: Budget, request: Request, context: Context, pictures: Refinement[], wanted: Wanted): Steps {
    const { film } = context;
    for (const { quality, from, done } of pictures) {
      yield* run(planOf({ ...request, kept: film.kept }, quality, from), context, budget);
      const onDrawn = (hasOverflowed: boolean): void => {
        if (!hasOverflowed) this.#events.shown(done, wanted === this.#wanted);
        else if (this.#wanted) this.show(this.#wanted.scene, this.#wanted.map);
      };
      film.hasOverflowed(request.summary).then((result) => this.#guarded(() => onDrawn(result)), this.fail);
      // The rest of the shaders are compiled only now, so that they do not hold the first picture up.
      if (request.isProvisional) this.#compile({ ...request, isProvisional: false });
    }
  }

  #present = ({ width, height }: Size, draw: (screen: GPUTexture) => void): void => {
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#events.presenting();
    draw(this.#context.getCurrentTexture());
  };

  fail = (error: unknown): void => {
    if (!this.closed) this.#events.failed(error);
  };

  #guarded(action: () => void): void {
    try {
      if (!this.closed) action();
    } catch (error) {
      this.fail(error);
    }
  }

  /** The film, if it suits the scene. If not, a new one is on its way. */
  #filmFor(size: Size, summary: SceneSummary): Film | undefined {
    const film = this.#film;
    const hasSize = film?.size.width === size.width && film.size.height === size.height;
    if (hasSize && film.hasBounces === summary.bounces > 0 && film.hasLens === summary.hasLens) return film;
    this.#replaceFilm(size, summary).catch(this.fail);
    return undefined;
  }

  /** All the scene's passes, or failing that those of a provisional picture. */
  #passesFor(request: Request): Passes | undefined {
    const ready = (asked: Request): Passes | undefined =>
      this.#gpu.pipelines.ready(passesFor(asked), asked.summary.features);
    const all = ready(request);
    this.#waiting = !all;
    const passes = all ?? ready({ ...request, isProvisional: true });
    if (!passes) this.#compile({ ...request, isProvisional: true });
    return passes;
  }

  #compile(request: Request): void {
    const compiling = this.#gpu.pipelines.compile(passesFor(request), request.summary.features);
    compiling.then(() => this.#waiting && this.loop.changed(), this.fail);
  }

  async #replaceFilm(size: Size, summary: SceneSummary): Promise<void> {
    this.#allocating = true;
    this.#film?.destroy();
    this.#film = await Film.create(this.#gpu.device, size, { ...needsOf(summary), use: 'canvas' }).catch((error) => {
      if (!(error instanceof OutOfMemory) || size.width * size.height < FEWEST_PIXELS) throw error;
      this.#events.warning(`${error.message} It is drawn smaller.`);
      this.#maxPixels = (size.width * size.height) / 4;
      return undefined;
    });
    this.#allocating = false;
    this.loop.changed();
  }
}
