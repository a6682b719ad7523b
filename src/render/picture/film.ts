// The GPU memory for one picture while it is drawn: its sums, and its copy of the scene's buffers. The canvas,
// a capture and an export each have their own, so they never disturb each other.

import glints from '../../../shaders/film/glints.wesl?layout';
import glint from '../../../shaders/glints/glint.wesl?layout';
import type { Size } from '../../scene/camera.ts';
import { bindGroup, type Pass, type Resources } from '../device/commands.ts';
import { GpuFault } from '../device/device.ts';
import { type Fields, pack } from '../device/layout.ts';
import { DENOISE_FORMAT, GUIDE_FORMAT, pictureFormat } from '../device/pipelines.ts';
import { ARRAYS, UNIFORMS } from '../world/buffers.ts';
import type { BodyTables } from '../world/culling.ts';
import { LIST_WORDS } from '../world/lists.ts';
import type { World } from '../world/world.ts';
import { EnvironmentTextures } from './environment-textures.ts';

const { Glint } = glint.structs;
const { BATCH_CAPACITY } = glints.constants;

/** Red, green and blue, in f32. */
export const SUM_BYTES = 12;
/** The most glints that get glare. */
const GLARE_CAPACITY = 8192;

type Written = keyof typeof UNIFORMS | keyof typeof ARRAYS;
type BufferName = Written | 'lists' | 'sum' | 'solved' | 'solved_bits' | 'listed' | 'draw';

/** What only a picture with bounces has: see shaders/film/indirect.wesl. */
export interface IndirectMemory {
  sum: GPUBuffer;
  statistics: GPUBuffer;
  guide: GPUTextureView;
  /** The denoiser goes back and forth between them. */
  stages: GPUTextureView[];
}

export interface FilmOptions {
  bounces?: boolean;
  glintCapacity?: number;
}

export class OutOfMemory extends GpuFault {}

/** The most pixels that a film can have on this device. */
export const pixelLimit = ({ limits }: GPUDevice): number =>
  Math.floor(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / SUM_BYTES);

export class Film {
  readonly device: GPUDevice;
  /** A picture may be smaller, and then lies in the top left corner. */
  readonly size: Size;
  readonly buffers: Record<BufferName, GPUBuffer>;
  readonly picture: GPUTexture;
  readonly view: GPUTextureView;
  readonly resources: Resources;
  readonly indirect: IndirectMemory | undefined;
  #owned: (GPUBuffer | GPUTexture)[] = [];
  #groups = new Map<GPUTextureView | undefined, Map<Pass, GPUBindGroup>>();
  #bodyTables: BodyTables | undefined;
  #environment: EnvironmentTextures | undefined;

  static async create(device: GPUDevice, size: Size, options: FilmOptions = {}): Promise<Film> {
    device.pushErrorScope('out-of-memory');
    const film = new Film(device, size, options);
    if (!(await device.popErrorScope())) return film;
    film.destroy();
    throw new OutOfMemory(`The GPU is out of memory for a picture of ${size.width}×${size.height}.`);
  }

  private constructor(
    device: GPUDevice,
    { width, height }: Size,
    { bounces, glintCapacity = GLARE_CAPACITY }: FilmOptions,
  ) {
    const { STORAGE, UNIFORM, INDIRECT, COPY_DST, COPY_SRC } = GPUBufferUsage;
    const { RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
    const own = <T extends GPUBuffer | GPUTexture>(resource: T): T => {
      this.#owned.push(resource);
      return resource;
    };
    const buffer = (label: string, size: number, usage: number = STORAGE): GPUBuffer =>
      own(device.createBuffer({ label, size, usage: usage | COPY_DST | COPY_SRC }));
    const texture = (label: string, format: GPUTextureFormat): GPUTexture => {
      const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
      return own(device.createTexture({ label, size: [width, height], format, usage }));
    };
    this.device = device;
    this.size = { width, height };
    const buffers = [
      // Metal reads a uniform in whole rows of 16 bytes.
      ...Object.entries(UNIFORMS).map(([name, { size }]) => buffer(name, 16 * Math.ceil(size / 16), UNIFORM)),
      ...Object.entries(ARRAYS).map(([name, { size, capacity }]) => buffer(name, size * capacity, STORAGE | UNIFORM)),
      buffer('lists', 4 * LIST_WORDS),
      buffer('sum', SUM_BYTES * width * height),
      buffer('solved', Glint.size * BATCH_CAPACITY),
      buffer('solved_bits', BATCH_CAPACITY / 8),
      buffer('listed', Glint.size * Math.max(glintCapacity, 1)),
      buffer('draw', 16, STORAGE | INDIRECT),
    ];
    this.buffers = Object.fromEntries(buffers.map((made) => [made.label, made])) as Record<BufferName, GPUBuffer>;
    this.picture = texture('picture', pictureFormat());
    this.view = this.picture.createView({ label: 'picture' });
    const bilinear = device.createSampler({ label: 'bilinear', magFilter: 'linear' });
    this.resources = { ...this.buffers, picture: this.view, bilinear };
    if (!bounces) return;
    const [sum, statistics] = ['indirect sum', 'indirect statistics'].map((label) =>
      buffer(label, SUM_BYTES * width * height),
    );
    const guide = texture('guide', GUIDE_FORMAT).createView();
    const stages = ['denoise 1', 'denoise 2'].map((label) => texture(label, DENOISE_FORMAT).createView());
    this.indirect = { sum, statistics, guide, stages };
    Object.assign(this.resources, { indirect_sum: sum, indirect_statistics: statistics, guide });
  }

  destroy(): void {
    for (const resource of this.#owned) resource.destroy();
    this.#environment?.destroy();
  }

  /** What a pass's shader uses of the film. */
  groupFor(pass: Pass, filtered?: GPUTextureView): GPUBindGroup {
    const groups = this.#groups.get(filtered) ?? new Map<Pass, GPUBindGroup>();
    const group =
      groups.get(pass) ?? bindGroup(this.device, pass, { ...this.resources, ...(filtered && { filtered }) });
    this.#groups.set(filtered, groups.set(pass, group));
    return group;
  }

  write(name: Written, records: Fields | Fields[]): void {
    const layout = { ...UNIFORMS, ...ARRAYS }[name];
    const data = pack(layout, [records].flat());
    if (data.byteLength > this.buffers[name].size) this.#grow(name, 2 * data.byteLength);
    this.device.queue.writeBuffer(this.buffers[name], 0, data);
  }

  #grow(name: Written, size: number): void {
    const old = this.buffers[name];
    const grown = this.device.createBuffer({ label: name, size, usage: old.usage });
    old.destroy();
    this.#owned.push(grown);
    this.buffers[name] = this.resources[name] = grown;
    this.#groups.clear();
  }

  /** Everything that is the same for all pictures of a scene. */
  writeWorld({ map, records, culling: { perFrame, bodyTables } }: World): void {
    for (const [name, fields] of Object.entries(records)) this.write(name as Written, fields);
    for (const { start, words } of bodyTables === this.#bodyTables ? perFrame : [bodyTables, ...perFrame]) {
      this.device.queue.writeBuffer(this.buffers.lists, 4 * start, words);
    }
    this.#bodyTables = bodyTables;
    if (this.#environment && this.#environment.map === map) return;
    this.#environment?.destroy();
    this.#environment = new EnvironmentTextures(this.device, map);
    Object.assign(this.resources, this.#environment.resources);
    this.#groups.clear();
  }
}
