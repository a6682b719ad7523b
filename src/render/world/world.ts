// A scene arranged for the shaders: plain data, with no GPU object in it.

import { subtract } from '../../optics/vector.ts';
import type { Layer, Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import { bodyFields } from './bodies.ts';
import { boundsOf } from './bounds.ts';
import { type ARRAYS, FLOOR } from './buffers.ts';
import { type Culling, cull } from './culling.ts';
import { lightFields } from './lights.ts';
import { floorFields, materialFields } from './materials.ts';
import { prospectRecords } from './pairs.ts';
import { reachFields } from './reach.ts';
import { groundFields, hazeFields, skyFields } from './surroundings.ts';
import { type Survey, surveyOf } from './survey.ts';

export interface World extends Survey {
  culling: Culling;
  /** The contents of buffers, by name. */
  records: Record<'layers' | 'census' | 'ground' | 'sky' | 'haze' | 'crowd', Fields> &
    Record<keyof typeof ARRAYS, Fields[]>;
}

export function worldOf(survey: Survey): World {
  const { scene, layer, bounces, bodies, pairs, crowd } = survey;
  const { camera, lights } = scene;
  const shows = (name: Layer): boolean => layer === 'all' || layer === name;
  const culling = cull(scene, bodies, pairs, crowd);
  const { bounds, unbounded } = boundsOf(scene, bodies, pairs);
  const materials = bodies.map(
    ({ body }, id) => ({ ...materialFields(body.material), glow: crowd?.glows[id] ?? 0 }) as Fields,
  );
  if (scene.floor) materials[FLOOR] = floorFields(scene.floor);

  const records = {
    layers: {
      direct: shows('direct'),
      reflected: shows('reflected'),
      glints: shows('glints'),
      ambient: shows('all'),
      estimated_sky: shows('all') && bounces === 0,
    },
    census: {
      bodies: bodies.length,
      lights: lights.length,
      pairs: pairs.length,
      mirror_spheres: survey.mirrorSpheres,
      shells: bodies.filter(({ shape }) => !shape.solid).length,
      mirror_shells: survey.mirrorShells,
      chain_mirrors: survey.chainMirrors,
      bounds: bounds.length,
      unbounded_lights: unbounded,
      end_grid: culling.endGrid,
    },
    ground: groundFields(scene),
    sky: skyFields(scene),
    haze: hazeFields(scene),
    crowd: (crowd ? { overhead: subtract(crowd.overhead, camera.position), reach: crowd.reach } : {}) as Fields,
    bodies: bodies.map((body) => bodyFields(body, camera.position)),
    materials: Array.from(materials, (fields) => fields ?? {}),
    lights: lights.map((light) => lightFields(light, scene)),
    efforts: survey.efforts,
    bounds,
    pairs: pairs.map(({ mirror, share }, index) => {
      const { place, count } = culling.between[index];
      return { mirror, share, between: place, count_between: count };
    }),
    reaches: scene.haze ? pairs.map(({ light, mirror }) => reachFields(scene, lights[light], bodies[mirror])) : [],
    prospects: bounces > 0 ? prospectRecords(scene, bodies, pairs) : [],
  };
  return { ...survey, culling, records };
}

export const arrange = (scene: Scene, layer: Layer): World => worldOf(surveyOf(scene, layer));
