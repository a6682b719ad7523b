// A scene arranged for the shaders: plain data, with no GPU object in it.

import { add, addScaled, distance, normalize, scale, subtract, type Vec3 } from '../optics/vector.ts';
import type { Layer, Scene, Sphere } from '../scene/schema.ts';
import { CHECKER, GRID } from './constants.ts';
import { betweenLists, directionLists } from './culling.ts';
import type { Fields } from './layout.ts';
import { ballOf, mayShineOn, sourceFor } from './lights.ts';
import type { Feature } from './pipelines.ts';

/** Paths of three reflections are solved in scenes with at most this many mirrors. */
const SMALL_SCENE = 8;
/** Beyond any ray's reach. */
const NO_FLOOR = -4e12;

export interface World {
  scene: Scene;
  /** The spheres that are drawn, mirrors first. Their places here are their ids in the shaders. */
  spheres: Sphere[];
  mirrorCount: number;
  /** The most reflections that a glint's path has. */
  maxOrder: number;
  /** By light. */
  pairs: { light: number; sphere: number; between: number }[];
  directionLists: Uint32Array<ArrayBuffer>;
  betweenLists: Uint32Array<ArrayBuffer>;
  features: Feature[];
  /** What the Frame struct says of the scene. */
  frame: Fields;
}

/** A sphere around the camera is left out, so that the rest shows. So is one wholly inside another. */
function drawnSpheres({ spheres, camera }: Scene): Sphere[] {
  const outside = spheres.filter(({ center, radius }) => distance(center, camera.position) > radius);
  const covers = (outer: Sphere, inner: Sphere): boolean =>
    outer.radius >= inner.radius && distance(outer.center, inner.center) <= outer.radius - inner.radius;
  return outside.filter((sphere, index) =>
    outside.every((other, rank) => !covers(other, sphere) || (rank >= index && covers(sphere, other))),
  );
}

let cached: { key: string; lists: Uint32Array<ArrayBuffer> } | undefined;

/** Most edits move the camera or a light, and leave these lists as they are. */
function cachedDirectionLists(spheres: Sphere[]): Uint32Array<ArrayBuffer> {
  const key = spheres.map(({ center, radius }) => `${center},${radius}`).join();
  if (cached?.key !== key) cached = { key, lists: directionLists(spheres) };
  return cached.lists;
}

function floorFrame({ floor, camera }: Scene): Fields {
  if (!floor) return { floor_y: NO_FLOOR };
  const plain = { floor_y: floor.height - camera.position[1], mirror_floor: floor.finish === 'mirror' };
  if (!floor.pattern) return plain;
  const { type, size, albedo } = floor.pattern;
  const pattern_shift = [(camera.position[0] / size) % 2, (camera.position[2] / size) % 2];
  return {
    ...plain,
    pattern: type === 'grid' ? GRID : CHECKER,
    pattern_size: size,
    pattern_albedo: albedo,
    pattern_shift,
  };
}

function skyFrame({ sky }: Scene): Fields {
  if (!sky) return {};
  const { zenith, horizon, clouds = 0 } = sky;
  const glow = sky.glow?.color ?? [0, 0, 0];
  // sky_radiance, averaged over the upper hemisphere by the cosine, with clouds over a tenth of it.
  const clear = addScaled(addScaled(scale(zenith, 14 / 15), horizon, 1 / 15), glow, 0.008);
  const cloud = addScaled(
    horizon,
    glow.map((value) => value + 0.25 * Math.max(...glow)),
    0.2,
  );
  const mean_sky = add(scale(clear, 1 - 0.1 * clouds), scale(cloud, 0.1 * clouds));
  return { zenith, horizon, clouds, glow, glow_direction: normalize(sky.glow?.direction ?? [0, 0, 0]), mean_sky };
}

function hazeFrame({ haze, floor, spheres, camera }: Scene): Fields {
  if (!haze) return {};
  const ground = haze.sphere === undefined ? undefined : spheres[haze.sphere];
  const center: Vec3 = ground?.center ?? [0, floor?.height ?? 0, 0];
  return {
    extinction: haze.extinction,
    haze_albedo: haze.albedo,
    anisotropy: haze.anisotropy,
    haze_top: haze.height,
    haze_center: subtract(center, camera.position),
    haze_radius: ground?.radius ?? 0,
    haze_axes: ground ? [1, 1, 1] : [0, 1, 0],
  };
}

/** What a build of the trace pass must have to draw the scene. */
export function featuresOf(scene: Scene, layer: Layer, spheres: Sphere[] = drawnSpheres(scene)): Feature[] {
  const needs: Record<Feature, boolean> = {
    MIRRORED_LIGHT: layer === 'all' || layer === 'reflected',
    SHINY_FLOOR: (scene.floor?.finish ?? 'matte') !== 'matte',
    SIZED_LIGHTS: scene.lights.some((light) => ballOf(light).radius > 0),
    HAZE: scene.haze !== undefined,
    PLANETS: spheres.some(({ material }) => material.type === 'planet'),
    PAPER: scene.display?.solver === 'paper',
  };
  return (Object.keys(needs) as Feature[]).filter((name) => needs[name]);
}

export function arrange(scene: Scene, layer: Layer): World {
  const shows = (name: Layer): boolean => layer === 'all' || layer === name;
  const drawn = drawnSpheres(scene);
  const mirrors = drawn.filter(({ material }) => material.type !== 'matte');
  const spheres = [...mirrors, ...drawn.filter(({ material }) => material.type === 'matte')];
  const features = featuresOf(scene, layer, spheres);
  const mirrorCount = mirrors.length + Number(features.includes('SHINY_FLOOR'));

  const pairs = scene.lights.flatMap((light, index) =>
    (features.includes('MIRRORED_LIGHT') ? mirrors : []).flatMap((mirror, sphere) =>
      mayShineOn(light, mirror) ? [{ light: index, sphere, source: sourceFor(light, mirror, spheres) }] : [],
    ),
  );
  const lists = cachedDirectionLists(spheres);
  const between = betweenLists(spheres, pairs, lists.length, lists[0]);

  return {
    scene,
    spheres,
    mirrorCount,
    maxOrder: mirrorCount <= SMALL_SCENE ? 3 : 2,
    pairs: pairs.map(({ light, sphere }, index) => ({ light, sphere, between: between.places[index] })),
    directionLists: lists,
    betweenLists: between.words,
    features,
    frame: {
      direct: shows('direct'),
      reflected: shows('reflected'),
      glints: shows('glints'),
      ambient: layer === 'all',
      use_paper: features.includes('PAPER'),
      sphere_count: spheres.length,
      light_count: scene.lights.length,
      mirror_spheres: mirrors.length,
      mirror_count: mirrorCount,
      pattern_size: 1,
      ...floorFrame(scene),
      ...skyFrame(scene),
      ...hazeFrame(scene),
    },
  };
}

/** How many paths have at most `order` reflections, in the numbering of mirrors_of in the glints pass. */
export function pathCount({ mirrorCount, scene }: World, order: number): number {
  let sequences = 1;
  for (let k = 0; k < order; k++) sequences += mirrorCount * (mirrorCount - 1) ** k;
  return sequences * scene.lights.length;
}
