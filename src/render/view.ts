// The frame loop. A change gets a quick picture at once; a pause gets it refined; then nothing runs.

import type { Scene } from '../scene/schema.ts';
import { GpuFault, submit } from './device.ts';
import { Exposure, type Shot, samplesFor } from './exposure.ts';
import { Film, OutOfMemory, pixelLimit } from './film.ts';
import type { Gpu } from './gpu.ts';
import { LONG_PIECE_MS, Pacer, PIECE_MS } from './pacer.ts';
import { pictureFormat } from './pipelines.ts';
import { fullSize, previewFor, reduced } from './resolution.ts';
import { arrange } from './world.ts';

/** How long the scene must be still before refining starts. */
const REST_MS = 90;
const FEWEST_PIXELS = 2 ** 16;

export interface ViewEvents {
  /** The canvas shows `scene`, with this share of its refinement done. A hidden canvas counts as done. */
  shown(scene: Scene, done: number): void;
  presenting(): void;
  warning(message: string): void;
  failed(error: unknown): void;
}

const sleep = (ms: number, signal: AbortSignal): Promise<void> =>
  new Promise((resolve) => {
    setTimeout(resolve, ms);
    signal.addEventListener('abort', () => resolve());
  });

/** A hidden tab gets no animation frames, but scripts in it still wait for pictures. */
const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => {
    requestAnimationFrame(resolve);
    setTimeout(resolve, 100);
  });

export class View {
  #gpu: Gpu;
  #canvas: HTMLCanvasElement;
  #context: GPUCanvasContext;
  #events: ViewEvents;
  #film: Film | undefined;
  #maxPixels: number;
  #divisor = 0;
  #next: Scene | undefined;
  #running = false;
  #refines = true;
  #refining = new AbortController();
  #closed = new AbortController();

  constructor(gpu: Gpu, canvas: HTMLCanvasElement, events: ViewEvents) {
    const context = canvas.getContext('webgpu');
    if (!context) throw new GpuFault('The browser gave the canvas no WebGPU context. Reload the page.');
    context.configure({
      device: gpu.device,
      format: pictureFormat(),
      usage: GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
    });
    this.#gpu = gpu;
    this.#canvas = canvas;
    this.#context = context;
    this.#events = events;
    this.#maxPixels = pixelLimit(gpu.device);
  }

  show(scene: Scene, refine: boolean): void {
    this.#next = scene;
    this.#refines = refine;
    this.#refining.abort();
    if (!this.#running) void this.#run();
  }

  /** Stops refining until the next `show`. */
  interrupt(): void {
    this.#refines = false;
    this.#refining.abort();
  }

  close(): void {
    this.#closed.abort();
    this.#refining.abort();
  }

  async #run(): Promise<void> {
    this.#running = true;
    while (this.#next && !this.#closed.signal.aborted) {
      await nextFrame();
      const scene = this.#next;
      this.#next = undefined;
      this.#refining = new AbortController();
      const { signal } = this.#refining;
      try {
        await this.#draw(scene, signal);
      } catch (error) {
        if (error !== signal.reason && !this.#closed.signal.aborted) this.#events.failed(error);
      }
    }
    this.#running = false;
  }

  async #draw(scene: Scene, changed: AbortSignal): Promise<void> {
    const film = await this.#fittingFilm();
    if (!film) return this.#events.shown(scene, 1);
    const { device, speed } = this.#gpu;
    const world = arrange(scene, scene.display?.layer ?? 'all');
    const { divisor, order } = previewFor(world, film.size, PIECE_MS / speed.msPerUnit, this.#divisor);
    this.#divisor = divisor;
    // A change does not interrupt this first picture, or a long drag would show none.
    const quick = { world, size: reduced(film.size, divisor), order, forDisplay: true };
    await this.#sketch(film, quick, new Pacer(device, speed, LONG_PIECE_MS, this.#closed.signal));
    if (!changed.aborted) await sleep(REST_MS, changed);
    if (changed.aborted || !this.#refines) return;

    const shot = { world, size: film.size, order: world.maxOrder, forDisplay: true };
    const pacer = new Pacer(device, speed, PIECE_MS, changed);
    if (divisor >= 5) await this.#sketch(film, { ...shot, size: reduced(film.size, Math.sqrt(divisor)) }, pacer);
    await this.#refine(film, shot, pacer);
  }

  async #sketch(film: Film, shot: Shot, pacer: Pacer): Promise<void> {
    const exposure = new Exposure(film, this.#gpu.pipelines, pacer, shot);
    await exposure.addSample();
    await this.#present(exposure, 0);
  }

  async #refine(film: Film, shot: Shot, pacer: Pacer): Promise<void> {
    const exposure = new Exposure(film, this.#gpu.pipelines, pacer, shot);
    const total = samplesFor(shot.world);
    for (let goal = 1; exposure.samples < total; goal = Math.min(2 * goal + 1, goal + 16, total)) {
      while (exposure.samples < goal) await exposure.addSample();
      await this.#present(exposure, goal / total);
    }
  }

  /** Shows the samples so far. The browser stretches a small picture, which is cheaper than doing it here. */
  async #present(exposure: Exposure, done: number): Promise<void> {
    const { film, shot, pacer } = exposure;
    const { width, height } = shot.size;
    await exposure.develop();
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#events.presenting();
    const target = { texture: this.#context.getCurrentTexture() };
    submit(film.device, 'present', (encoder) =>
      encoder.copyTextureToTexture({ texture: film.picture }, target, [width, height]),
    );
    await pacer.drain();
    pacer.remember();
    this.#events.shown(shot.world.scene, done);
  }

  /** Undefined while the canvas has no area. */
  async #fittingFilm(): Promise<Film | undefined> {
    const { device } = this.#gpu;
    const shown = { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
    const size = fullSize(shown, devicePixelRatio, device.limits.maxTextureDimension2D, this.#maxPixels);
    if (size.width === 0) return undefined;
    if (this.#film?.size.width === size.width && this.#film.size.height === size.height) return this.#film;
    this.#film?.destroy();
    this.#film = undefined;
    try {
      this.#film = await Film.create(device, size);
      return this.#film;
    } catch (error) {
      if (!(error instanceof OutOfMemory) || size.width * size.height < FEWEST_PIXELS) throw error;
      this.#events.warning(`${error.message} It is drawn smaller.`);
      this.#maxPixels = (size.width * size.height) / 4;
      return this.#fittingFilm();
    }
  }
}
