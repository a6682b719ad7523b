// Every picture, as a list of stages. There are two kinds:
//
//   a whole picture   photons; for each sample glints, paths, light and bounces; then the filters and the tone map
//   a split preview   photons; a G-buffer; glints and most of the light at a coarse scale; direct light at a fine one
//
// A plan leaves out what the film has kept, and has no GPU object in it.

import { KINDS, SKY_KINDS } from '../world/kinds.ts';
import { withSampledPairs } from '../world/summary.ts';
import { TONE_MAP_COST, UPSAMPLE_COST } from './cost.ts';
import { convergenceCheck, defocusing, denoising, emptyFilm, enlarging, presenting } from './film-stages.ts';
import { hasLightOffFloor, usesFloorMap } from './floor-map.ts';
import { glints } from './glint-stages.ts';
import { extentOf, type Part, partUniforms, sampleUniform, sizeOf } from './part.ts';
import { bounces, floorLight, irradiance, lighting, sample } from './path-stages.ts';
import { photonStages } from './photon-map.ts';
import type { Quality, Request } from './request.ts';
import { checksFor } from './sampling.ts';
import { scaled } from './size.ts';
import type { Stage } from './stage.ts';

/** The G-buffer is kept in f16, whose rounding would add up over more samples than this. */
const GBUFFER_SAMPLES = 9;

/** The stages of a picture. A whole one may go on from a number of samples that the film has. */
export function planOf(request: Request, quality: Quality, from = 0): Stage[] {
  const { size, use, isProvisional } = request;
  const { scale, screenScale, split } = quality;
  const summary = quality.sampledPairs ? withSampledPairs(request.summary) : request.summary;
  const whole: Part = {
    summary,
    screen: scaled(size, screenScale),
    scale: scale / screenScale,
    kinds: summary.kinds & ~(isProvisional ? KINDS.CHAINED_LIGHT : 0),
    forDisplay: use !== 'capture',
    isEnlarged: scale < 1 || split !== undefined,
    display: {
      // On a canvas that the browser will enlarge, nine burnt-out pixels would be a white square.
      glint_ceiling: screenScale < 1 ? 4 : 1e6,
      bounces: summary.bounces,
      gbuffer_samples: use === 'canvas' ? GBUFFER_SAMPLES : 0,
    },
  };
  return [
    { prepare: (film) => film.writeScene(summary) },
    ...(isProvisional ? [] : photonStages(request, quality)),
    ...(split ? splitPreview(request, { ...quality, split }, whole) : wholePicture(request, quality, whole, from)),
  ];
}

function wholePicture(request: Request, { samples, scale, order }: Quality, part: Part, from: number): Stage[] {
  const { summary, size, use, kept, isProvisional } = request;
  const checks = use !== 'capture' && scale === 1 && !isProvisional ? checksFor(summary, size) : [];
  const [width] = extentOf(part);
  const stages: Stage[] = [{ uniforms: () => partUniforms(part) }];
  // A first sample that is given up halfway spoils the G-buffer, unless it is writing the same one.
  const keeps = { gbuffer: kept?.gbuffer === width ? width : undefined, queue: undefined };
  if (from === 0) stages.push({ ...emptyFilm(part), keeps });

  for (let index = from; index < samples; index++) {
    if (checks.includes(index)) stages.push(...convergenceCheck(part, index, index > checks[0]));
    stages.push({ uniforms: () => ({ this_sample: sampleUniform(part, index) }) });
    stages.push(...glints(request, part, order, index));
    if (summary.layer !== 'indirect') {
      stages.push(sample(request, part, index, index >= checks[0]));
      if (index === 0 && !summary.hasLens) stages.push({ keeps: { gbuffer: width } });
    }
    if (summary.bounces > 0) stages.push(bounces(request, part, 'queue'));
  }

  if (use === 'capture') return stages;
  return [
    ...stages,
    ...denoising(part, samples),
    ...defocusing(part, samples),
    { pass: 'tone_map', target: 'picture', size: sizeOf(part), cost: TONE_MAP_COST },
    ...presenting(part),
  ];
}

function splitPreview(request: Request, quality: Quality & Required<Pick<Quality, 'split'>>, whole: Part): Stage[] {
  const [{ motion, kept = {} }, { split, order }, { summary }] = [request, quality, whole];
  const partAt = (scale: number, kinds: number): Part => ({
    ...whole,
    scale: scale / quality.screenScale,
    kinds: summary.layer === 'indirect' ? 0 : whole.kinds & kinds,
    isPreview: true,
    display: { ...whole.display, bounces: 0 },
  });
  // The direct light is solved by itself while a light moves, is in the floor's map while the camera does, and
  // otherwise goes into the G-buffer.
  const [keepsGbuffer, mapsFloor] = [motion === 'lights', motion === 'camera' && usesFloorMap(summary)];
  const picture = partAt(quality.scale, SKY_KINDS | (keepsGbuffer || mapsFloor ? 0 : KINDS.DIRECT_LIGHT));
  const fine = partAt(split.fine, KINDS.DIRECT_LIGHT);
  // Traced glints would be blots at the coarse scale, and kept vertices do not find them.
  const coarse = partAt(split.coarse, ~(SKY_KINDS | KINDS.TRACED_GLINTS) & ~(mapsFloor ? 0 : KINDS.DIRECT_LIGHT));
  if (mapsFloor) coarse.kinds |= KINDS.EXCEPT_ON_FLOOR;
  coarse.display = whole.display;
  const stages: Stage[] = [emptyFilm(coarse)];

  const [width] = extentOf(picture);
  const isGbufferKept = keepsGbuffer && (kept.gbuffer ?? 0) > width - 1;
  if (!isGbufferKept)
    stages.push(
      { uniforms: () => ({ floor_map: { size: 0 } }), keeps: { gbuffer: undefined, queue: undefined } },
      ...(mapsFloor ? floorLight(request, partAt(quality.scale, ~KINDS.SKY_LIGHT), split.cost) : []),
      { uniforms: () => partUniforms(picture) },
      lighting(request, picture, 'queue', 'paths', { passes: ['gbuffer'] }),
      { keeps: { gbuffer: keepsGbuffer ? width : undefined } },
    );

  if (summary.bounces > 0) {
    // The sky's bounced light is no part of the G-buffer, so the walks gather every kind.
    const walks = { ...coarse, kinds: whole.kinds };
    stages.push(
      { uniforms: () => partUniforms(walks) },
      bounces(request, walks, 'coarse_queue'),
      ...denoising(walks, 1),
    );
  }
  stages.push({ uniforms: () => partUniforms(coarse) }, ...glints(request, coarse, order, 0));
  const hasCoarseLight = !mapsFloor || hasLightOffFloor(summary);
  if (hasCoarseLight) stages.push(enlarging(undefined, coarse), ...irradiance(request, coarse, 'coarse_queue'));
  // A G-buffer that has just been traced has taken the fine part's queue.
  const afterGbuffer = isGbufferKept ? request : { ...request, kept: {} };
  if (keepsGbuffer)
    stages.push(
      { uniforms: () => partUniforms(fine) },
      enlarging(coarse, fine),
      ...irradiance(afterGbuffer, fine, 'queue'),
    );

  const [light, small_irradiance] = keepsGbuffer ? [fine, 'fine_light'] : [coarse, 'coarse_light'];
  const [preview, show] = presenting(picture, isGbufferKept ? kept.gbuffer : width);
  const cost = hasCoarseLight ? UPSAMPLE_COST : TONE_MAP_COST;
  return [
    ...stages,
    preview,
    enlarging(hasCoarseLight ? light : undefined, picture),
    { pass: 'upsample', aliases: { small_irradiance }, target: 'picture', size: sizeOf(picture), cost },
    // The glints were solved in the coarse part's pixels.
    { uniforms: () => partUniforms(coarse) },
    show,
  ];
}
