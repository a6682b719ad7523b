// The canvas, as the frame loop's stage.

import type { EnvironmentMap } from '../environment/prepare.ts';
import type { Size } from '../scene/camera.ts';
import type { Scene } from '../scene/schema.ts';
import { GpuFault } from './device/device.ts';
import type { Gpu } from './device/gpu.ts';
import { pictureFormat } from './device/pipelines.ts';
import type { Budget, Steps } from './pacing/job.ts';
import { FrameLoop, type Stage } from './pacing/loop.ts';
import type { Level, Subject } from './pacing/subject.ts';
import { CanvasPictures, type Picture } from './picture/canvas-pictures.ts';
import { sampleCost } from './picture/cost.ts';
import { Film, OutOfMemory, pixelLimit } from './picture/film.ts';
import { levelsOf, type Quality } from './picture/quality.ts';
import { refine, type Shown } from './picture/refinement.ts';
import { fullSize } from './picture/size.ts';
import { type Motion, motionOf } from './world/motion.ts';
import { type SceneSummary, summarize, withSampledPairs } from './world/summary.ts';
import { type World, worldOf } from './world/world.ts';

const FEWEST_PIXELS = 2 ** 16;
/** A hidden tab gets no animation frames, but scripts in it still wait for pictures. */
const HIDDEN_FRAME_MS = 100;
/** This many changes in a row, each within `DRAG_PAUSE_MS` of the last, are taken for a drag. */
const DRAG_CHANGES = 4;
const DRAG_PAUSE_MS = 200;

export interface ViewEvents {
  /** The canvas shows a picture, with this share of its refinement done. A hidden canvas counts as done. */
  shown(done: number, upToDate: boolean): void;
  presenting(): void;
  /** Whether the scene waits for its shaders. Meanwhile the old picture stays. */
  compiling(waiting: boolean): void;
  warning(message: string): void;
  failed(error: unknown): void;
}

export class View implements Stage {
  readonly loop: FrameLoop;
  closed = false;
  #gpu: Gpu;
  #canvas: HTMLCanvasElement;
  #context: GPUCanvasContext;
  #events: ViewEvents;
  #pictures: CanvasPictures | undefined;
  /** The world that was drawn last, whose culling lists the next may reuse. */
  #world: World | undefined;
  /** The result of each compilation that has been asked for. It is undefined until it is there. */
  #compiled = new Map<Promise<unknown>, unknown>();
  #maxPixels: number;
  /** The scene to draw. It is a new object for each call of `show`. */
  #wanted: { scene: Scene; map?: EnvironmentMap; summary?: SceneSummary; motion?: Motion } | undefined;
  #changes = 0;
  #changedAt = 0;
  /** The variants of the shaders that have been dragged in. */
  #dragged = new Set<string>();
  #allocating = false;
  /** True while the scene waits for its pipelines to compile. */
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
    const now = performance.now();
    if (scene !== this.#wanted?.scene) this.#changes = now - this.#changedAt < DRAG_PAUSE_MS ? this.#changes + 1 : 1;
    [this.#wanted, this.#changedAt] = [{ scene, map }, now];
    this.loop.changed();
  }

  allowRefining(allowed: boolean): void {
    this.loop.allowRefining(allowed);
  }

  close(): void {
    this.closed = true;
  }

  /** The size of the finished picture. */
  get size(): Size {
    const shown = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    return fullSize(shown, devicePixelRatio, this.#gpu.device.limits.maxTextureDimension2D, this.#maxPixels);
  }

  /** The levels that a steady drag of a light would have in the scene last drawn. It draws and compiles nothing. */
  lightDragLevels(): Level[] {
    const summary = this.#wanted?.summary;
    return summary ? levelsOf({ summary, size: this.size, motion: 'lights' }) : [];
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

  subject(): Subject<Quality> | undefined {
    const [wanted, size] = [this.#wanted, this.size];
    if (!wanted || this.#allocating) return undefined;
    if (size.width === 0) return void this.#events.shown(1, true);
    wanted.summary ??= summarize(wanted.scene, wanted.scene.display?.layer ?? 'all', wanted.map);
    const { summary } = wanted;
    const { pipelines } = this.#gpu;
    const [passes, pictures] = [this.#ifCompiled(pipelines.passesFor(summary)), this.#picturesFor(size, summary)];
    this.#waiting = !passes;
    this.#events.compiling(!passes);
    if (!pictures) this.#replaceFilm(size, summary).catch(this.fail);
    if (!pictures || !passes) return undefined;

    wanted.motion ??= motionOf(summary, this.#world);
    const keepsView = wanted.motion === 'lights' && pictures.hasView(summary, 1);
    // A scene that is only opened never needs the passes for a drag, so they are compiled when one begins.
    if (!keepsView && this.#changes >= DRAG_CHANGES) this.#dragged.add(`${summary.features}`);
    const dragPasses = this.#dragged.has(`${summary.features}`)
      ? this.#ifCompiled(pipelines.dragPassesFor(summary))
      : undefined;
    const occasion = { summary, size, motion: keepsView || dragPasses ? wanted.motion : undefined };
    const screen = {
      begin: (quality: Quality): Picture => {
        this.#world = worldOf(quality.sampledPairs ? withSampledPairs(summary) : summary, this.#world);
        return pictures.begin({ world: this.#world, passes, dragPasses, motion: occasion.motion }, quality);
      },
      show: (budget: Budget, picture: Picture, samples: number, done: number): Steps =>
        this.#show(budget, picture, samples, () => this.#events.shown(done, wanted === this.#wanted)),
    };
    let shown: Omit<Shown, 'photons'>;
    return {
      kind: `${summary.features} ${occasion.motion}`,
      levels: levelsOf(occasion),
      sampleCost: sampleCost(summary, size),
      preview(budget, quality) {
        shown = { picture: screen.begin(quality), quality };
        return screen.show(budget, shown.picture, quality.samples, 0);
      },
      refine: (budget) =>
        refine(budget, occasion, screen, { ...shown, photons: pictures.photonMap.photonsOf(summary) }),
    };
  }

  *#show(budget: Budget, picture: Picture, samples: number, onShown: () => void): Steps {
    yield* picture.draw(budget, samples);
    const { width, height } = picture.size;
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#events.presenting();
    picture.present(budget, this.#context.getCurrentTexture());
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

  #picturesFor({ width, height }: Size, { bounces }: SceneSummary): CanvasPictures | undefined {
    const film = this.#pictures?.film;
    const fits = film?.size.width === width && film.size.height === height && film.hasBounces === bounces > 0;
    return fits ? this.#pictures : undefined;
  }

  /** The result of a compilation, or undefined until that is done. A scene that is shown meanwhile does not wait. */
  #ifCompiled<T>(compiling: Promise<T>): T | undefined {
    if (!this.#compiled.has(compiling)) {
      this.#compiled.set(compiling, undefined);
      compiling.then((passes) => {
        this.#compiled.set(compiling, passes);
        if (this.#waiting) this.loop.changed();
      }, this.fail);
    }
    return this.#compiled.get(compiling) as T | undefined;
  }

  async #replaceFilm(size: Size, { bounces }: SceneSummary): Promise<void> {
    this.#allocating = true;
    this.#pictures?.film.destroy();
    const film = await Film.create(this.#gpu.device, size, { bounces: bounces > 0, use: 'canvas' }).catch((error) => {
      if (!(error instanceof OutOfMemory) || size.width * size.height < FEWEST_PIXELS) throw error;
      this.#events.warning(`${error.message} It is drawn smaller.`);
      this.#maxPixels = (size.width * size.height) / 4;
      return undefined;
    });
    this.#pictures = film && new CanvasPictures(film);
    this.#allocating = false;
    this.loop.changed();
  }
}
