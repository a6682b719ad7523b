// The pictures of the canvas's film, and what each leaves for the next: the view, the floor's light and the photons.

import type { Size } from '../../scene/camera.ts';
import type { DragPasses, Passes } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { KINDS, VIEW_KINDS } from '../world/kinds.ts';
import { isSameBut, type Motion } from '../world/motion.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { World } from '../world/world.ts';
import { Accumulator } from './accumulator.ts';
import { UPSAMPLE_COST, viewCost } from './cost.ts';
import type { Film } from './film.ts';
import { FloorLight, hasLightOffFloor, usesFloorMap } from './floor-light.ts';
import { PhotonMap } from './photon-map.ts';
import type { Quality } from './quality.ts';
import { checksFor } from './sampling.ts';
import { type Shot, setUpShot, writeSample } from './shot.ts';
import { reduced } from './size.ts';
import { Tiler } from './tiler.ts';

export interface Picture {
  /** The size of the canvas for this picture. */
  size: Size;
  /** Adds samples until there are this many, and develops them. */
  draw(budget: Budget, samples: number): Steps;
  present(budget: Budget, canvas: GPUTexture): void;
}

export interface Assignment {
  world: World;
  passes: Passes;
  /** A preview needs these to trace its light apart, unless it keeps the view. */
  dragPasses?: DragPasses;
  motion?: Motion;
}

export class CanvasPictures {
  readonly film: Film;
  readonly photonMap: PhotonMap;
  #floorLight: FloorLight;
  /** What the film's view is of, how many times smaller it is than the film, and its width in pixels. */
  #view: { summary: SceneSummary; shrink: number; width: number } | undefined;

  constructor(film: Film) {
    [this.film, this.photonMap, this.#floorLight] = [film, new PhotonMap(film), new FloorLight(film)];
  }

  /** Does the film hold this scene's view, at this size or a larger one? */
  hasView(summary: SceneSummary, shrink: number): boolean {
    return this.#view !== undefined && this.#view.shrink <= shrink && isSameBut('lights', summary, this.#view.summary);
  }

  begin(assignment: Assignment, quality: Quality): Picture {
    const { world, passes } = assignment;
    const { shrink, lightShrink, canvasShrink, order, photons } = quality;
    const size = reduced(this.film.size, canvasShrink);
    const stretch = shrink > 1 || lightShrink ? shrink / canvasShrink : undefined;
    const shot: Shot = { world, passes, size, stretch, order, forDisplay: true };
    let accumulator: Accumulator | undefined;
    const pictures = this;
    return {
      size,
      *draw(budget, samples) {
        if (!accumulator) {
          pictures.film.writeWorld(world);
          if (passes.chained) yield* pictures.photonMap.provide(budget, world, passes.chained, photons);
          accumulator = yield* lightShrink
            ? pictures.#drawApart(budget, assignment, shot, quality, lightShrink)
            : pictures.#drawFirstSample(budget, shot, shrink);
        }
        if (lightShrink) return;
        yield* accumulator.gather(budget, samples);
        yield* accumulator.develop(budget);
      },
      present: (budget, canvas) => accumulator?.present(budget, canvas, stretch ?? 1),
    };
  }

  *#drawFirstSample(budget: Budget, shot: Shot, shrink: number): Generator<void, Accumulator, void> {
    const accumulator = new Accumulator(this.film, { ...shot, view: 'view' });
    if (shrink === 1) accumulator.checks = checksFor(shot.world);
    // The sample may be given up halfway. It then spoils the view, unless it is writing the same one.
    if (shrink !== 1 || !this.hasView(shot.world, 1)) this.#view = undefined;
    yield* accumulator.gather(budget, 1);
    this.#view = { summary: shot.world, shrink, width: shot.size.width / (shot.stretch ?? 1) };
    return accumulator;
  }

  /** Traces the view unless it is kept, then the light at a smaller size, and puts the two together. */
  *#drawApart(
    budget: Budget,
    { world, passes, dragPasses, motion }: Assignment,
    whole: Shot,
    { shrink, canvasShrink, cost }: Quality,
    lightShrink: number,
  ): Generator<void, Accumulator, void> {
    const { film } = this;
    const shot = { ...whole, isPreview: true };
    const [stretch, mapsFloor] = [shrink / canvasShrink, motion === 'camera' && usesFloorMap(world)];
    const size = reduced(shot.size, stretch);
    const tracesLight = !mapsFloor || hasLightOffFloor(world);
    let view = this.#view;
    if (!view || mapsFloor || !this.hasView(world, shrink)) {
      const { view: pass, floorLight } = dragPasses as DragPasses;
      [this.#view, view] = [undefined, { summary: world, shrink, width: shot.size.width / stretch }];
      writeSample(film, shot, 0);
      setUpShot(film, shot);
      if (mapsFloor) yield* this.#floorLight.provide(budget, world, floorLight, { height: size.height, cost });
      else film.write('floor_map', { scale: 0 });
      yield* setUpShot(film, { ...shot, kinds: world.kinds & VIEW_KINDS }).draw(budget, {
        pass,
        cost: viewCost(world),
      });
      // A view that has the floor's light in it does not stay true when a light moves.
      if (!mapsFloor) this.#view = view;
    }

    const kinds = tracesLight ? (world.kinds & ~VIEW_KINDS) | (mapsFloor ? KINDS.EXCEPT_ON_FLOOR : 0) : 0;
    const light = new Accumulator(film, { ...shot, stretch: lightShrink / canvasShrink, kinds, view: 'small_view' });
    yield* light.gather(budget, 1);
    film.write('preview', {
      size: [shot.size.width / stretch, shot.size.height / stretch],
      stretch,
      view_scale: view.width / (shot.size.width / stretch),
      view_row_length: Math.ceil(view.width),
      light_scale: shrink / lightShrink,
    });
    if (!tracesLight) return light;
    yield* light.develop(budget, {
      pass: passes.irradiance,
      target: 'small_light',
      aliases: { view: 'small_view' },
    });
    yield* new Tiler(film, size).draw(budget, { pass: passes.upsample, cost: UPSAMPLE_COST });
    return light;
  }
}
