// A scene arranged for the shaders: plain data, with no GPU object in it.

import type { Layer, Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import type { Needs } from '../device/pipelines.ts';
import { bodyFields, type DrawnBody, drawnBodies, reflects } from './bodies.ts';
import { FLOOR } from './buffers.ts';
import { type Culling, cull } from './culling.ts';
import { needsOf } from './features.ts';
import { lightRecords, mayShineOn, type Pair, prospectRecords } from './lights.ts';
import { floorFields, materialFields } from './materials.ts';
import { groundFields, hazeFields, skyFields } from './surroundings.ts';

/** Paths of three reflections are solved in scenes with at most this many mirrors. */
const SMALL_SCENE = 8;

export interface World extends Needs {
  scene: Scene;
  /** Their places here are their ids in the shaders. */
  bodies: DrawnBody[];
  /** How many mirrors a glint's path can go from one to another of. */
  chainMirrors: number;
  mirrorShells: number;
  /** The most reflections that a glint's path has. */
  maxOrder: number;
  /** By light. */
  pairs: Pair[];
  culling: Culling;
  /** The contents of buffers, by name. */
  records: Record<'layers' | 'census' | 'ground' | 'sky' | 'haze', Fields> &
    Record<'bodies' | 'materials' | 'lights' | 'pairs' | 'prospects', Fields[]>;
}

export function arrange(scene: Scene, layer: Layer): World {
  const shows = (name: Layer): boolean => layer === 'all' || layer === name;
  const { features, bounces } = needsOf(scene, layer);
  const bodies = drawnBodies(scene);
  const mirrors = bodies.filter(reflects);
  const mirrorShells = mirrors.filter(({ shape }) => !shape.solid).length;
  const chainMirrors = mirrors.length - mirrorShells + Number(features.includes('SHINY_FLOOR'));

  const pairs = scene.lights.flatMap((light, index) =>
    (features.includes('MIRRORED_LIGHT') ? mirrors : []).flatMap((ball, mirror) =>
      mayShineOn(light, ball) ? [{ light: index, mirror, shell: !ball.shape.solid }] : [],
    ),
  );
  const culling = cull(scene, bodies, pairs);
  const materials = bodies.map(({ body }) => materialFields(body.material));
  if (scene.floor) materials[FLOOR] = floorFields(scene.floor);

  return {
    scene,
    bodies,
    chainMirrors,
    mirrorShells,
    maxOrder: chainMirrors <= SMALL_SCENE ? 3 : 2,
    pairs,
    culling,
    features,
    bounces,
    records: {
      layers: {
        direct: shows('direct'),
        reflected: shows('reflected'),
        glints: shows('glints'),
        ambient: shows('all'),
        estimated_sky: shows('all') && bounces === 0,
      },
      census: {
        bodies: bodies.length,
        lights: scene.lights.length,
        pairs: pairs.length,
        mirror_spheres: mirrors.length - mirrorShells,
        shells: bodies.filter(({ shape }) => !shape.solid).length,
        mirror_shells: mirrorShells,
        chain_mirrors: chainMirrors,
      },
      ground: groundFields(scene),
      sky: skyFields(scene),
      haze: hazeFields(scene),
      bodies: bodies.map((body) => bodyFields(body, scene.camera.position)),
      materials: Array.from(materials, (fields) => fields ?? {}),
      lights: lightRecords(scene, pairs),
      prospects: bounces > 0 ? prospectRecords(scene, bodies, pairs) : [],
      pairs: pairs.map(({ mirror }, index) => ({ mirror, between: culling.between[index] })),
    },
  };
}

/** How many paths have at most `order` reflections, in the numbering of the glints pass. */
export function pathCount({ chainMirrors, mirrorShells, scene }: World, order: number): number {
  let sequences = order > 0 ? 1 + 4 * mirrorShells : 1;
  for (let k = 0; k < order; k++) sequences += chainMirrors * (chainMirrors - 1) ** k;
  return sequences * scene.lights.length;
}
