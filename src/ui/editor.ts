import { addBody, addLight } from '../scene/additions.ts';
import { type Lens, lensOf, type Pixel, type Size } from '../scene/camera.ts';
import { removeBody } from '../scene/edits.ts';
import type { Light, Scene } from '../scene/schema.ts';
import { type BodyKind, bodiesOf, bodyAt, listOf, type Placed } from '../scene/shapes/shapes.ts';
import type { SceneStore } from '../scene/store.ts';
import { SceneError } from '../scene/validate.ts';
import { succeeded, warn } from './notices.ts';

export type Kind = 'lights' | BodyKind;

/** Wheel turns and key presses closer together than this are one step of the history. */
const BURST_MS = 600;
const LONGEST_LAG_MS = 100;

/** What every control works on: the store's scene, and which light and body are selected. */
export class Editor {
  readonly store: SceneStore;
  readonly canvas: HTMLCanvasElement;
  /** Which of the two was picked last, and shows its handles. */
  active: 'light' | 'body' | undefined;
  /** Whether the user has picked anything yet. */
  hasPicked = false;
  #size: Size;
  #light = 0;
  /** Until one is picked, it is the first ring or bowl, since a scene that has one is about it. */
  #body: { kind: BodyKind; index: number } | undefined;
  #listeners: (() => void)[] = [];
  #burst = { name: '', until: 0 };
  #dragging = false;
  #behind: ReturnType<typeof setTimeout> | undefined;

  constructor(store: SceneStore, canvas: HTMLCanvasElement) {
    this.store = store;
    this.canvas = canvas;
    store.subscribe(() => {
      if (this.#dragging) this.#behind ??= setTimeout(() => this.catchUp(), LONGEST_LAG_MS);
      else this.#notify();
    });
    for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) {
      const track = ({ buttons }: PointerEvent): void => {
        this.#dragging = buttons !== 0;
        if (!this.#dragging) this.catchUp();
      };
      addEventListener(type, track, { capture: true });
    }
    // Asking the canvas for its size after a control has changed would lay the page out once more.
    const sizeOf = (): Size => ({ width: canvas.clientWidth, height: canvas.clientHeight || 1 });
    this.#size = sizeOf();
    new ResizeObserver(() => {
      this.#size = sizeOf();
      this.#notify();
    }).observe(canvas);
  }

  get scene(): Scene {
    return this.store.scene;
  }

  /** Where a pointer is in the picture. */
  pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** In CSS pixels. */
  get lens(): Lens {
    return lensOf(this.scene.camera, this.#size);
  }

  /** −1 if the scene has no light. */
  get lightIndex(): number {
    return Math.min(this.#light, this.scene.lights.length - 1);
  }

  light(scene: Scene = this.scene): Light | undefined {
    return scene.lights[this.lightIndex];
  }

  /** Once the selected one is gone, the last of its kind stands in, or else any other. */
  body(scene: Scene = this.scene): Placed | undefined {
    const count = this.#body ? listOf(scene, this.#body.kind).length : 0;
    if (this.#body && count > 0) return bodyAt(scene, this.#body.kind, Math.min(this.#body.index, count - 1));
    const bodies = bodiesOf(scene);
    return bodies.find(({ kind }) => kind === 'rings' || kind === 'bowls') ?? bodies[0];
  }

  isActive(kind: Kind, index: number): boolean {
    if (kind === 'lights') return this.active === 'light' && index === this.lightIndex;
    const placed = this.body();
    return this.active === 'body' && placed?.kind === kind && placed.index === index;
  }

  select(kind: Kind | undefined, index = 0): void {
    if (kind === 'lights') this.#light = index;
    else if (kind) this.#body = { kind, index };
    this.hasPicked ||= kind !== undefined;
    this.active = kind && (kind === 'lights' ? 'light' : 'body');
    this.#notify();
  }

  /** Calls the listener now, and after each change of scene, selection or size. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  /**
   * During a drag the controls wait for the picture. They then move with it, and the browser draws
   * the page once for both, which matters when the CPU does that too.
   */
  catchUp(): void {
    if (this.#behind !== undefined) this.#notify();
  }

  /** Shows a link's or a preset's scene, with nothing in it selected. */
  visit(scene: Scene): void {
    this.store.visit(scene);
    succeeded('open');
    [this.#light, this.#body] = [0, undefined];
    this.select(undefined);
  }

  /** An edit that would make the scene invalid is refused with a message. */
  edit(change: (draft: Scene) => void, gesture?: unknown): void {
    try {
      this.store.edit(change, gesture);
      succeeded('edit');
    } catch (error) {
      if (!(error instanceof SceneError)) throw error;
      warn(`That change was not made. ${error.message}`, 'edit');
      this.#notify();
    }
  }

  /** The gesture for input that has no clear end. */
  burst(name: string): object {
    const now = performance.now();
    if (name !== this.#burst.name || now > this.#burst.until) this.#burst = { name, until: 0 };
    this.#burst.until = now + BURST_MS;
    return this.#burst;
  }

  add(kind: Kind): void {
    this.edit((scene) => (kind === 'lights' ? addLight(scene) : addBody(scene, kind)));
    this.select(kind, (this.scene[kind]?.length ?? 1) - 1);
  }

  remove(kind: Kind, index: number): void {
    this.edit((scene) => (kind === 'lights' ? scene.lights.splice(index, 1) : removeBody(scene, kind, index)));
  }

  #notify(): void {
    clearTimeout(this.#behind);
    this.#behind = undefined;
    for (const listener of this.#listeners) listener();
  }
}
