// The GPU memory for one picture while it is drawn: its sums, its queues, and its copy of the scene's buffers. The
// canvas, a capture and an export each have their own, so they never disturb each other.

import bokeh from '../../../shaders/film/bokeh.wesl?layout';
import film from '../../../shaders/film/film.wesl?layout';
import glints from '../../../shaders/film/glints.wesl?layout';
import glint from '../../../shaders/glints/glint.wesl?layout';
import paths from '../../../shaders/glints/paths.wesl?layout';
import queue from '../../../shaders/integrator/queue.wesl?layout';
import walk from '../../../shaders/integrator/walk.wesl?layout';
import selection from '../../../shaders/lights/selection.wesl?layout';
import type { Size } from '../../scene/camera.ts';
import { bindGroup, type Pass, type Resources, readBack } from '../device/commands.ts';
import { GpuFault } from '../device/device.ts';
import { type Fields, pack } from '../device/layout.ts';
import { LIGHT_FORMAT, pictureFormat } from '../device/pipelines.ts';
import { ARRAYS, UNIFORMS } from '../world/buffers.ts';
import { LIST_WORDS } from '../world/lists.ts';
import type { SceneSummary } from '../world/summary.ts';
import { type World, worldOf } from '../world/world.ts';
import { environmentTextures } from './environment-textures.ts';
import type { Kept } from './kept.ts';
import { ACTIVE_STEP_BYTES, expectedVertices, MAX_STEPS, type QueueName, queueBytes, roundLength } from './queues.ts';
import { pixelsOf, scaled } from './size.ts';

const { Glint } = glint.structs;
const { Path, QueueHeader } = queue.structs;
export const { GLINT_SLOTS } = glints.constants;
export const { BLOCK_SIZE, TILE_SIZE } = film.constants;

/** The bytes of a pixel's sum, which is red, green and blue in f32, and of a pixel of the G-buffer. */
export const SUM_BYTES = 12;
const GBUFFER_BYTES = 12;
/** A preview's coarse part has at most this share of the film's width. */
export const LARGEST_COARSE_SCALE = 0.6;
/** The most glints that get glare. */
const GLARE_CAPACITY = 8192;

export type Written = keyof typeof UNIFORMS | keyof typeof ARRAYS;

export interface FilmOptions {
  bounces?: boolean;
  lens?: boolean;
  /** A PNG's film has room to check which pixels still change. The canvas's also has room for the parts of previews. */
  use?: 'capture' | 'png' | 'canvas';
  glintCapacity?: number;
}

/** The parts of a film that this scene needs. */
export const needsOf = ({ bounces, hasLens }: SceneSummary): FilmOptions => ({ bounces: bounces > 0, lens: hasLens });

export class OutOfMemory extends GpuFault {}

/** The most pixels that a film can have on this device. */
export const pixelLimit = ({ limits }: GPUDevice): number =>
  Math.floor(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / SUM_BYTES);

export class Film {
  readonly device: GPUDevice;
  /** A picture may be smaller than its film, and then lies in the top left corner. */
  readonly size: Size;
  readonly hasBounces: boolean;
  readonly hasLens: boolean;
  readonly picture: GPUTexture;
  /** The buffers and textures, by their names in the shaders. */
  readonly buffers: Record<string, GPUBuffer> = {};
  readonly textures: Record<string, GPUTextureView> = {};
  /** What earlier pictures have left in the film. */
  kept: Kept = {};
  #queues: QueueName[];
  /** The room that each path has been found to need, in scenes with these features. */
  #verticesPerPath = new Map<string, number>();
  #samplers: Resources;
  #owned = new Map<string, GPUBuffer | GPUTexture>();
  #groups = new Map<Pass, Map<string, GPUBindGroup>>();
  #world: World | undefined;

  static async create(device: GPUDevice, size: Size, options: FilmOptions = {}): Promise<Film> {
    device.pushErrorScope('out-of-memory');
    const film = new Film(device, size, options);
    if (!(await device.popErrorScope())) return film;
    film.destroy();
    throw new OutOfMemory(`The GPU is out of memory for a picture of ${size.width}×${size.height}.`);
  }

  private constructor(device: GPUDevice, { width, height }: Size, options: FilmOptions) {
    const { bounces = false, lens = false, use = 'capture', glintCapacity = GLARE_CAPACITY } = options;
    const { STORAGE, UNIFORM, INDIRECT } = GPUBufferUsage;
    const [size, pixels] = [{ width, height }, width * height];
    [this.device, this.size, this.hasBounces, this.hasLens] = [device, size, bounces, lens];
    // A picture with a lens has no split previews.
    const splits = use === 'canvas' && !lens;
    // Metal reads a uniform in whole rows of 16 bytes.
    for (const [name, layout] of Object.entries(UNIFORMS))
      this.addBuffer(name, 16 * Math.ceil(layout.size / 16), UNIFORM);
    for (const [name, layout] of Object.entries(ARRAYS))
      this.addBuffer(name, layout.size * layout.capacity, STORAGE | UNIFORM);
    this.addBuffer('lists', 4 * LIST_WORDS);
    this.addBuffer('sum', SUM_BYTES * pixels);
    this.addBuffer('final_samples', 4 * pixelsOf(scaled(size, 1 / BLOCK_SIZE)));
    // Every sample binds a G-buffer, but only the canvas keeps one.
    this.addBuffer('gbuffer', GBUFFER_BYTES * (splits ? pixels : 1));
    this.#queues = splits ? ['queue', 'coarse_queue'] : ['queue'];
    const slotsOf = (name: QueueName): number => roundLength(queueBytes(name, size, bounces));
    const pathBytes =
      Path.size + (lens ? 16 : 0) + (bounces ? 16 * Math.ceil(selection.structs.LightSelection.size / 16) : 0);
    for (const name of this.#queues) {
      this.addBuffer(name, queueBytes(name, size, bounces));
      this.addBuffer(`${name} paths`, pathBytes * slotsOf(name));
    }
    this.addBuffer('active_paths', ACTIVE_STEP_BYTES * MAX_STEPS + 4 * slotsOf('queue'), STORAGE | INDIRECT);
    const glintSlots = GLINT_SLOTS * (lens ? paths.constants.LENS_POINTS : 1);
    this.addBuffer('solved', Glint.size * glintSlots);
    this.addBuffer('solved_bits', glintSlots / 8);
    this.addBuffer('listed', Glint.size * Math.max(glintCapacity, 1));
    this.addBuffer('draw', 16, STORAGE | INDIRECT);
    this.picture = this.addTexture('picture', size, pictureFormat());
    // The maps get their sizes when a picture first needs them.
    this.addBuffer('photon_flux', 16);
    this.addTexture('floor_light', { width: 1, height: 1 });
    const trilinear = { magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' } as const;
    this.#samplers = {
      bilinear: device.createSampler({ label: 'bilinear', magFilter: 'linear' }),
      environment_sampler: device.createSampler({ label: 'environment', addressModeU: 'repeat', ...trilinear }),
    };
    if (bounces) {
      this.addBuffer('walks', walk.structs.Walk.size * slotsOf('queue'));
      this.#addBounceSteps();
      for (const name of ['indirect_sum', 'indirect_statistics']) this.addBuffer(name, SUM_BYTES * pixels);
      for (const name of ['filtered', 'denoising']) this.addTexture(name, size);
      this.addTexture('guide', size, 'rgba8unorm');
    }
    if (lens) {
      this.addBuffer('bokehs', bokeh.structs.Bokeh.size * GLINT_SLOTS);
      this.addBuffer('bokeh_bits', GLINT_SLOTS / 8);
      this.addBuffer('bokeh_sum', SUM_BYTES * pixels);
      this.addBuffer('defocus_radii', 4 * pixels);
      if (use !== 'capture') for (const name of ['defocused', 'defocusing']) this.addTexture(name, size);
    } else if (use !== 'capture') this.addBuffer('checked_colors', 4 * pixels);
    if (splits) {
      this.addTexture('coarse_light', scaled(size, LARGEST_COARSE_SCALE));
      // The denoiser is done with its second texture by the time that a preview's fine part needs one.
      if (bounces) this.textures.fine_light = this.textures.denoising;
      else this.addTexture('fine_light', size);
    }
  }

  /** A uniform for each depth of the random walks, so that one submit can hold all their steps. */
  #addBounceSteps(): void {
    this.addBuffer('bounce', 16, GPUBufferUsage.UNIFORM);
    for (let depth = 0; depth < MAX_STEPS; depth++) {
      this.addBuffer(`bounce ${depth}`, 16, GPUBufferUsage.UNIFORM);
      const fields = pack(walk.structs.Bounce, [{ is_walking: true, depth }]);
      this.device.queue.writeBuffer(this.buffers[`bounce ${depth}`], 0, fields);
    }
  }

  /** A new buffer takes the place of any that has its name. */
  addBuffer(label: string, size: number, usage: number = GPUBufferUsage.STORAGE): void {
    const { COPY_DST, COPY_SRC } = GPUBufferUsage;
    const buffer = this.device.createBuffer({ label, size, usage: usage | COPY_DST | COPY_SRC });
    this.buffers[label] = this.#own(label, buffer);
  }

  /** A new texture takes the place of any that has its name. */
  addTexture(label: string, { width, height }: Size, format: GPUTextureFormat = LIGHT_FORMAT): GPUTexture {
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, STORAGE_BINDING, COPY_SRC } = GPUTextureUsage;
    // Not every device lets a kernel write the canvas's format.
    const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | (label === 'picture' ? 0 : STORAGE_BINDING);
    const texture = this.#own(label, this.device.createTexture({ label, size: [width, height], format, usage }));
    this.textures[label] = texture.createView({ label });
    return texture;
  }

  /** Makes sure of a buffer with so many bytes, or of a square texture with such a side. */
  reserve(name: string, room: { bytes: number } | { side: number }): void {
    const held = this.#owned.get(name) as { size?: number; width?: number } | undefined;
    if ('bytes' in room && room.bytes > (held?.size ?? 0)) this.addBuffer(name, room.bytes);
    if ('side' in room && room.side > (held?.width ?? 0))
      this.addTexture(name, { width: room.side, height: room.side });
  }

  #own<T extends GPUBuffer | GPUTexture>(name: string, resource: T): T {
    this.#owned.get(name)?.destroy();
    this.#owned.set(name, resource);
    this.#groups.clear();
    return resource;
  }

  destroy(): void {
    for (const resource of this.#owned.values()) resource.destroy();
  }

  /** What a pass's shader uses of the film. `aliases` gives the film's name for any that the shader calls otherwise. */
  groupFor(pass: Pass, aliases: Record<string, string> = {}): GPUBindGroup {
    const [groups, key] = [this.#groups.get(pass) ?? new Map<string, GPUBindGroup>(), JSON.stringify(aliases)];
    let group = groups.get(key);
    if (!group) {
      const own: Resources = { ...this.buffers, ...this.textures, ...this.#samplers };
      const renamed = Object.entries(aliases).map(([inShader, inFilm]) => [inShader, own[inFilm]]);
      group = bindGroup(this.device, pass, { ...own, ...Object.fromEntries(renamed) });
      this.#groups.set(pass, groups.set(key, group));
    }
    return group;
  }

  write(name: Written, records: Fields | Fields[]): void {
    const data = pack({ ...UNIFORMS, ...ARRAYS }[name], [records].flat());
    if (data.byteLength > this.buffers[name].size) this.addBuffer(name, 2 * data.byteLength);
    this.device.queue.writeBuffer(this.buffers[name], 0, data);
  }

  /** Writes everything that is the same for all pictures of a scene. */
  writeScene(summary: SceneSummary): void {
    if (summary === this.#world?.summary) return;
    const world = worldOf(summary, this.#world);
    const { records, culling } = world;
    for (const [name, fields] of Object.entries(records)) this.write(name as Written, fields);
    const hasTables = culling.bodyTables === this.#world?.culling.bodyTables;
    for (const { start, words } of hasTables ? culling.perFrame : [culling.bodyTables, ...culling.perFrame]) {
      this.device.queue.writeBuffer(this.buffers.lists, 4 * start, words);
    }
    if (!this.#world || this.#world.summary.map !== summary.map) {
      for (const [name, texture] of Object.entries(environmentTextures(this.device, summary.map)))
        this.textures[name] = this.#own(name, texture).createView({ label: name });
    }
    this.#world = world;
  }

  /** The room that each path of this scene gets in a queue. */
  verticesPerPath(summary: SceneSummary): number {
    return this.#verticesPerPath.get(`${summary.features}`) ?? expectedVertices(summary);
  }

  /**
   * Has a queue dropped any vertex since the last call? If so, the picture lacks light and must be drawn again, and its
   * paths then get more room. It resolves when the GPU has done all that was submitted.
   */
  async hasOverflowed(summary: SceneSummary): Promise<boolean> {
    const offset = 4 * QueueHeader.fields.demand.word;
    const demands = await readBack(this.device, 4 * this.#queues.length, (encoder, staging) => {
      for (const [index, name] of this.#queues.entries()) {
        encoder.copyBufferToBuffer(this.buffers[name], offset, staging, 4 * index, 4);
        encoder.clearBuffer(this.buffers[name], offset, 4);
      }
    });
    const demand = Math.max(...new Uint32Array(demands));
    if (demand === 0) return false;
    // A shorter round is a smaller sample of the picture, and may be further from its mean.
    const room = Math.max(2 * demand, this.verticesPerPath(summary));
    if (this.#queues.some((name) => roundLength(this.buffers[name].size, summary, room) === 0))
      throw new GpuFault(`A pixel of this scene shows ${demand} surfaces at once, which is too many to draw.`);
    this.#verticesPerPath.set(`${summary.features}`, room);
    this.kept = {};
    return true;
  }
}
