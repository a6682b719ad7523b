// Where the map of the floor's light lies. It is solved once when the camera starts to move, and looked up after that.

import { clamp, distance, subtract } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Fields } from '../device/layout.ts';
import { scattersOffFloor } from '../world/materials.ts';
import type { SceneSummary } from '../world/summary.ts';
import { pixelCosts } from './cost.ts';
import type { Kept } from './kept.ts';

/** The texels along the map's side. The largest map takes 8 MB. */
const SIDES = [8, 1024] as const;
/** The map's radius, in half heights of the picture at the camera's target. */
const RADIUS = 1.5;
/** The map is solved again when it has come to be this many times too coarse or too fine. */
const STALE = 1.6;
/** Solving the map may delay a drag's start by about this many previews. */
const DELAY = 6;

/** Compare shows two kinds of light on one floor, and the map holds only one. */
export const usesFloorMap = ({ scene: { floor, display } }: SceneSummary): boolean =>
  floor !== undefined && !display?.split;

/** Does any light reach the camera but by the floor's scattering, or as a glint? */
export const hasLightOffFloor = ({ features, scene }: SceneSummary): boolean =>
  features.some((name) => ['SIZED_LIGHTS', 'ROUGH', 'BOUNCES'].includes(name)) || scattersOffFloor(scene);

type FloorMap = Required<Kept>['floorMap'];

/** The shaders' `FloorMap`. */
export function floorMapFields({ scene: { camera } }: SceneSummary, { region, side }: FloorMap): Fields {
  const [x, , z] = subtract(region.center, camera.position);
  return { center: [x, z], radius: region.radius, size: side };
}

/** The map for previews of this height and cost. That is the kept one, if it has enough detail in about the right place. */
export function floorMapFor(summary: SceneSummary, height: number, cost: number, kept?: FloorMap): FloorMap {
  const { direct, connected } = pixelCosts(summary);
  const [center, radius] = [summary.scene.camera.target, RADIUS * viewScale(summary.scene)];
  const side = Math.ceil(clamp(Math.min(2 * height, Math.sqrt((DELAY * cost) / (direct + connected))), ...SIDES));
  const isNear = kept && distance(kept.region.center, center) < radius / 2;
  const serves =
    isNear && Math.abs(Math.log(kept.region.radius / radius)) < Math.log(STALE) && STALE * kept.side > side;
  return serves ? kept : { region: { center, radius }, side };
}
