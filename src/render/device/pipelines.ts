// The pipelines that draw a scene. Each is compiled when a scene first needs it, and only once.

import type { Pass } from './commands.ts';
import { compile } from './compile.ts';
import { linkPass, type Shader } from './shader.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

export type ComputePass = Pass<GPUComputePipeline>;
export type RenderPass = Pass<GPURenderPipeline>;

/** The format of the denoiser's guide: the normal and the route of what each pixel shows. */
export const GUIDE_FORMAT = 'rgba8unorm';
/** The format of every texture that holds light. */
export const LIGHT_FORMAT = 'rgba16float';

/** The variant of the shaders that a scene needs. */
export interface Variant {
  /** The `@if` conditions that hold. */
  features: readonly string[];
  hasPhotons: boolean;
}

export type BouncePasses = Record<'bounce' | 'demodulate' | 'denoise', RenderPass>;

export type PhotonPasses = Record<'importance' | 'photons', ComputePass> & Record<'bandwidth' | 'spread', RenderPass>;

/** The passes that draw a scene. */
export interface Passes
  extends Record<'trace' | 'toneMap' | 'irradiance' | 'upsample' | 'stretch' | 'glare', RenderPass>,
    Record<'glints' | 'splat' | 'convergence', ComputePass> {
  /** The trace for the previews of a scene with many pairs. It samples them, where `trace` takes all. */
  sampledTrace: RenderPass;
  bounces?: BouncePasses;
  chained?: PhotonPasses;
}

/** The passes that only a drag needs. They are as slow to compile as the trace, so no picture waits for them. */
export type DragPasses = Record<'view' | 'floorLight', RenderPass>;

export interface Pipelines {
  /** The pass of the inspector's probe. */
  probe(): Promise<ComputePass>;
  /** Each of these gives the same promise for the same variant. */
  passesFor(variant: Variant): Promise<Passes>;
  dragPassesFor(variant: Variant): Promise<DragPasses>;
}

const SCREEN: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };
const LIGHT = { format: LIGHT_FORMAT } as const;

export const computePass = (
  device: GPUDevice,
  shader: Shader,
  options: Omit<GPUProgrammableStage, 'module'> = {},
): Promise<ComputePass> =>
  compile(device, shader, (module) =>
    device.createComputePipelineAsync({ label: shader.label, layout: 'auto', compute: { module, ...options } }),
  );

/** As `Promise.all`, for the values of a record. */
async function allOf<T extends object>(record: T): Promise<{ [Key in keyof T]: Awaited<T[Key]> }> {
  const entries = Object.entries(record).map(async ([key, value]) => [key, await value]);
  return Object.fromEntries(await Promise.all(entries));
}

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

  const bouncePasses = (features: readonly string[]): Promise<BouncePasses> =>
    allOf({
      bounce: render(linkPass('bounce', [...features, 'SAMPLED_PAIRS']), { format: GUIDE_FORMAT }),
      demodulate: render(linkPass('demodulate'), LIGHT),
      denoise: render(linkPass('denoise'), LIGHT),
    });

  const photonPasses = (features: readonly string[]): Promise<PhotonPasses> =>
    allOf({
      // Photons take a rough surface as smooth, as connections do.
      photons: compute(
        linkPass(
          'photons',
          features.filter((name) => name !== 'ROUGH'),
        ),
      ),
      importance: compute(linkPass('importance')),
      bandwidth: render(linkPass('bandwidth'), LIGHT),
      spread: render(linkPass('spread'), LIGHT),
    });

  function passes({ features, hasPhotons }: Variant): Promise<Passes> {
    const exhaustive = features.filter((name) => name !== 'SAMPLED_PAIRS');
    return allOf({
      // The traces write to buffers, but a render pass must have a target.
      trace: render(linkPass('trace', exhaustive), { writeMask: 0 }),
      sampledTrace: render(linkPass('trace', features), { writeMask: 0 }),
      glints: compute(linkPass('glints', features)),
      splat: compute(linkPass('splat', features)),
      convergence: compute(linkPass('convergence')),
      toneMap: render(linkPass('tone_map', features)),
      irradiance: render(linkPass('irradiance', features), LIGHT),
      upsample: render(linkPass('upsample')),
      stretch: render(linkPass('stretch')),
      glare: render(linkPass('glare', features), { blend: { color: SCREEN, alpha: SCREEN } }),
      bounces: features.includes('BOUNCES') ? bouncePasses(features) : undefined,
      chained: hasPhotons ? photonPasses(features) : undefined,
    });
  }

  const dragPasses = (features: readonly string[]): Promise<DragPasses> =>
    allOf({ view: render(linkPass('view', features)), floorLight: render(linkPass('floor_light', features), LIGHT) });

  return {
    probe: () => once('probe', () => compute(linkPass('probe'))),
    passesFor: (variant) => once(`passes ${variant.features} ${variant.hasPhotons}`, () => passes(variant)),
    dragPassesFor: ({ features }) => once(`drag ${features}`, () => dragPasses(features)),
  };
}
