// The environment image of the scene that the canvas shows, which arrives later than the scene does.

import type { EnvironmentMap } from '../environment/prepare.ts';
import type { Scene } from '../scene/schema.ts';

/** Gives the same promise for the same image, and undefined for one that cannot be had. */
export type MapSource = (image: string) => Promise<EnvironmentMap | undefined>;

export class SceneImage {
  map: EnvironmentMap | undefined;
  isPending = false;
  #source: MapSource;
  #onArrival: () => void;
  #loading: ReturnType<MapSource> | undefined;

  constructor(source: MapSource, onArrival: () => void) {
    [this.#source, this.#onArrival] = [source, onArrival];
  }

  /** The image of any scene, for a picture off the screen. */
  of({ environment }: Scene): ReturnType<MapSource> | undefined {
    return environment && this.#source(environment.image);
  }

  follow(scene: Scene): void {
    const loading = this.of(scene);
    if (loading === this.#loading) return;
    [this.#loading, this.map, this.isPending] = [loading, undefined, loading !== undefined];
    void loading?.then((map) => {
      if (loading !== this.#loading) return;
      [this.map, this.isPending] = [map, false];
      this.#onArrival();
    });
  }
}
