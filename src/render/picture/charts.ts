// Places the charts of the photon map, and shares its texels out among them: see shaders/lights/charts.wesl. Only the
// view decides, so a body out of sight changes nothing.

import { clamp, distance, scale, subtract, type Vector } from '../../optics/vector.ts';
import { lensOf, type Size } from '../../scene/camera.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Unrolled } from '../../scene/shapes/shape.ts';
import { isSphere } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { isSpecular } from '../world/bodies.ts';
import { hasMatteFloor, scatters } from '../world/materials.ts';
import { photonTargetsOf } from '../world/photon-targets.ts';
import { type Sighting, seenFaces } from '../world/seen-faces.ts';
import type { SceneSummary } from '../world/summary.ts';

/** The fewest texels along a chart's side. */
export const SMALLEST_SIDE = 4;
/** A chart's radius, in median distances of its sightings from their middle. */
const RADIUS = 1.2;
/**
 * A face that no ray has met may still show between the rays or in a mirror, or light the rest by bounces. So it counts
 * as at least the first share of the picture, and as one of the others if it fills the view from the camera's target.
 */
const UNSEEN = { least: 5e-4, large: 0.01, withBounces: 0.2 };
/** Haze has smoother light than a surface, and so gets the texels of this share of the picture. */
const HAZE_WEIGHT = 0.4;
/** An irradiance that is white at any exposure. */
const BRIGHTEST = 1e28;

type Placement = Unrolled & { radius: number; weight: number; unitLength?: number };

const ENDLESS = { low: [-1e30, -1e30], high: [1e30, 1e30] };

function medianOf(sightings: Sighting[], measure: (point: Vector) => number): number {
  const sorted = sightings.map(({ point, weight }) => [measure(point), weight]).sort((a, b) => a[0] - b[0]);
  let rest = sorted.reduce((sum, [, weight]) => sum + weight, 0) / 2;
  for (const [value, weight] of sorted) {
    rest -= weight;
    if (rest <= 0) return value;
  }
  return 0;
}

/** About the size of the smallest caustic that can fall here. A chart far finer than that would find no photons. */
const causticSize = ({ bodies }: SceneSummary, point: Vector): number =>
  Math.min(...bodies.filter(isSpecular).map(({ center, radius }) => Math.max(distance(center, point), radius))) / 2;

function placeOnFace(summary: SceneSummary, id: number, sightings: Sighting[]): Placement {
  const [{ scene }, placed] = [summary, summary.bodies.at(id)];
  const middleOf = (axis: number): number => medianOf(sightings, (point) => point[axis]);
  const middle = sightings.length > 0 ? ([0, 1, 2].map(middleOf) as Vector) : scene.camera.target;
  const unrolled: Unrolled = placed?.shape.unrolled(placed.body, middle) ?? {
    origin: [middle[0], scene.floor?.height ?? 0, middle[2]],
    axes: [
      [1, 0, 0],
      [0, 0, -1],
      [0, 1, 0],
    ],
    ...ENDLESS,
  };
  const least = causticSize(summary, unrolled.origin);
  // A face that few rays have met may reach well beyond them.
  const spread =
    sightings.length > 8 ? medianOf(sightings, (point) => distance(point, middle)) : viewScale(scene) + 3 * least;
  const radius = Math.max(RADIUS * spread, least);
  const nearness = placed ? Math.min(placed.radius / distance(placed.center, scene.camera.target), 1) ** 2 : 1;
  const unseen = UNSEEN.least + nearness * (summary.bounces > 0 ? UNSEEN.withBounces : UNSEEN.large);
  return { ...unrolled, radius, weight: sightings.reduce((sum, { weight }) => sum + weight, unseen) };
}

function placeInView({ scene: { camera } }: SceneSummary, size: Size, unitLength: number): Placement {
  const { right, up, forward, pixelSize } = lensOf(camera, size);
  const radius = Math.max(pixelSize * Math.sqrt(size.width * size.height) * 0.7, 0.05);
  return {
    origin: camera.position,
    axes: [right, up, scale(forward, -1)],
    ...ENDLESS,
    radius,
    weight: HAZE_WEIGHT,
    unitLength,
  };
}

function placementsOf(summary: SceneSummary, size: Size): (Placement | undefined)[] {
  const { scene, bodies } = summary;
  return seenFaces(summary, size).map((sightings, face) => {
    const [placed, isBack] = [bodies.at(face >> 1), face % 2 === 1];
    if (!placed && isBack) return scene.haze && placeInView(summary, size, causticSize(summary, scene.camera.position));
    const isMatte = placed ? scatters(placed.body.material) && !(isBack && isSphere(placed)) : hasMatteFloor(scene);
    return isMatte ? placeOnFace(summary, face >> 1, sightings) : undefined;
  });
}

const compressed = (u: number): number => u / Math.hypot(1, u);

/** The shaders' `charts` for a picture of this size, with at most so many texels. Each origin is a place in the scene. */
export function chartsOf(summary: SceneSummary, size: Size, texels: number): Fields[] {
  const placements = placementsOf(summary, size);
  const weights = placements.flatMap((placement) => placement?.weight ?? []);
  const perWeight = (texels - weights.length * SMALLEST_SIDE ** 2) / weights.reduce((sum, weight) => sum + weight, 0);
  let end = 0;
  return placements.map((placement): Fields => {
    if (!placement) return { first: end, end, radius: 1 };
    const { origin, axes, radius, weight, unitLength = 1 } = placement;
    const [corner, far] = [placement.low, placement.high].map((place) => place.map((u) => compressed(u / radius)));
    const spans = [0, 1].map((axis) => Math.max(far[axis] - corner[axis], 1e-9));
    // The texels are square at the origin, unless the chart would then be too narrow.
    const count = SMALLEST_SIDE ** 2 + weight * perWeight;
    const width = Math.floor(clamp(Math.sqrt((count * spans[0]) / spans[1]), SMALLEST_SIDE, count / SMALLEST_SIDE));
    const sides = [width, Math.floor(count / width)];
    const [first, density] = [end, sides.map((side, axis) => side / spans[axis])];
    end += sides[0] * sides[1];
    const irradiance = (photonTargetsOf(summary).flux * density[0] * density[1]) / (radius * unitLength) ** 2;
    const frame = { origin, across: axes[0], up: axes[1], radius, unit_length: unitLength };
    return { ...frame, first, end, corner, density, size: sides, scale: Math.min(irradiance, BRIGHTEST) };
  });
}

/** The charts, with their origins relative to a camera that may have moved since they were placed. */
export const seenFrom = (charts: Fields[], camera: Vector): Fields[] =>
  charts.map((chart) => (chart.origin ? { ...chart, origin: subtract(chart.origin as Vector, camera) } : chart));
