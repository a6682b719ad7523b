// The GPU memory for one picture in the making. The canvas, a capture and an export each have their
// own, so they never disturb each other.

import glint from '../../../shaders/world/glint.wgsl?layout';
import type { Size } from '../../scene/camera.ts';
import { bindGroup, type Pass, type Resources } from '../device/commands.ts';
import { GpuFault } from '../device/device.ts';
import { type Fields, pack } from '../device/layout.ts';
import { pictureFormat } from '../device/pipelines.ts';
import { ARRAYS, UNIFORMS } from '../world/buffers.ts';
import type { Stretch } from '../world/culling.ts';
import { LIST_WORDS } from '../world/lists.ts';
import type { World } from '../world/world.ts';

const { Glint } = glint.structs;
const { BATCH_CAPACITY } = glint.constants;

/** Red, green and blue, in f32. */
export const SUM_BYTES = 12;
/** The most glints that get glare. */
const GLARE_CAPACITY = 8192;

type Written = keyof typeof UNIFORMS | keyof typeof ARRAYS;
type BufferName = Written | 'lists' | 'sum' | 'solved' | 'solved_bits' | 'listed' | 'draw';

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
  #groups = new Map<Pass, GPUBindGroup>();
  #listsOfBodies: Stretch | undefined;

  static async create(device: GPUDevice, size: Size, glintCapacity: number = GLARE_CAPACITY): Promise<Film> {
    device.pushErrorScope('out-of-memory');
    const film = new Film(device, size, glintCapacity);
    if (!(await device.popErrorScope())) return film;
    film.destroy();
    throw new OutOfMemory(`The GPU is out of memory for a picture of ${size.width}×${size.height}.`);
  }

  private constructor(device: GPUDevice, { width, height }: Size, glintCapacity: number) {
    const { STORAGE, UNIFORM, INDIRECT, COPY_DST, COPY_SRC } = GPUBufferUsage;
    const { RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
    const buffer = (label: string, size: number, usage: number = STORAGE): [string, GPUBuffer] => [
      label,
      device.createBuffer({ label, size, usage: usage | COPY_DST | COPY_SRC }),
    ];
    this.device = device;
    this.size = { width, height };
    this.buffers = Object.fromEntries([
      // Metal reads a uniform in whole rows of 16 bytes.
      ...Object.entries(UNIFORMS).map(([name, { size }]) => buffer(name, 16 * Math.ceil(size / 16), UNIFORM)),
      ...Object.entries(ARRAYS).map(([name, { size, capacity }]) => buffer(name, size * capacity)),
      buffer('lists', 4 * LIST_WORDS),
      buffer('sum', SUM_BYTES * width * height),
      buffer('solved', Glint.size * BATCH_CAPACITY),
      buffer('solved_bits', BATCH_CAPACITY / 8),
      buffer('listed', Glint.size * Math.max(glintCapacity, 1)),
      buffer('draw', 16, STORAGE | INDIRECT),
    ]) as Record<BufferName, GPUBuffer>;
    this.picture = device.createTexture({
      label: 'picture',
      size: [width, height],
      format: pictureFormat(),
      usage: RENDER_ATTACHMENT | TEXTURE_BINDING | GPUTextureUsage.COPY_SRC,
    });
    this.view = this.picture.createView({ label: 'picture' });
    const bilinear = device.createSampler({ label: 'bilinear', magFilter: 'linear' });
    this.resources = { ...this.buffers, picture: this.view, bilinear };
  }

  destroy(): void {
    for (const resource of [this.picture, ...Object.values(this.buffers)]) resource.destroy();
  }

  /** What a pass's shader uses of the film. */
  groupFor(pass: Pass): GPUBindGroup {
    const group = this.#groups.get(pass) ?? bindGroup(this.device, pass, this.resources);
    this.#groups.set(pass, group);
    return group;
  }

  write(name: Written, records: Fields | Fields[]): void {
    const layout = { ...UNIFORMS, ...ARRAYS }[name];
    this.device.queue.writeBuffer(this.buffers[name], 0, pack(layout, [records].flat()));
  }

  /** Everything that is the same for all pictures of a scene. */
  writeWorld({ records, culling: { ofEnds, ofBodies } }: World): void {
    for (const [name, fields] of Object.entries(records)) this.write(name as Written, fields);
    for (const { start, words } of ofBodies === this.#listsOfBodies ? [ofEnds] : [ofEnds, ofBodies]) {
      this.device.queue.writeBuffer(this.buffers.lists, 4 * start, words);
    }
    this.#listsOfBodies = ofBodies;
  }
}
