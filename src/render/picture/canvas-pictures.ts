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

/** What the film's view is of, how many times smaller it is than the film, and its width in pixels. */
type HeldView = { summary: SceneSummary; shrink: number; width: number };

const viewOf = ({ world, size, stretch = 1 }: Shot, shrink: number): HeldView => ({
  summary: world,
  shrink,
  width: size.width / stretch,
});

export class CanvasPictures {
  readonly film: Film;
  readonly photonMap: PhotonMap;
  #floorLight: FloorLight;
  #view: HeldView | undefined;

  constructor(film: Film) {
    [this.film, this.photonMap, this.#floorLight] = [film, new PhotonMap(film), new FloorLight(film)];
  }

  /** Does the film hold this scene's view, at this size or a larger one? */
  hasView(summary: SceneSummary, shrink: number): boolean {
    return this.#view !== undefined && this.#view.shrink <= shrink && isSameBut('lights', summary, this.#view.summary);
  }

  begin(assignment: Assignment, quality: Quality): Picture {
    const { world, passes } = assignment;
    const { lightShrink, canvasShrink, order } = quality;
    const shot: Shot = { world, passes, size: reduced(this.film.size, canvasShrink), order, forDisplay: true };
    return lightShrink
      ? this.#tracedApart(assignment, { ...shot, isPreview: true }, { ...quality, lightShrink })
      : this.#tracedWhole(shot, quality);
  }

  /** A picture whose every sample has both the view and the light. More samples may be added after it is shown. */
  #tracedWhole(shot: Shot, { shrink, canvasShrink, photons }: Quality): Picture {
    const [pictures, stretch] = [this, shrink / canvasShrink];
    let accumulator: Accumulator | undefined;
    return {
      size: shot.size,
      *draw(budget, samples) {
        if (!accumulator) {
          yield* pictures.#provideWorld(budget, shot, photons);
          const sized = { ...shot, stretch: shrink > 1 ? stretch : undefined };
          accumulator = yield* pictures.#drawFirstSample(budget, sized, shrink);
        }
        yield* accumulator.gather(budget, samples);
        yield* accumulator.develop(budget);
      },
      present: (budget, canvas) => accumulator?.present(budget, canvas, stretch),
    };
  }

  /** A preview of one sample: the view, unless it is kept, and then the light at a smaller size. */
  #tracedApart(assignment: Assignment, shot: Shot, quality: Required<Quality>): Picture {
    const { world, motion } = assignment;
    const { shrink, lightShrink, canvasShrink, photons } = quality;
    const [pictures, stretch] = [this, shrink / canvasShrink];
    const mapsFloor = motion === 'camera' && usesFloorMap(world);
    const tracesLight = !mapsFloor || hasLightOffFloor(world);
    const kinds = tracesLight ? (world.kinds & ~VIEW_KINDS) | (mapsFloor ? KINDS.EXCEPT_ON_FLOOR : 0) : 0;
    const lightShot = { ...shot, stretch: lightShrink / canvasShrink, kinds, view: 'small_view' };
    let light: Accumulator | undefined;
    return {
      size: shot.size,
      *draw(budget) {
        const { film } = pictures;
        yield* pictures.#provideWorld(budget, shot, photons);
        const view = yield* pictures.#provideView(budget, assignment, { ...shot, stretch }, quality, mapsFloor);
        light = new Accumulator(film, lightShot);
        yield* light.gather(budget, 1);
        const size = [shot.size.width / stretch, shot.size.height / stretch];
        film.write('preview', {
          size,
          stretch,
          view_scale: view.width / size[0],
          view_row_length: Math.ceil(view.width),
          light_scale: shrink / lightShrink,
        });
        if (!tracesLight) return;
        const { irradiance, upsample } = shot.passes;
        yield* light.develop(budget, { pass: irradiance, target: 'small_light', aliases: { view: 'small_view' } });
        yield* new Tiler(film, reduced(shot.size, stretch)).draw(budget, { pass: upsample, cost: UPSAMPLE_COST });
      },
      present: (budget, canvas) => light?.present(budget, canvas, stretch),
    };
  }

  *#provideWorld(budget: Budget, { world, passes }: Shot, photons: number): Steps {
    this.film.writeWorld(world);
    if (passes.chained) yield* this.photonMap.provide(budget, world, passes.chained, photons);
  }

  *#drawFirstSample(budget: Budget, shot: Shot, shrink: number): Generator<void, Accumulator, void> {
    const accumulator = new Accumulator(this.film, { ...shot, view: 'view' });
    if (shrink === 1) accumulator.checks = checksFor(shot.world);
    // The sample may be given up halfway. It then spoils the view, unless it is writing the same one.
    if (shrink !== 1 || !this.hasView(shot.world, 1)) this.#view = undefined;
    yield* accumulator.gather(budget, 1);
    this.#view = viewOf(shot, shrink);
    return accumulator;
  }

  /** Traces the shot's view, unless the film holds it. With `mapsFloor`, the view includes the floor's light. */
  *#provideView(
    budget: Budget,
    { world, dragPasses }: Assignment,
    shot: Shot,
    { shrink, cost }: Quality,
    mapsFloor: boolean,
  ): Generator<void, HeldView, void> {
    if (this.#view && !mapsFloor && this.hasView(world, shrink)) return this.#view;
    if (!dragPasses) throw new Error('A view that is not kept cannot be traced without the passes for a drag.');
    const { film } = this;
    this.#view = undefined;
    writeSample(film, shot, 0);
    if (mapsFloor) {
      const { height } = setUpShot(film, shot).size;
      yield* this.#floorLight.provide(budget, world, dragPasses.floorLight, { height, cost });
    } else film.write('floor_map', { scale: 0 });
    const tiler = setUpShot(film, { ...shot, kinds: world.kinds & VIEW_KINDS });
    yield* tiler.draw(budget, { pass: dragPasses.view, cost: viewCost(world) });
    const view = viewOf(shot, shrink);
    // A view that has the floor's light in it does not stay true when a light moves.
    if (!mapsFloor) this.#view = view;
    return view;
  }
}
