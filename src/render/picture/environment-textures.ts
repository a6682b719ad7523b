// An environment map on the GPU, under the names that shaders/lights/environment.wesl gives its parts.

import type { Level } from '../../environment/levels.ts';
import type { EnvironmentMap } from '../../environment/prepare.ts';
import type { Resources } from '../device/commands.ts';

const BLACK: Level = { width: 1, height: 1, texels: new Uint32Array(1) };
/** The shaders need something bound while the image is on its way. */
const PLACEHOLDER = {
  levels: [BLACK],
  irradiance: [BLACK, BLACK],
  distribution: { width: 1, height: 1, cdfs: new Float32Array(1) },
};

export class EnvironmentTextures {
  readonly map: EnvironmentMap | undefined;
  readonly resources: Resources;
  #textures: GPUTexture[];

  constructor(device: GPUDevice, map: EnvironmentMap | undefined) {
    const { levels, irradiance, distribution } = map ?? PLACEHOLDER;
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const sizeOf = ({ width, height }: Omit<Level, 'texels'>): number[] => [width, height];
    const write = (to: GPUTexelCopyTextureInfo, size: Omit<Level, 'texels'>, data: GPUAllowSharedBufferSource): void =>
      device.queue.writeTexture(to, data, { bytesPerRow: 4 * size.width }, sizeOf(size));
    const format = 'rgb9e5ufloat';
    const [mips, layers, cdfs] = (
      [
        { label: 'environment', format, size: sizeOf(levels[0]), mipLevelCount: levels.length },
        { label: 'environment irradiance', format, size: [...sizeOf(irradiance[0]), irradiance.length] },
        { label: 'environment CDFs', format: 'r32float', size: sizeOf(distribution) },
      ] as const
    ).map((descriptor) => device.createTexture({ ...descriptor, size: [...descriptor.size], usage }));
    for (const [mipLevel, level] of levels.entries()) write({ texture: mips, mipLevel }, level, level.texels);
    for (const [z, layer] of irradiance.entries()) write({ texture: layers, origin: { z } }, layer, layer.texels);
    write({ texture: cdfs }, distribution, distribution.cdfs);

    this.map = map;
    this.#textures = [mips, layers, cdfs];
    this.resources = {
      environment_levels: mips.createView(),
      environment_irradiance: layers.createView(),
      environment_cdfs: cdfs.createView(),
      environment_sampler: device.createSampler({
        label: 'environment',
        addressModeU: 'repeat',
        magFilter: 'linear',
        minFilter: 'linear',
        mipmapFilter: 'linear',
      }),
    };
  }

  destroy(): void {
    for (const texture of this.#textures) texture.destroy();
  }
}
