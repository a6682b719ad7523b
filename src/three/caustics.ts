// The part of addCaustics that is the same for every renderer: what happens around each frame of a scene.

import { type Camera, type Material, type Mesh, REVISION, type Scene } from 'three';
import { BlurTable } from './blur-table.ts';
import { Environment, type EnvironmentBackend } from './environment.ts';
import { hook } from './hook.ts';
import { type Caustics, type CausticsOptions, checkedScale, checkOptions } from './options.ts';
import { lightingParts, type Patch, Patches, readsBlurTable } from './patches.ts';
import type { Renderer } from './renderer.ts';
import { ShadowAtlas } from './shadow-atlas.ts';
import { type Contents, contentsOf, type Survey, survey } from './survey.ts';
import { writeTable } from './table.ts';
import { isIdle, Warnings, whyNothingIsDrawn } from './warnings.ts';

/** What an entry knows about its renderer. */
export interface Backend extends EnvironmentBackend {
  /** Throws if the renderer is the other entry's. */
  check(renderer: object): void;
  /** The names of what its patches need, and this release of three.js lacks. */
  missing(): string[];
  /** Does three.js light this lit material by a scene's environment? */
  takesEnvironment(material: Material): boolean;
  /** The uniforms that its patches read. */
  table: Float32Array;
  patch: Patch;
  /** Makes a basic material that writes 1 / depth. */
  depthMaterial(): Material;
}

/** A frame in progress. */
interface Frame {
  /** Fills the table and the shadow maps, which a frame within this one may have changed. */
  load(mayHaveMoved: boolean): void;
  /** The meshes whose shadows are off until it ends. */
  unshadowed: Mesh[];
}

type SceneCallback = (renderer: Renderer, scene: Scene, camera: Camera, ...rest: unknown[]) => void;

/** Scenes may share materials, so they share the patches and the table too. Each fills the table while it is drawn. */
export function causticsFor(backend: Backend): (scene: Scene, options: CausticsOptions) => Caustics {
  const patches = new Patches(backend.patch);
  const atlas = new ShadowAtlas(backend.depthMaterial);
  const blurTable = new BlurTable();
  const calls = new WeakMap<Scene, Caustics>();
  /** One frame may start within another, as a mirror's does. */
  const frames: Frame[] = [];

  /** Ends the frames from this depth on. */
  function endFrames(depth: number): void {
    for (const { unshadowed } of frames.splice(depth)) for (const mesh of unshadowed) mesh.castShadow = true;
    if (frames.length > 0) frames[frames.length - 1].load(false);
    else backend.table.fill(0);
  }

  /** Gives the materials the code that these contents need, and tells whether it reads the blur table. */
  function prepare(contents: Contents): boolean {
    const lighting = lightingParts(contents);
    const isBlurred = readsBlurTable(lighting);
    if (isBlurred) blurTable.reserve();
    patches.update(contents, lighting, atlas.textureFor(contents), blurTable.texture);
    return isBlurred;
  }

  /** Adds the hooks that draw one scene's caustics, and returns the function that removes them. */
  function follow(scene: Scene, options: CausticsOptions, scales: Caustics, warnings: Warnings): () => void {
    // Until a renderer says otherwise, a light that asks for shadows gets them.
    let [hasShadows, hasDrawn, hasEndedFrame, isFollowed] = [true, false, false, true];
    const environment = new Environment(backend, async (error) => {
      if (!isFollowed) return;
      if (error) return warnings.tell(`scene.environment cannot be read, and gives no caustics. ${error.message}`);
      if (options.onChange) return options.onChange();
      // An animation loop has drawn by then, however slow or hidden its page is.
      for (let n = 0; n < 2; n++) await new Promise(requestAnimationFrame);
      if (!isFollowed || !hasEndedFrame || hasDrawn || environment.isBlack) return;
      warnings.doubt(
        'frame',
        'the environment is read after a frame, and none has followed. Draw another from the option `onChange`.',
      );
    });

    function report(seen: Survey): void {
      for (const problem of seen.problems) warnings.tell(problem);
      warnings.settle('frame');
      const cause = whyNothingIsDrawn(seen, options, {
        scene,
        isBlack: environment.isBlack,
        lights: backend.takesEnvironment,
      });
      if (!cause || hasDrawn || isIdle(seen, options)) warnings.settle('nothing');
      else warnings.doubt('nothing', `nothing is drawn, as ${cause}`);
      const awaitsEnvironment = seen.hasEnvironment && seen.balls.length > 0 && seen.lobes.length === 0 && !seen.sun;
      hasDrawn ||= !cause && (!awaitsEnvironment || environment.isBlack);
    }

    function begin(renderer: Renderer, camera: Camera): void {
      backend.check(renderer);
      hasShadows = renderer.shadowMap.enabled;
      // Before the first frame, this may be WebGPURenderer's `compileAsync`, which in some releases places nothing.
      if (!hasEndedFrame) placeObjects();
      const contents = contentsOf(scene, camera, hasShadows, options);
      const isLit = contents.hasEnvironment && contents.found.balls.length > 0;
      const seen = survey(contents, camera, isLit ? environment.lobesOf(renderer, scene) : []);
      const isBlurred = prepare(seen);
      report(seen);

      const load = (mayHaveMoved: boolean): void =>
        writeTable(backend.table, seen, {
          intensity: scales.intensity,
          glints: scales.glints,
          environmentIntensity: scene.environmentIntensity,
          blurSlots: isBlurred ? blurTable.update(renderer, seen.balls) : [],
          shadowMaps: atlas.update(renderer, camera, seen, mayHaveMoved),
        });
      load(true);
      const unshadowed = contents.found.unshadowed.filter(({ castShadow }) => castShadow);
      for (const mesh of unshadowed) mesh.castShadow = false;
      // No frame outlasts its task, but one that throws never ends, nor does one of WebGPURenderer's `compileAsync`.
      if (frames.push({ load, unshadowed }) === 1) queueMicrotask(() => endFrames(0));
    }

    function placeObjects(): void {
      if (scene.matrixWorldAutoUpdate) scene.updateMatrixWorld();
    }

    function prepareAhead(): void {
      placeObjects();
      prepare(contentsOf(scene, undefined, hasShadows, options));
    }

    // A pass with an override material, such as one of WebGPURenderer's shadow maps, draws none of the patches.
    const unhooks = [
      hook<SceneCallback>(scene, 'onBeforeRender', (inner) => (renderer, self, camera, ...rest) => {
        inner?.call(scene, renderer, self, camera, ...rest);
        if (!scene.overrideMaterial) begin(renderer, camera);
      }),
      hook<SceneCallback>(scene, 'onAfterRender', (inner) => (...parameters) => {
        hasEndedFrame = true;
        if (!scene.overrideMaterial) endFrames(Math.max(frames.length - 1, 0));
        inner?.apply(scene, parameters);
      }),
      // WebGLRenderer's `compile` and `compileAsync` call no callback, but first look for the lights with this.
      hook<Scene['traverseVisible']>(scene, 'traverseVisible', (inner) => (visit) => {
        if (frames.length === 0) prepareAhead();
        inner.call(scene, visit);
      }),
    ];
    // drei hides its glass in the first pass that it draws, so the scene is read once before.
    contentsOf(scene, undefined, hasShadows, options);

    return () => {
      isFollowed = false;
      for (const unhook of unhooks) unhook();
      warnings.settle('frame');
      warnings.confirm('nothing');
      environment.dispose();
      // Any other scene makes what it needs again, in its next frame.
      endFrames(0);
      patches.dispose();
      atlas.dispose();
      blurTable.dispose();
    };
  }

  return (scene, options) => {
    if (!scene?.isScene) throw new TypeError('addCaustics: the first argument must be a Scene.');
    checkOptions(options);
    let intensity = checkedScale('intensity', options.intensity ?? 1);
    let glints = checkedScale('glints', options.glints ?? 1);
    calls.get(scene)?.dispose();

    const caustics: Caustics = {
      get intensity() {
        return intensity;
      },
      set intensity(value) {
        intensity = checkedScale('intensity', value);
      },
      get glints() {
        return glints;
      },
      set glints(value) {
        glints = checkedScale('glints', value);
      },
      dispose() {
        if (calls.get(scene) !== caustics) return;
        calls.delete(scene);
        unfollow?.();
      },
    };
    const [warnings, missing] = [new Warnings(), backend.missing()];
    if (missing.length > 0) {
      warnings.tell(`nothing is drawn, as three.js r${REVISION} lacks ${missing.join(', ')}. Update alhazen.`);
    }
    const unfollow = missing.length > 0 ? undefined : follow(scene, options, caustics, warnings);
    calls.set(scene, caustics);
    return caustics;
  };
}
