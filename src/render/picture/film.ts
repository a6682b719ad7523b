// The GPU memory for one picture while it is drawn: its sums, and its copy of the scene's buffers. The canvas,
// a capture and an export each have their own, so they never disturb each other.

import film from '../../../shaders/film/film.wesl?layout';
import glints from '../../../shaders/film/glints.wesl?layout';
import glint from '../../../shaders/glints/glint.wesl?layout';
import type { Size } from '../../scene/camera.ts';
import { bindGroup, type Pass, type Resources } from '../device/commands.ts';
import { GpuFault } from '../device/device.ts';
import { type Fields, pack } from '../device/layout.ts';
import { GUIDE_FORMAT, LIGHT_FORMAT, pictureFormat } from '../device/pipelines.ts';
import { ARRAYS, UNIFORMS } from '../world/buffers.ts';
import { LIST_WORDS } from '../world/lists.ts';
import type { World } from '../world/world.ts';
import { EnvironmentTextures } from './environment-textures.ts';
import { reduced } from './size.ts';

const { Glint } = glint.structs;
const { BATCH_CAPACITY } = glints.constants;
export const { TILE_SIZE } = film.constants;

/** The bytes of a pixel's sum, which is red, green and blue in f32, and of a pixel of the view. */
export const SUM_BYTES = 12;
const VIEW_BYTES = 12;
/** A preview's light has at least this many times fewer pixels each way than the film. */
export const LEAST_LIGHT_SHRINK = 1.68;
/** The most glints that get glare. */
const GLARE_CAPACITY = 8192;

type Written = keyof typeof UNIFORMS | keyof typeof ARRAYS;

export interface FilmOptions {
  bounces?: boolean;
  /** A PNG's film has room to check which tiles still change. The canvas's also has room for the parts of previews. */
  use?: 'capture' | 'png' | 'canvas';
  glintCapacity?: number;
}

export class OutOfMemory extends GpuFault {}

/** The most pixels that a film can have on this device. */
export const pixelLimit = ({ limits }: GPUDevice): number =>
  Math.floor(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / SUM_BYTES);

const pixelsOf = ({ width, height }: Size): number => width * height;

export class Film {
  readonly device: GPUDevice;
  /** A picture may be smaller than its film, and then lies in the top left corner. */
  readonly size: Size;
  readonly hasBounces: boolean;
  readonly picture: GPUTexture;
  /** The buffers and textures, by their names in the shaders. */
  readonly buffers: Record<string, GPUBuffer> = {};
  readonly textures: Record<string, GPUTextureView> = {};
  #samplers: Resources;
  #owned = new Map<string, GPUBuffer | GPUTexture>();
  #groups = new Map<Pass, Map<string, GPUBindGroup>>();
  #world: World | undefined;
  #environment: EnvironmentTextures | undefined;

  static async create(device: GPUDevice, size: Size, options: FilmOptions = {}): Promise<Film> {
    device.pushErrorScope('out-of-memory');
    const film = new Film(device, size, options);
    if (!(await device.popErrorScope())) return film;
    film.destroy();
    throw new OutOfMemory(`The GPU is out of memory for a picture of ${size.width}×${size.height}.`);
  }

  private constructor(device: GPUDevice, { width, height }: Size, options: FilmOptions) {
    const { bounces = false, use = 'capture', glintCapacity = GLARE_CAPACITY } = options;
    const { STORAGE, UNIFORM, INDIRECT } = GPUBufferUsage;
    const [size, pixels] = [{ width, height }, width * height];
    [this.device, this.size, this.hasBounces] = [device, size, bounces];
    // Metal reads a uniform in whole rows of 16 bytes.
    for (const [name, layout] of Object.entries(UNIFORMS))
      this.addBuffer(name, 16 * Math.ceil(layout.size / 16), UNIFORM);
    for (const [name, layout] of Object.entries(ARRAYS))
      this.addBuffer(name, layout.size * layout.capacity, STORAGE | UNIFORM);
    this.addBuffer('lists', 4 * LIST_WORDS);
    this.addBuffer('sum', SUM_BYTES * pixels);
    this.addBuffer('final_samples', 4 * pixelsOf(reduced(size, TILE_SIZE)));
    // The trace always binds a view, but only the canvas keeps one.
    this.addBuffer('view', VIEW_BYTES * (use === 'canvas' ? pixels : 1));
    this.addBuffer('solved', Glint.size * BATCH_CAPACITY);
    this.addBuffer('solved_bits', BATCH_CAPACITY / 8);
    this.addBuffer('listed', Glint.size * Math.max(glintCapacity, 1));
    this.addBuffer('draw', 16, STORAGE | INDIRECT);
    this.picture = this.addTexture('picture', size, pictureFormat());
    // The floor's maps get their sizes when a picture first needs them.
    for (const name of ['photon_flux', 'floor_light']) this.addTexture(name, { width: 1, height: 1 });
    this.#samplers = { bilinear: device.createSampler({ label: 'bilinear', magFilter: 'linear' }) };
    if (bounces) {
      for (const name of ['indirect_sum', 'indirect_statistics']) this.addBuffer(name, SUM_BYTES * pixels);
      for (const name of ['denoised', 'denoising']) this.addTexture(name, size);
      this.addTexture('guide', size, GUIDE_FORMAT);
    }
    if (use === 'png') this.addBuffer('checked_colors', 4 * pixels);
    if (use === 'canvas') {
      const small = reduced(size, LEAST_LIGHT_SHRINK);
      // Only a preview has a small view, and only a whole picture checks its colours, so the two share their memory.
      this.addBuffer('small_view', Math.max(VIEW_BYTES * pixelsOf(small), 4 * pixels));
      this.buffers.checked_colors = this.buffers.small_view;
      // The denoiser is done with its second texture by the time that a preview's light needs one.
      if (bounces) this.textures.small_light = this.textures.denoising;
      else this.addTexture('small_light', small);
    }
  }

  /** A new buffer takes the place of any that has its name. */
  addBuffer(label: string, size: number, usage: number = GPUBufferUsage.STORAGE): void {
    const { COPY_DST, COPY_SRC } = GPUBufferUsage;
    this.buffers[label] = this.#own(
      label,
      this.device.createBuffer({ label, size, usage: usage | COPY_DST | COPY_SRC }),
    );
  }

  /** A new texture takes the place of any that has its name. */
  addTexture(label: string, { width, height }: Size, format: GPUTextureFormat = LIGHT_FORMAT): GPUTexture {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    const texture = this.#own(label, this.device.createTexture({ label, size: [width, height], format, usage }));
    this.textures[label] = texture.createView({ label });
    return texture;
  }

  #own<T extends GPUBuffer | GPUTexture>(name: string, resource: T): T {
    this.#owned.get(name)?.destroy();
    this.#owned.set(name, resource);
    this.#groups.clear();
    return resource;
  }

  destroy(): void {
    for (const resource of this.#owned.values()) resource.destroy();
    this.#environment?.destroy();
  }

  /** What a pass's shader uses of the film. `aliases` gives the film's name for any that the shader calls otherwise. */
  groupFor(pass: Pass, aliases: Record<string, string> = {}): GPUBindGroup {
    const [groups, key] = [this.#groups.get(pass) ?? new Map<string, GPUBindGroup>(), JSON.stringify(aliases)];
    let group = groups.get(key);
    if (!group) {
      const own: Resources = { ...this.buffers, ...this.textures, ...this.#samplers, ...this.#environment?.resources };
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
  writeWorld(world: World): void {
    if (world === this.#world) return;
    const { map, records, culling } = world;
    for (const [name, fields] of Object.entries(records)) this.write(name as Written, fields);
    const hasTables = culling.bodyTables === this.#world?.culling.bodyTables;
    for (const { start, words } of hasTables ? culling.perFrame : [culling.bodyTables, ...culling.perFrame]) {
      this.device.queue.writeBuffer(this.buffers.lists, 4 * start, words);
    }
    this.#world = world;
    if (this.#environment && this.#environment.map === map) return;
    this.#environment?.destroy();
    this.#environment = new EnvironmentTextures(this.device, map);
    this.#groups.clear();
  }
}
