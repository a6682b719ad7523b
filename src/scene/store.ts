import type { Scene } from './schema.ts';
import { validateChanged, validateScene } from './validate.ts';

const HISTORY = 500;

/** Where a scene came from. */
export interface Provenance {
  /** The same object for a scene that was opened, and for all that edits have made of it. */
  work: object;
  /** True for a link's or a preset's scene that has only been looked at. */
  isVisit: boolean;
}

/** The current scene and its history. Scenes in it are valid, and are replaced but never changed. */
export class SceneStore {
  #scene: Scene;
  /** The scene as JSON, which is the quickest way to compare it and to copy it. */
  #text: string;
  #past: Scene[] = [];
  #future: Scene[] = [];
  #gesture: unknown;
  #listeners: (() => void)[] = [];
  #provenances = new WeakMap<Scene, Provenance>();

  constructor(scene: Scene, isVisit = false) {
    [this.#scene, this.#text] = [scene, JSON.stringify(scene)];
    this.#provenances.set(scene, { work: {}, isVisit });
  }

  get scene(): Scene {
    return this.#scene;
  }

  get provenance(): Provenance {
    return this.#provenances.get(this.#scene) as Provenance;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Whether anything has been done to the first scene, even if it was undone. */
  get hasHistory(): boolean {
    return this.canUndo || this.canRedo;
  }

  subscribe(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Throws a SceneError, and changes nothing, if the scene is not valid. */
  replace(input: unknown): void {
    this.#accept(validateScene(input), undefined, { work: {}, isVisit: false });
  }

  /** As `replace`, with a scene that is not the user's own until it is edited. */
  visit(input: unknown): void {
    this.#accept(validateScene(input), undefined, { work: {}, isVisit: true });
  }

  #accept(scene: Scene, gesture: unknown, provenance: Provenance): void {
    const text = JSON.stringify(scene);
    if (text === this.#text) return;
    this.#provenances.set(scene, provenance);
    if (gesture === undefined || gesture !== this.#gesture) {
      this.#past = [...this.#past.slice(1 - HISTORY), this.#scene];
    }
    this.#future = [];
    this.#show(scene, text, gesture);
  }

  /**
   * As `replace`, with a copy of the current scene that `change` has worked on. Edits in a row that pass the same
   * `gesture` are one step of the history.
   */
  edit(change: (draft: Scene) => void, gesture?: unknown): void {
    const draft: Scene = JSON.parse(this.#text);
    change(draft);
    this.#accept(validateChanged(draft, this.#scene), gesture, { ...this.provenance, isVisit: false });
  }

  /** Changes the scene without adding a step to the history. What can be redone stays. */
  amend(input: unknown): void {
    const scene = validateScene(input);
    const text = JSON.stringify(scene);
    this.#provenances.set(scene, this.provenance);
    if (text !== this.#text) this.#show(scene, text, this.#gesture);
  }

  /** The gesture with which an edit joins the current step of the history, whichever that is. */
  currentGesture(): unknown {
    this.#gesture ??= {};
    return this.#gesture;
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #travel(from: Scene[], to: Scene[]): void {
    const scene = from.pop();
    if (!scene) return;
    to.push(this.#scene);
    this.#show(scene, JSON.stringify(scene), undefined);
  }

  #show(scene: Scene, text: string, gesture: unknown): void {
    [this.#scene, this.#text, this.#gesture] = [scene, text, gesture];
    for (const listener of this.#listeners) listener();
  }
}
