// The part of addCaustics that is the same for every renderer: what happens around each frame of a scene.

import type { Camera, Material, Scene } from 'three';
import { hook } from './hook.ts';
import { type Patch, Patches } from './patches.ts';
import { type Renderer, ShadowAtlas } from './shadow-atlas.ts';
import { type CausticsOptions, checkOptions, type Survey, survey } from './survey.ts';
import { writeTable } from './table.ts';

export interface Caustics {
  /** Leaves the scene as it would be without the call, and frees all that the call made. */
  dispose(): void;
}

/** What an entry knows about its renderer. */
export interface Backend {
  /** Throws if the renderer is the other entry's. */
  check(renderer: object): void;
  /** The uniforms that its patches read. */
  table: Float32Array;
  patch: Patch;
  /** Makes a basic material that writes one over the depth. */
  depthMaterial(): Material;
}

type SceneCallback = (renderer: Renderer, scene: Scene, camera: Camera, ...rest: unknown[]) => void;

/** Scenes may share materials, so they share the patches and the table too. Each fills the table while it is drawn. */
export function causticsFor(backend: Backend): (scene: Scene, options: CausticsOptions) => Caustics {
  const patches = new Patches(backend.patch);
  const atlas = new ShadowAtlas(backend.depthMaterial);
  const calls = new WeakMap<Scene, Caustics>();
  /** The frames in progress. One may start within another, as a mirror's does. */
  const frames: Survey[] = [];

  function loadTable(): void {
    const frame = frames.at(-1);
    if (frame) writeTable(backend.table, frame);
    else backend.table.fill(0);
  }

  return (scene, options) => {
    if (!scene?.isScene) throw new TypeError('addCaustics: the first argument must be a Scene.');
    checkOptions(options);
    calls.get(scene)?.dispose();
    const told = new Set<string>();

    function begin(renderer: Renderer, camera: Camera): void {
      backend.check(renderer);
      const found = survey(scene, camera, renderer.shadowMap.enabled, options);
      for (const problem of found.problems.filter((text) => !told.has(text))) {
        told.add(problem);
        console.warn(problem);
      }
      atlas.draw(renderer, camera, found);
      patches.update(found, atlas.texture);
      frames.push(found);
    }

    // A pass with an override material, such as one of WebGPURenderer's shadow maps, draws none of the patches.
    const unhooks = [
      hook<SceneCallback>(scene, 'onBeforeRender', (inner) => (renderer, self, camera, ...rest) => {
        inner?.call(scene, renderer, self, camera, ...rest);
        if (scene.overrideMaterial) return;
        begin(renderer, camera);
        loadTable();
      }),
      hook<SceneCallback>(scene, 'onAfterRender', (inner) => (...parameters) => {
        if (!scene.overrideMaterial) frames.pop();
        loadTable();
        inner?.apply(scene, parameters);
      }),
    ];

    const caustics = {
      dispose(): void {
        if (calls.get(scene) !== caustics) return;
        calls.delete(scene);
        for (const unhook of unhooks) unhook();
        // Any other scene makes what it needs again, in its next frame.
        frames.length = 0;
        loadTable();
        patches.dispose();
        atlas.dispose();
      },
    };
    calls.set(scene, caustics);
    return caustics;
  };
}
