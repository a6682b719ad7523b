// Keeps the canvas showing the store's scene, through resizes and lost devices.

import type { Size } from '../scene/camera.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { GpuFault } from './device/device.ts';
import { type Gpu, openGpu } from './device/gpu.ts';
import { Losses } from './losses.ts';
import type { Measurements } from './pacing/loop.ts';
import { type MapSource, SceneImage } from './scene-image.ts';
import { Viewport, type ViewportEvents } from './viewport.ts';

const HALTED = 'The GPU keeps being lost, so drawing has stopped.';
/** A browser that has blocked WebGPU after a reset is asked again this often, for a little over Chromium's two minutes. */
const RETRY = { ms: 3000, times: 50 };

export interface RendererEvents extends Pick<ViewportEvents, 'presenting' | 'compiling' | 'warning'> {
  /** The share of the current picture's refinement that is done. */
  progress(done: number): void;
  /** The GPU keeps being lost, so nothing is drawn until `resume` is called. That resolves once it has been tried. */
  halted(resume: () => Promise<void>): void;
  /** Drawing has stopped for good. */
  failed(message: string): void;
}

interface Session {
  gpu: Gpu;
  lost: AbortSignal;
}

interface Waiter {
  isReady(): boolean;
  resolve(): void;
  reject(error: Error): void;
}

export class Renderer {
  readonly image: SceneImage;
  #canvas: HTMLCanvasElement;
  #store: SceneStore;
  #events: RendererEvents;
  #session: Promise<Session>;
  #viewport: Viewport | undefined;
  #losses = new Losses();
  #waiters: Waiter[] = [];
  /** The share of the current scene's refinement that is done. It is negative before its first picture. */
  #done = -1;
  #failure: Error | undefined;
  #halted = false;
  #borrowers = 0;
  #isInSight = true;

  constructor(canvas: HTMLCanvasElement, store: SceneStore, maps: MapSource, events: RendererEvents) {
    this.#canvas = canvas;
    this.#store = store;
    this.#events = events;
    this.image = new SceneImage(maps, () => this.redraw());
    this.image.follow(store.scene);
    this.#session = this.#open();
    store.subscribe(() => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(canvas);
    this.#watchPixelRatio();
  }

  /** Resolves once the canvas shows the current scene with this share of its refinement done, and its image. */
  shown(done: number, { withImage = true } = {}): Promise<void> {
    if (this.#failure) return Promise.reject(this.#failure);
    const isReady = (): boolean => this.#done >= done && !(withImage && this.image.isPending);
    if (isReady()) return Promise.resolve();
    return new Promise((resolve, reject) => this.#waiters.push({ isReady, resolve, reject }));
  }

  /** Runs a job on the device. If the device is lost meanwhile, the job starts over on the next one. */
  async use<T>(job: (gpu: Gpu, lost: AbortSignal) => Promise<T>): Promise<T> {
    for (;;) {
      if (this.#halted) throw new GpuFault(HALTED);
      const { gpu, lost } = await this.#session;
      try {
        return await job(gpu, lost);
      } catch (error) {
        if (!(await wasLost(lost, error))) throw error;
      }
    }
  }

  /** As `use`, for a long job. */
  borrow<T>(job: (gpu: Gpu, lost: AbortSignal) => Promise<T>): Promise<T> {
    return this.reserved(() => this.use(job));
  }

  /** Until this job is done, the canvas shows quick pictures only. */
  async reserved<T>(job: () => Promise<T>): Promise<T> {
    this.#borrowers++;
    this.#allowRefining();
    try {
      return await job();
    } finally {
      this.#borrowers--;
      this.#allowRefining();
    }
  }

  /** Nothing is drawn on a canvas that is out of sight. */
  setInSight(isInSight: boolean): void {
    this.#isInSight = isInSight;
    this.#allowRefining();
    if (isInSight && this.#done < 0) this.redraw();
  }

  /** Throws the reason, if no scene can be drawn now. */
  checkRunning(): void {
    if (this.#failure) throw this.#failure;
  }

  #allowRefining(): void {
    this.#viewport?.loop.allowRefining(this.#borrowers === 0 && this.#isInSight);
  }

  redraw(): void {
    this.#done = -1;
    this.image.follow(this.#store.scene);
    if (this.#isInSight) this.#viewport?.show(this.#store.scene, this.image.map);
  }

  /** Shows a scene that is not the store's, and has no image, until the next redraw. */
  showInstead(scene: Scene): void {
    this.#done = -1;
    this.#viewport?.show(scene);
  }

  get measurements(): (Measurements & { size: Size }) | undefined {
    return this.#viewport && { ...this.#viewport.loop.measurements, size: this.#viewport.size };
  }

  /** The time that a drag of a light should take for each preview of half the width, by the pace of whole samples. */
  get lightDragMs(): number {
    return this.#viewport?.lightDragMs ?? Number.POSITIVE_INFINITY;
  }

  /** While this holds, previews keep half the width, however slow that makes them. */
  keepHalfWidth(keep: boolean): void {
    if (this.#viewport) this.#viewport.loop.keepsHalfWidth = keep;
  }

  #open(): Promise<Session> {
    const opening = this.#losses.repeated ? this.#halt() : this.#connect(this.#viewport ? RETRY.times : 0);
    opening.catch((error) => this.#fail(error));
    return opening;
  }

  #halt(): Promise<Session> {
    this.#halted = true;
    // On a page that opens halted, the first picture is only delayed.
    if (this.#viewport) this.#reject(new GpuFault(HALTED));
    return new Promise((resolve) =>
      this.#events.halted(async () => {
        [this.#halted, this.#failure] = [false, undefined];
        this.#losses.forgive();
        const opening = this.#connect(RETRY.times);
        resolve(opening);
        await Promise.allSettled([opening]);
      }),
    );
  }

  async #openGpu(retries: number): Promise<Gpu> {
    try {
      return await openGpu(this.#events.warning, this.#losses.pieceScale);
    } catch (error) {
      if (retries === 0) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY.ms));
      return this.#openGpu(retries - 1);
    }
  }

  async #connect(retries: number): Promise<Session> {
    const gpu = await this.#openGpu(retries);
    const lost = new AbortController();
    const viewport = new Viewport(gpu, this.#canvas, {
      ...this.#events,
      shown: (done, upToDate) => this.#onShown(done, upToDate),
      failed: async (error) => (await wasLost(lost.signal, error)) || this.#fail(error),
    });
    void gpu.device.lost.then(({ message }) => {
      viewport.close();
      this.#done = -1;
      this.#losses.add();
      if (!this.#losses.repeated)
        this.#events.warning(
          `The GPU was lost (${message.trim() || 'no reason given'}). Starting it again, with less work at a time.`,
        );
      this.#session = this.#open();
      lost.abort();
    });
    this.#viewport = viewport;
    this.#allowRefining();
    this.redraw();
    return { gpu, lost: lost.signal };
  }

  #onShown(done: number, upToDate: boolean): void {
    this.#events.progress(done);
    if (!upToDate) return;
    this.#done = done;
    for (const waiter of this.#waiters) if (waiter.isReady()) waiter.resolve();
    this.#waiters = this.#waiters.filter((waiter) => !waiter.isReady());
  }

  #fail(error: unknown): void {
    const failure = error instanceof GpuFault ? error : new GpuFault(`The renderer stopped. ${error}`);
    this.#viewport?.close();
    this.#events.failed(failure.message);
    this.#reject(failure);
  }

  #reject(failure: Error): void {
    this.#failure = failure;
    for (const waiter of this.#waiters.splice(0)) waiter.reject(failure);
  }

  /** Moving the window to another screen changes the ratio, but not the canvas's size. */
  #watchPixelRatio(): void {
    const onChange = (): void => {
      this.redraw();
      this.#watchPixelRatio();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true });
  }
}

/** A call on a lost device may fail a moment before the loss is announced. */
async function wasLost(lost: AbortSignal, error: unknown): Promise<boolean> {
  if (error instanceof DOMException && !lost.aborted) await new Promise((resolve) => setTimeout(resolve, 100));
  return lost.aborted;
}
