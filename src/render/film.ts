// The GPU memory for one picture in the making. The canvas, a capture and an export each have their
// own, so they never disturb each other.

import glintsLayout from '../../shaders/glints.wgsl?layout';
import layout from '../../shaders/world.wgsl?layout';
import { distance, subtract } from '../optics/vector.ts';
import type { Size } from '../scene/camera.ts';
import { LIMITS } from '../scene/limits.ts';
import { FLOOR } from './constants.ts';
import { LIST_WORDS } from './culling.ts';
import { bindGroup, GpuFault } from './device.ts';
import { type Fields, pack } from './layout.ts';
import { lightFields } from './lights.ts';
import { floorFields, materialFields } from './materials.ts';
import { pictureFormat } from './pipelines.ts';
import { lightOffset } from './sampling.ts';
import type { World } from './world.ts';

const { Frame, Sphere, Material, Light, Pair, Glint } = layout.structs;
const BINDINGS = { ...layout.bindings, ...glintsLayout.bindings };

/** Red, green and blue, in f32. */
export const SUM_BYTES = 12;
/** The most glints that get glare. */
const GLARE_CAPACITY = 4096;

export type BufferName = 'frame' | 'spheres' | 'materials' | 'lights' | 'pairs' | 'lists' | 'sum' | 'glints' | 'draw';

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
  #view: GPUTextureView;
  #groups = new Map<GPUObjectBase, GPUBindGroup>();
  #directionLists: Uint32Array | undefined;

  static async create(device: GPUDevice, size: Size, glintCapacity: number = GLARE_CAPACITY): Promise<Film> {
    device.pushErrorScope('out-of-memory');
    const film = new Film(device, size, glintCapacity);
    if (!(await device.popErrorScope())) return film;
    film.destroy();
    throw new OutOfMemory(`The GPU is out of memory for a picture of ${size.width}×${size.height}.`);
  }

  private constructor(device: GPUDevice, { width, height }: Size, glintCapacity: number) {
    const { STORAGE, UNIFORM, INDIRECT, COPY_DST, COPY_SRC } = GPUBufferUsage;
    const buffer = (label: BufferName, size: number, usage: number = STORAGE): GPUBuffer =>
      device.createBuffer({ label, size, usage: usage | COPY_DST | COPY_SRC });
    this.device = device;
    this.size = { width, height };
    this.buffers = {
      frame: buffer('frame', Frame.size, UNIFORM),
      spheres: buffer('spheres', Sphere.size * LIMITS.spheres),
      materials: buffer('materials', Material.size * (FLOOR + 1)),
      lights: buffer('lights', Light.size * LIMITS.lights),
      pairs: buffer('pairs', Pair.size * LIMITS.spheres * LIMITS.lights),
      lists: buffer('lists', 4 * LIST_WORDS),
      sum: buffer('sum', SUM_BYTES * width * height),
      glints: buffer('glints', Glint.size * Math.max(glintCapacity, 1)),
      draw: buffer('draw', 16, STORAGE | INDIRECT),
    };
    this.picture = device.createTexture({
      label: 'picture',
      size: [width, height],
      format: pictureFormat(),
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
    });
    this.#view = this.picture.createView({ label: 'picture' });
  }

  destroy(): void {
    for (const resource of [this.picture, ...Object.values(this.buffers)]) resource.destroy();
  }

  /** The buffers with their binding numbers. */
  numbered(names: BufferName[]): [number, GPUBuffer][] {
    return names.map((name) => [BINDINGS[name], this.buffers[name]]);
  }

  /** `names` are the buffers that the pipeline's shader uses. */
  bindings(pipeline: GPUPipelineBase & GPUObjectBase, names: BufferName[]): GPUBindGroup {
    const group = this.#groups.get(pipeline) ?? bindGroup(this.device, pipeline, this.numbered(names));
    this.#groups.set(pipeline, group);
    return group;
  }

  beginPass(encoder: GPUCommandEncoder, pipeline: GPURenderPipeline, names: BufferName[]): GPURenderPassEncoder {
    const pass = encoder.beginRenderPass({
      label: pipeline.label,
      colorAttachments: [{ view: this.#view, loadOp: 'load', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bindings(pipeline, names));
    return pass;
  }

  /** Everything that is the same for all samples of a picture. */
  writeWorld(world: World): void {
    const { camera, floor } = world.scene;
    const spheres = world.spheres.map(({ center, radius }) => ({
      center: subtract(center, camera.position),
      radius,
      camera_clearance: 1 - radius / distance(center, camera.position),
    }));
    this.#write('spheres', pack(Sphere, spheres));
    this.#write(
      'materials',
      pack(
        Material,
        world.spheres.map(({ material }) => materialFields(material)),
      ),
    );
    if (floor) this.#write('materials', pack(Material, [floorFields(floor)]), FLOOR * Material.size);
    this.#write(
      'pairs',
      pack(
        Pair,
        world.pairs.map(({ sphere, between }) => ({ sphere, between })),
      ),
    );
    if (this.#directionLists !== world.directionLists) this.#write('lists', world.directionLists);
    this.#directionLists = world.directionLists;
    this.#write('lists', world.betweenLists, world.directionLists.byteLength);
    // Four corners for each of no glints yet.
    this.#write('draw', new Uint32Array([4, 0, 0, 0]));
  }

  writeLights({ pairs, scene: { lights, camera, floor } }: World, sample: number): void {
    const offset = lightOffset(sample);
    const firstPair = (index: number): number => pairs.findLastIndex(({ light }) => light < index) + 1;
    const records = lights.map((light, index) => ({
      ...lightFields(light, offset, camera.position, floor?.height),
      first_pair: firstPair(index),
      end_pair: firstPair(index + 1),
    }));
    this.#write('lights', pack(Light, records));
  }

  writeFrame(fields: Fields): void {
    this.#write('frame', pack(Frame, [fields]));
  }

  #write(name: BufferName, data: AllowSharedBufferSource, offset = 0): void {
    this.device.queue.writeBuffer(this.buffers[name], offset, data);
  }
}
