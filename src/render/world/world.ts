// A scene arranged for the shaders: plain data, with no GPU object in it.

import { subtract } from '../../optics/vector.ts';
import type { Fields } from '../device/layout.ts';
import { bodyFields, FLOOR_BODY } from './bodies.ts';
import { directBounds, lightCullingRecords, reflectedBounds, refractedBounds } from './bounds.ts';
import { type ARRAYS, FLOOR } from './buffers.ts';
import { type Culling, cull } from './culling.ts';
import { environmentFields } from './environment.ts';
import { fringeRecords } from './films.ts';
import { vplSources } from './light-tracing.ts';
import { emitterFields, shadowRaysOf } from './lights.ts';
import { floorFields, materialFields } from './materials.ts';
import { type FluxEstimate, mergedEstimate } from './pairs.ts';
import type { SceneSummary } from './summary.ts';
import { groundFields, hazeFields, patternFields, skyFields } from './surroundings.ts';

export interface World {
  summary: SceneSummary;
  culling: Culling;
  /** The contents of buffers, by name. */
  records: Record<'counts' | 'ground' | 'pattern' | 'sky' | 'environment' | 'haze' | 'light_culling', Fields> &
    Record<Exclude<keyof typeof ARRAYS, 'targets' | 'charts'>, Fields[]>;
}

/** The shaders' `lights` and `pairs`. */
function lightRecords(summary: SceneSummary, { between }: Culling): Record<'lights' | 'pairs', Fields[]> {
  const { scene, bodies, pairSamples } = summary;
  const merged = summary.pairs.map(mergedEstimate);
  const most = Math.max(...merged.map(({ flux }) => flux), Number.MIN_VALUE);
  // Only the ratios of the fluxes matter, and these fit f32.
  const estimateFields = ({ center, radius, flux }: FluxEstimate): Fields => ({
    center: subtract(center, scene.camera.position),
    radius,
    flux: flux && Math.max(flux / most, 1e-6),
  });
  // The photon of a virtual point light does not fork, and so cannot pass a film.
  const vpls =
    summary.bounces > 0 && !summary.features.includes('FILMS') ? vplSources(scene, bodies, summary.pairs) : [];
  const pairList = (first: number, count: number): Fields => ({ first, count, samples: Math.min(count, pairSamples) });
  const pairs: Fields[] = [];
  const lights = scene.lights.map((light, index) => {
    const transmitting = summary.pairs[index].filter(({ transmits }) => transmits).length;
    const reflecting = summary.pairs[index].length - transmitting;
    const first = pairs.length;
    for (const [n, { body, transmits, estimate }] of summary.pairs[index].entries()) {
      const bounds = scene.haze ? (transmits ? refractedBounds : reflectedBounds)(scene, light, bodies[body]) : {};
      pairs.push({ body, between: between[index][n], bounds, estimate: estimateFields(estimate) });
    }
    return {
      emitter: emitterFields(light, scene, bodies),
      bounds: directBounds(scene, light),
      estimate: estimateFields(merged[index]),
      vpl: vpls[index] ?? {},
      reflecting: pairList(first, reflecting),
      transmitting: pairList(first + reflecting, transmitting),
      shadow_rays: shadowRaysOf(light, scene),
    };
  });
  return { lights, pairs };
}

/** `previous` is the world of the frame before, if there was one. What has not changed since is reused. */
export function worldOf(summary: SceneSummary, previous?: World): World {
  const { scene, bodies, pairs } = summary;
  const culling = cull(scene, bodies, pairs, previous?.culling);
  const materials = bodies.map((placed) => materialFields(placed, scene));
  const shapes = bodies.map((body) => bodyFields(body, scene.camera.position));
  [shapes[FLOOR], materials[FLOOR]] = [FLOOR_BODY, scene.floor ? floorFields(scene.floor, scene) : {}];

  const records = {
    counts: {
      bodies: bodies.length,
      lights: scene.lights.length,
      path_groups: summary.glints.groups.length,
      longest_chain: summary.maxOrder,
    },
    ground: groundFields(scene),
    pattern: patternFields(scene),
    sky: skyFields(scene),
    environment: environmentFields(scene, summary.map),
    haze: hazeFields(scene),
    bodies: Array.from(shapes, (fields) => fields ?? {}),
    materials: Array.from(materials, (fields) => fields ?? {}),
    fringes: summary.features.includes('INTERFERENCE') ? fringeRecords() : [],
    path_groups: summary.glints.groups,
    ...lightRecords(summary, culling),
    ...lightCullingRecords(scene, bodies, pairs),
  };
  return { summary, culling, records };
}
