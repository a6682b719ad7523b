// A stage is one step of a picture. A list of stages is summed for the picture's cost, and run to draw it.

import type { Size } from '../../scene/camera.ts';
import { submit } from '../device/commands.ts';
import type { Fields } from '../device/layout.ts';
import type { Passes, PassName } from '../device/pipelines.ts';
import { inBatches } from '../pacing/batches.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import type { Film, Written } from './film.ts';
import type { Kept } from './kept.ts';
import { ACTIVE_STEP_BYTES, BATCH_WORKGROUP, MAX_STEPS } from './queues.ts';
import { pixelsOf } from './size.ts';

/** The film's names for the resources that a shader calls otherwise. */
export type Aliases = Record<string, string>;

/** Kernels that run one after another. */
export interface Call {
  passes: PassName[];
  /** If this is set, they run only for the paths that are active at this step of their walks. */
  activeAt?: number;
  aliases?: Aliases;
}

/** These kernels do a whole batch in one workgroup. */
const SERIAL: PassName[] = ['splat', 'importance'];

/** WebGPU allows 65,535 workgroups in a row. */
const LARGEST_DISPATCH = 65_535 * BATCH_WORKGROUP;

/** Prepares the film for the stages that follow. What it needs is worked out only when it is run. */
interface Setup {
  uniforms?(): Partial<Record<Written, Fields | Fields[]>>;
  prepare?(film: Film): void;
  /** The buffers to clear, each with its number of bytes, or true for all of it. */
  clears?: Record<string, number | true>;
  /** What the film holds from here on. */
  keeps?: Kept;
}

/** Runs compute kernels over so many items. Each batch goes through all the kernels, in order. */
export interface Dispatch {
  calls: Call[];
  items: number;
  /** The number of the first item, if it is not 0. */
  from?: number;
  cost: number;
  /** The items go in rounds of `slots`, and each round begins with these clears. */
  rounds?: { slots: number; clears: Setup['clears'] };
}

/** Runs a fragment shader over the top left corner of one of the film's textures. */
interface Draw {
  pass: PassName;
  aliases?: Aliases;
  target: string;
  size: Size;
  cost: number;
}

/** Puts the film's picture on the screen, which has this size, and adds the glare. */
interface Present {
  screen: Size;
  upscales: boolean;
  cost: number;
}

/** A stage is of one of these kinds alone. Its `cost` is for each of its items or pixels, in the units of cost.ts. */
export type Stage = Setup | Dispatch | Draw | Present;

function stageCost(stage: Stage): number {
  if (!('cost' in stage)) return 0;
  return stage.cost * ('items' in stage ? stage.items : pixelsOf('size' in stage ? stage.size : stage.screen));
}

export const costOf = (stages: Stage[]): number => stages.reduce((sum, stage) => sum + stageCost(stage), 0);

/** What the film holds after these stages. */
export const keptBy = (stages: Stage[]): Kept =>
  Object.assign({}, ...stages.map((stage) => 'keeps' in stage && stage.keeps));

export function passesOf(stages: Stage[]): PassName[] {
  const names = stages.flatMap((stage): PassName[] => {
    if ('screen' in stage) return stage.upscales ? ['upscale', 'glare'] : ['glare'];
    if ('calls' in stage)
      return stage.calls.flatMap(({ passes, activeAt }) => (activeAt === undefined ? passes : ['compact', ...passes]));
    return 'pass' in stage ? [stage.pass] : [];
  });
  return [...new Set(names)];
}

/** Where stages are run. `present` has `draw` called with a texture of that size. By default it is the film's own. */
export interface Context {
  film: Film;
  passes: Passes;
  present?(size: Size, draw: (screen: GPUTexture) => void): void;
}

export function* run(stages: Stage[], context: Context, budget: Budget): Steps {
  for (const stage of stages) {
    if ('calls' in stage) yield* runKernels(stage, context, budget);
    else if ('target' in stage) yield* draw(stage, context, budget);
    else if ('screen' in stage) present(stage, context, budget);
    else setUp(stage, context.film);
  }
}

function clear(encoder: GPUCommandEncoder, film: Film, clears: Setup['clears'] = {}): void {
  for (const [name, bytes] of Object.entries(clears))
    encoder.clearBuffer(film.buffers[name], 0, bytes === true ? undefined : bytes);
}

function setUp({ uniforms, prepare, clears, keeps }: Setup, film: Film): void {
  prepare?.(film);
  for (const [name, fields] of Object.entries(uniforms?.() ?? {})) film.write(name as Written, fields);
  if (clears) submit(film.device, 'clear', (encoder) => clear(encoder, film, clears));
  film.kept = { ...film.kept, ...keeps };
}

type Encoding = GPUComputePassEncoder | GPURenderPassEncoder;

function bind(encoding: Encoding, { film, passes }: Context, name: PassName, aliases?: Aliases): void {
  const pass = passes[name];
  if (!pass) throw new Error(`The ${name} pass has not been compiled`);
  (encoding as GPUComputePassEncoder).setPipeline(pass.pipeline as GPUComputePipeline);
  encoding.setBindGroup(0, film.groupFor(pass, aliases));
}

function encodeCall(encoding: GPUComputePassEncoder, context: Context, call: Call, workgroups: number): void {
  const { passes, activeAt, aliases } = call;
  if (activeAt !== undefined) {
    bind(encoding, context, 'compact', { ...aliases, active_list: 'active_paths' });
    encoding.dispatchWorkgroups(workgroups);
  }
  for (const pass of passes) {
    bind(encoding, context, pass, aliases);
    if (activeAt === undefined) encoding.dispatchWorkgroups(SERIAL.includes(pass) ? 1 : workgroups);
    else encoding.dispatchWorkgroupsIndirect(context.film.buffers.active_paths, ACTIVE_STEP_BYTES * activeAt);
  }
}

function runKernels({ calls, items, from = 0, cost, rounds }: Dispatch, context: Context, budget: Budget): Steps {
  const [{ film }, label] = [context, calls[0].passes.join()];
  const slots = Math.min(rounds?.slots ?? LARGEST_DISPATCH, items);
  const isSparse = calls[0].activeAt !== undefined;
  return inBatches(budget, { items, cost, slots, grain: BATCH_WORKGROUP }, (first, count) => {
    film.write('batch', { first: from + first, count, first_slot: first % slots, slots, is_sparse: isSparse });
    submit(film.device, label, (encoder) => {
      if (first % slots === 0) clear(encoder, film, rounds?.clears);
      if (isSparse) clear(encoder, film, { active_paths: ACTIVE_STEP_BYTES * MAX_STEPS });
      const encoding = encoder.beginComputePass({ label });
      for (const call of calls) encodeCall(encoding, context, call, Math.ceil(count / BATCH_WORKGROUP));
      encoding.end();
    });
  });
}

const beginDrawing = (encoder: GPUCommandEncoder, label: string, view: GPUTextureView): GPURenderPassEncoder =>
  encoder.beginRenderPass({ label, colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }] });

function draw(stage: Draw, context: Context, budget: Budget): Steps {
  const [{ film }, { size, cost }] = [context, stage];
  return inBatches(budget, { items: pixelsOf(size), cost, grain: size.width }, (first, count) =>
    submit(film.device, stage.pass, (encoder) => {
      const encoding = beginDrawing(encoder, stage.pass, film.textures[stage.target]);
      bind(encoding, context, stage.pass, stage.aliases);
      encoding.setScissorRect(0, first / size.width, size.width, count / size.width);
      encoding.draw(3);
      encoding.end();
    }),
  );
}

/** It is never cut into batches, since a canvas's texture lasts for only one frame. */
function present(stage: Present, context: Context, budget: Budget): void {
  const [{ film }, { width, height }] = [context, stage.screen];
  const drawOn = (texture: GPUTexture): void =>
    submit(film.device, 'present', (encoder) => {
      if (!stage.upscales && texture !== film.picture)
        encoder.copyTextureToTexture({ texture: film.picture }, { texture }, [width, height]);
      const encoding = beginDrawing(encoder, 'present', texture.createView({ label: 'screen' }));
      encoding.setViewport(0, 0, width, height, 0, 1);
      if (stage.upscales) {
        bind(encoding, context, 'upscale');
        encoding.draw(3);
      }
      bind(encoding, context, 'glare');
      encoding.drawIndirect(film.buffers.draw, 0);
      encoding.end();
    });
  budget.left -= stageCost(stage);
  if (context.present) context.present(stage.screen, drawOn);
  else drawOn(film.picture);
}
