// The pipelines that draw a scene. Each is compiled when a scene first needs it, and only once.

import type { Pass } from './commands.ts';
import { compile } from './compile.ts';
import { linkPass, type Shader } from './shader.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

export type ComputePass = Pass<GPUComputePipeline>;
export type RenderPass = Pass<GPURenderPipeline>;

/** For the denoiser: the normal and route of what each pixel shows, and the light between its levels. */
export const GUIDE_FORMAT = 'rgba8unorm';
export const DENOISE_FORMAT = 'rgba16float';

/** The variant of the shaders that a scene needs. */
export interface Variant {
  /** The `@if` conditions that hold. */
  features: readonly string[];
  bounces: number;
}

export type BouncePasses = Record<'bounce' | 'demodulate' | 'denoise' | 'modulate', RenderPass>;

/** The passes that draw a scene. */
export interface Passes extends Record<'trace' | 'toneMap' | 'stretch' | 'glare', RenderPass> {
  /** For the previews of a scene with many pairs of light and mirror. It samples them, where `trace` takes all. */
  sampledTrace: RenderPass;
  glints: ComputePass;
  splat: ComputePass;
  bounces?: BouncePasses;
}

export interface Pipelines {
  /** Only the inspector needs it. */
  probe(): Promise<ComputePass>;
  /** The same promise for the same variant. */
  passesFor(variant: Variant): Promise<Passes>;
}

const SCREEN: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };

export const computePass = (
  device: GPUDevice,
  shader: Shader,
  options: Omit<GPUProgrammableStage, 'module'> = {},
): Promise<ComputePass> =>
  compile(device, shader, (module) =>
    device.createComputePipelineAsync({ label: shader.label, layout: 'auto', compute: { module, ...options } }),
  );

export function createPipelines(device: GPUDevice): Pipelines {
  const made = new Map<string, unknown>();
  const once = <T>(key: string, make: () => T): T => (made.get(key) ?? made.set(key, make()).get(key)) as T;
  const fullscreen = device.createShaderModule({ label: 'fullscreen', code: linkPass('fullscreen').code });

  // Pipelines are kept by their code, so variants share each pass that their features do not change.
  const compute = (shader: Shader): Promise<ComputePass> => once(shader.code, () => computePass(device, shader));
  const render = (shader: Shader, target: Partial<GPUColorTargetState> = {}): Promise<RenderPass> =>
    once(shader.code, () =>
      compile(device, shader, (module) =>
        device.createRenderPipelineAsync({
          label: shader.label,
          layout: 'auto',
          vertex: { module: shader.code.includes('@vertex') ? module : fullscreen },
          primitive: { topology: 'triangle-strip' },
          fragment: { module, targets: [{ format: pictureFormat(), ...target }] },
        }),
      ),
    );

  async function bouncePasses(features: readonly string[]): Promise<BouncePasses> {
    const [bounce, demodulate, denoise, modulate] = await Promise.all([
      render(linkPass('bounce', [...features, 'SAMPLED_PAIRS']), { format: GUIDE_FORMAT }),
      render(linkPass('demodulate'), { format: DENOISE_FORMAT }),
      render(linkPass('denoise'), { format: DENOISE_FORMAT }),
      render(linkPass('modulate')),
    ]);
    return { bounce, demodulate, denoise, modulate };
  }

  async function compileAll({ features, bounces: bounceCount }: Variant): Promise<Passes> {
    const exhaustive = features.filter((name) => name !== 'SAMPLED_PAIRS');
    const [trace, sampledTrace, glints, splat, toneMap, stretch, glare, bounces] = await Promise.all([
      // These write to a buffer, but a render pass must have a target.
      render(linkPass('trace', exhaustive), { writeMask: 0 }),
      render(linkPass('trace', features), { writeMask: 0 }),
      compute(linkPass('glints', features)),
      compute(linkPass('splat', features)),
      render(linkPass('tone_map')),
      render(linkPass('stretch')),
      render(linkPass('glare', features), { blend: { color: SCREEN, alpha: SCREEN } }),
      bounceCount > 0 ? bouncePasses(features) : undefined,
    ]);
    return { trace, sampledTrace, glints, splat, toneMap, stretch, glare, bounces };
  }

  return {
    probe: () => once('probe', () => compute(linkPass('probe'))),
    passesFor: (variant) => once(`${variant.features} ${variant.bounces > 0}`, () => compileAll(variant)),
  };
}
