// An environment map on the GPU, under the names that shaders/lights/environment.wesl gives its parts.

import type { Level } from '../../environment/levels.ts';
import type { EnvironmentMap } from '../../environment/prepare.ts';
import type { Size } from '../../scene/camera.ts';

const BLACK: Level = { width: 1, height: 1, texels: new Uint32Array(1) };
/** The shaders need something bound while the image is on its way. */
const PLACEHOLDER = {
  levels: [BLACK],
  irradiance: [BLACK, BLACK],
  distribution: { width: 1, height: 1, table: new Float32Array(4) },
};

export function environmentTextures(device: GPUDevice, map: EnvironmentMap | undefined): Record<string, GPUTexture> {
  const { levels, irradiance, distribution } = map ?? PLACEHOLDER;
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const create = (label: string, format: GPUTextureFormat, size: number[], mipLevelCount = 1): GPUTexture =>
    device.createTexture({ label, format, size, mipLevelCount, usage });
  const write = (to: GPUTexelCopyTextureInfo, { width, height }: Size, data: ArrayBufferView<ArrayBuffer>): void =>
    device.queue.writeTexture(to, data, { bytesPerRow: data.byteLength / height }, [width, height]);

  const mips = create('environment', 'rgb9e5ufloat', [levels[0].width, levels[0].height], levels.length);
  for (const [mipLevel, level] of levels.entries()) write({ texture: mips, mipLevel }, level, level.texels);
  const layers = create('environment irradiance', 'rgb9e5ufloat', [irradiance[0].width, irradiance[0].height, 2]);
  for (const [z, layer] of irradiance.entries()) write({ texture: layers, origin: { z } }, layer, layer.texels);
  const table = create('environment distribution', 'rgba32float', [distribution.width, distribution.height]);
  write({ texture: table }, distribution, distribution.table);
  return { environment_levels: mips, environment_irradiance: layers, environment_distribution: table };
}
