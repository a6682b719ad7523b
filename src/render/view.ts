// The canvas, as the frame loop's stage.

import type { EnvironmentMap } from '../environment/prepare.ts';
import type { Size } from '../scene/camera.ts';
import type { Scene } from '../scene/schema.ts';
import { GpuFault } from './device/device.ts';
import type { Gpu } from './device/gpu.ts';
import { type Passes, pictureFormat } from './device/pipelines.ts';
import type { Budget, Steps } from './pacing/job.ts';
import { FrameLoop, type Stage } from './pacing/loop.ts';
import type { Level, Subject } from './pacing/subject.ts';
import { Accumulator } from './picture/accumulator.ts';
import { costsOf } from './picture/cost.ts';
import { Film, OutOfMemory, pixelLimit } from './picture/film.ts';
import { levelsOf, type Quality, sampleCostOf } from './picture/quality.ts';
import { type Picture, redraw, refine } from './picture/refinement.ts';
import { fullSize, reduced } from './picture/size.ts';
import { type SceneSummary, summarize, withSampledPairs } from './world/summary.ts';
import { type World, worldOf } from './world/world.ts';

const FEWEST_PIXELS = 2 ** 16;
/** A hidden tab gets no animation frames, but scripts in it still wait for pictures. */
const HIDDEN_FRAME_MS = 100;

export interface ViewEvents {
  /** The canvas shows a picture, with this share of its refinement done. A hidden canvas counts as done. */
  shown(done: number, upToDate: boolean): void;
  presenting(): void;
  /** Whether the scene waits for its shaders. Meanwhile the old picture stays. */
  compiling(waiting: boolean): void;
  warning(message: string): void;
  failed(error: unknown): void;
}

/** The whole scene, and what a rough preview draws of it. */
function summariesOf(scene: Scene, map?: EnvironmentMap): SceneSummary[] {
  const summary = summarize(scene, scene.display?.layer ?? 'all', map);
  return [summary, withSampledPairs(summary)];
}

export class View implements Stage {
  readonly loop: FrameLoop;
  closed = false;
  #gpu: Gpu;
  #canvas: HTMLCanvasElement;
  #context: GPUCanvasContext;
  #events: ViewEvents;
  #film: Film | undefined;
  /** The last one drawn, whose culling lists the next may reuse. */
  #world: World | undefined;
  /** Undefined while one compiles. */
  #compiled = new Map<Promise<Passes>, Passes | undefined>();
  #maxPixels: number;
  /** A new object for each call of `show`. */
  #wanted: { scene: Scene; map?: EnvironmentMap; summaries?: SceneSummary[] } | undefined;
  #allocating = false;
  /** For its pipelines to compile. */
  #waiting = false;

  constructor(gpu: Gpu, canvas: HTMLCanvasElement, events: ViewEvents) {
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

  allowRefining(allowed: boolean): void {
    this.loop.allowRefining(allowed);
  }

  close(): void {
    this.closed = true;
  }

  /** Of the finished picture. */
  get size(): Size {
    const shown = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    return fullSize(shown, devicePixelRatio, this.#gpu.device.limits.maxTextureDimension2D, this.#maxPixels);
  }

  /** The levels that a steady drag of a light would have in the scene last drawn. It draws and compiles nothing. */
  lightDragLevels(): Level[] {
    const [summary, sampled] = this.#wanted?.summaries ?? [];
    return summary ? levelsOf(costsOf(summary, sampled, this.size)) : [];
  }

  requestFrame(callback: (frameTime: number) => void): void {
    const once = (time: number): void => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
      this.#guarded(() => callback(time));
    };
    const frame = requestAnimationFrame(once);
    const timer = setTimeout(() => once(performance.now()), HIDDEN_FRAME_MS);
  }

  subject(): Subject<Quality & Level> | undefined {
    const [wanted, size] = [this.#wanted, this.size];
    if (!wanted || this.#allocating) return undefined;
    if (size.width === 0) return void this.#events.shown(1, true);
    wanted.summaries ??= summariesOf(wanted.scene, wanted.map);
    const [summary, sampled] = wanted.summaries;
    const [passes, film] = [this.#passesFor(summary), this.#filmFor(size, summary)];
    this.#events.compiling(!passes);
    if (!film) this.#replaceFilm(size, summary).catch(this.fail);
    if (!film || !passes) return undefined;
    const begin = ({ shrink, canvasShrink, order, sampledPairs }: Quality): Picture => {
      const world = worldOf(sampledPairs ? sampled : summary, this.#world);
      this.#world = world;
      const canvas = reduced(size, canvasShrink);
      // Just above 1 where the browser does the stretching, so that glints are still laid on afterwards.
      const stretch = shrink > 1 ? Math.max(shrink / canvasShrink, 1.001) : undefined;
      const accumulator = new Accumulator(this.#gpu, film, {
        world,
        passes,
        size: canvas,
        stretch,
        order,
        forViewing: true,
      });
      return {
        show: (budget, samples, done) =>
          this.#draw(budget, accumulator, canvas, samples, () => this.#events.shown(done, wanted === this.#wanted)),
      };
    };
    const costs = costsOf(summary, sampled, size);
    let last: { picture: Picture; level: Quality & Level };
    return {
      kind: `${summary.features} ${summary.bounces > 0}`,
      levels: levelsOf(costs),
      sampleCost: sampleCostOf(costs),
      preview(budget, level) {
        last = { picture: begin(level), level };
        return last.picture.show(budget, level.samples, 0);
      },
      refine(budget) {
        const { picture, level } = last;
        return level.width === 1 ? refine(budget, costs, picture, level.samples) : redraw(budget, costs, begin, level);
      },
    };
  }

  *#draw(
    budget: Budget,
    accumulator: Accumulator,
    { width, height }: Size,
    samples: number,
    onShown: () => void,
  ): Steps {
    yield* accumulator.gather(budget, samples);
    yield* accumulator.toneMap(budget);
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#events.presenting();
    accumulator.present(budget, this.#context.getCurrentTexture());
    this.#gpu.device.queue.onSubmittedWorkDone().then(() => this.#guarded(onShown), this.fail);
  }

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

  #filmFor({ width, height }: Size, { bounces }: SceneSummary): Film | undefined {
    const film = this.#film;
    const fits = film?.size.width === width && film.size.height === height && Boolean(film.indirect) === bounces > 0;
    return fits ? film : undefined;
  }

  /** Undefined until it is compiled. A scene that is shown meanwhile does not wait for it. */
  #passesFor(summary: SceneSummary): Passes | undefined {
    const compiling = this.#gpu.pipelines.passesFor(summary);
    if (!this.#compiled.has(compiling)) {
      this.#compiled.set(compiling, undefined);
      compiling.then((passes) => {
        this.#compiled.set(compiling, passes);
        if (this.#waiting) this.loop.changed();
      }, this.fail);
    }
    this.#waiting = !this.#compiled.get(compiling);
    return this.#compiled.get(compiling);
  }

  async #replaceFilm(size: Size, { bounces }: SceneSummary): Promise<void> {
    this.#allocating = true;
    this.#film?.destroy();
    this.#film = await Film.create(this.#gpu.device, size, { bounces: bounces > 0 }).catch((error) => {
      if (!(error instanceof OutOfMemory) || size.width * size.height < FEWEST_PIXELS) throw error;
      this.#events.warning(`${error.message} It is drawn smaller.`);
      this.#maxPixels = (size.width * size.height) / 4;
      return undefined;
    });
    this.#allocating = false;
    this.loop.changed();
  }
}
