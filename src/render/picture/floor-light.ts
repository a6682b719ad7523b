// The map of all the light on the floor. It is solved once when the camera starts to move, and looked up after that.

import { distance } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { RenderPass } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { isSameBut } from '../world/motion.ts';
import { floorMapFields } from '../world/photon-targets.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { World } from '../world/world.ts';
import { lightCosts, TONE_MAP_COST } from './cost.ts';
import type { Film } from './film.ts';
import { Tiler } from './tiler.ts';

/** The most texels along the map's side. The map then takes 8 MB. */
const LARGEST_MAP = 1024;
/** The map's radius, in half heights of the view at the camera's target. */
const RADIUS = 1.5;
/** The map is solved again when it has come to be this many times too coarse or too fine. */
const STALE = 1.6;
/** Solving the map may delay a drag's start by about this many previews. */
const DELAY = 6;

/** Compare shows two kinds of light on one floor, and the map holds only one. */
export const usesFloorMap = ({ scene: { floor, display } }: SceneSummary): boolean =>
  floor !== undefined && !display?.split;

/** Does any light reach the camera but by the floor's scattering, or as a glint? */
export const hasLightOffFloor = ({ features, bodies }: SceneSummary): boolean =>
  features.some((name) => ['HAZE', 'SIZED_LIGHTS', 'ROUGH', 'BOUNCES'].includes(name)) ||
  bodies.some(({ body }) => 'albedo' in body.material);

const regionOf = (scene: Scene): Ball => ({ center: scene.camera.target, radius: RADIUS * viewScale(scene) });

export class FloorLight {
  #film: Film;
  /** The side of the film's texture for the map. */
  #capacity = 0;
  #held: { world: World; region: Ball; side: number } | undefined;

  constructor(film: Film) {
    this.#film = film;
  }

  /**
   * Gives the shaders a map for previews of this height and cost. The film must be set up for the world, and have its
   * photon map and its first sample.
   */
  *provide(budget: Budget, world: World, pass: RenderPass, preview: { height: number; cost: number }): Steps {
    const [film, region] = [this.#film, regionOf(world.scene)];
    const cost = lightCosts(world).onSurface + TONE_MAP_COST;
    const side = Math.ceil(Math.min(2 * preview.height, Math.sqrt((DELAY * preview.cost) / cost), LARGEST_MAP));
    let held = this.#held;
    if (!held || !isSameBut('camera', world, held.world) || !serves(held, region, side)) {
      [this.#held, held] = [undefined, { world, region, side }];
      const size = { width: side, height: side };
      if (side > this.#capacity) film.addTexture('floor_light', size);
      this.#capacity = Math.max(this.#capacity, side);
      film.write('floor_map', floorMapFields(world.scene, region, side, 1));
      yield* new Tiler(film, size).draw(budget, { pass, cost, target: 'floor_light' });
      this.#held = held;
    }
    film.write('floor_map', floorMapFields(world.scene, held.region, held.side, 1));
  }
}

/** Has a map enough detail, and in about the right place? */
function serves(held: { region: Ball; side: number }, { center, radius }: Ball, side: number): boolean {
  const isNear = distance(held.region.center, center) < radius / 2;
  return isNear && Math.abs(Math.log(held.region.radius / radius)) < Math.log(STALE) && STALE * held.side > side;
}
