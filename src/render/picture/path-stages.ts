// The stages that queue vertices and light them. Samples, previews, bounces and the floor's map share their kernels.

import type { PassName } from '../device/pipelines.ts';
import { KINDS } from '../world/kinds.ts';
import { pixelCosts, RESOLVE_COST } from './cost.ts';
import { enlarging } from './film-stages.ts';
import { floorMapFields, floorMapFor } from './floor-map.ts';
import { extentOf, type Part, partUniforms, pathsOf, sizeOf } from './part.ts';
import { expectedVertices, type QueueName, queueBytes, roundLength } from './queues.ts';
import type { Request } from './request.ts';
import { connectedWeight } from './sampling.ts';
import type { Call, Dispatch, Stage } from './stage.ts';

type InRounds = Dispatch & Required<Pick<Dispatch, 'rounds'>>;

/** The kernels that add a part's kinds of light to queued vertices, and their cost. */
function lightKernels({ summary, kinds }: Part): { passes: PassName[]; cost: number } {
  const { direct, directInHaze, connected } = pixelCosts(summary);
  const has = (kind: number): number => Number((kinds & kind) !== 0);
  const inHaze = has(KINDS.DIRECT_IN_HAZE) * directInHaze;
  const wanted = {
    direct: has(KINDS.DIRECT_LIGHT) || inHaze,
    reflected: has(KINDS.CONNECTED_LIGHT) && summary.layer !== 'refracted',
    refracted: has(KINDS.CONNECTED_LIGHT) && summary.layer !== 'reflected' && summary.features.includes('GLASS'),
    chained: has(KINDS.CHAINED_LIGHT),
  };
  const caustics = has(KINDS.CONNECTED_LIGHT) * connected + has(KINDS.CHAINED_LIGHT) * RESOLVE_COST;
  const passes = Object.entries(wanted).flatMap(([pass, isWanted]) => (isWanted ? (pass as PassName) : []));
  return { passes, cost: has(KINDS.DIRECT_LIGHT) * direct + inHaze + caustics };
}

/** Runs kernels over a path for each pixel of a part, in rounds that the queue has room for. */
function overPaths(request: Request, part: Part, queue: QueueName, calls: Call[], cost: number): InRounds {
  const { summary, size, verticesPerPath = expectedVertices(summary) } = request;
  const slots = roundLength(queueBytes(queue, size, summary.bounces > 0), summary, verticesPerPath);
  return {
    calls: calls.map((call) => ({ ...call, aliases: { queue, paths: `${queue} paths`, ...call.aliases } })),
    items: pathsOf(part),
    cost,
    // The queue's first word counts its vertices.
    rounds: { slots, clears: { [queue]: 4 } },
  };
}

/** Fills a queue from `source`, unless it is full already, lights its vertices, and hands their light to `last`. */
export function lighting(
  request: Request,
  part: Part,
  queue: QueueName,
  source: PassName | undefined,
  last: Call,
): InRounds {
  const { paths, previewPaths } = pixelCosts(part.summary);
  const { passes, cost } = lightKernels(part);
  const calls = [{ ...last, passes: [source ?? [], passes, last.passes].flat() }];
  const filling = source === 'paths' ? (part.isPreview ? previewPaths : paths) : 0;
  return overPaths(request, part, queue, calls, filling + cost + RESOLVE_COST);
}

/** One sample of the light that is scattered once. With `isSparse`, it leaves out the blocks that have stopped. */
export function sample(request: Request, part: Part, index: number, isSparse: boolean): Stage {
  const skipped =
    connectedWeight(part.summary, index, part.forDisplay) === 0 ? KINDS.CONNECTED_LIGHT | KINDS.CHAINED_LIGHT : 0;
  const last: Call = { passes: ['accumulate'], activeAt: isSparse ? 0 : undefined };
  return lighting(request, { ...part, kinds: part.kinds & ~skipped }, 'queue', 'paths', last);
}

/** Solves a part of a preview's light into its texture, from the vertices of an earlier preview if they are kept. */
export function irradiance(request: Request, part: Part, queue: QueueName): Stage[] {
  const [own, other] = queue === 'queue' ? ['fine_light', 'coarse_light'] : ['coarse_light', 'fine_light'];
  const last: Call = { passes: ['irradiance'], aliases: { irradiance: own, small_irradiance: other } };
  const [width] = extentOf(part);
  // Rays find lamps and glitter for themselves, and random walks use the queue too.
  const hasLamps = part.summary.features.some((name) => name === 'SIZED_LIGHTS' || name === 'ROUGH');
  const staysTrue =
    request.motion === 'lights' && !(hasLamps && part.kinds & KINDS.LAMP_IMAGES) && !part.display.bounces;
  if (staysTrue && request.kept?.[queue] === width) return [lighting(request, part, queue, undefined, last)];
  const stage = lighting(request, part, queue, 'paths', last);
  const isOneRound = stage.items <= stage.rounds.slots;
  return [
    { keeps: { [queue]: undefined } },
    stage,
    { keeps: { [queue]: staysTrue && isOneRound ? width : undefined } },
  ];
}

/** One random walk for each pixel. */
export function bounces(request: Request, part: Part, queue: QueueName): Stage {
  const { summary, kinds } = part;
  const at = (depth: number, passes: PassName[]): Call => ({
    passes,
    activeAt: depth,
    aliases: { bounce: `bounce ${depth}` },
  });
  const step: PassName[] = ['paths', 'scatter', ...lightKernels(part).passes];
  const calls = [at(0, ['paths', 'scatter'])];
  for (let depth = 1; depth <= summary.bounces; depth++) calls.push(at(depth, step));
  // The last vertex has had the lights' light, but not yet the sky's, nor that of the lamps in Compare's left side.
  const { sky, environment } = summary.scene;
  if ((kinds & KINDS.SKY_LIGHT && (sky ?? environment)) || summary.features.includes('SIZED_LIGHTS'))
    calls.push(at(summary.bounces + 1, ['paths']));
  return overPaths(request, part, queue, [...calls, { passes: ['accumulate_indirect'] }], pixelCosts(summary).bounces);
}

/** Gives the shaders a map of the floor's light. It is the light kernels' work on a grid of vertices. */
export function floorLight(request: Request, part: Part, cost: number): Stage[] {
  const { summary } = part;
  const floorMap = floorMapFor(summary, sizeOf(part).height, cost, request.kept?.floorMap);
  const { side } = floorMap;
  const placing: Stage = { uniforms: () => ({ floor_map: floorMapFields(summary, floorMap) }) };
  if (floorMap === request.kept?.floorMap) return [placing];
  const map = { ...part, screen: { width: side, height: side }, scale: 1 };
  const aliases = { irradiance: 'floor_light', small_irradiance: 'coarse_light' };
  return [
    placing,
    { prepare: (film) => film.reserve('floor_light', { side }), keeps: { floorMap: undefined } },
    { uniforms: () => partUniforms(map) },
    enlarging(undefined, map),
    lighting(request, map, 'queue', 'floor_vertices', { passes: ['irradiance'], aliases }),
    { keeps: { floorMap } },
  ];
}
