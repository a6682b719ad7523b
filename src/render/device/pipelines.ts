// Every pipeline is requested once, with the first picture or in the first pause, so that no edit compiles anything.

import { BOUNCE_BUILDS, BUILDS, buildFor, builtAs, type Feature, SHADERS } from './builds.ts';
import type { Pass } from './commands.ts';
import { compile } from './compile.ts';
import type { Shader } from './shader.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

export type ComputePass = Pass<GPUComputePipeline>;
export type RenderPass = Pass<GPURenderPipeline>;

/** The normal and route of what each pixel shows, and the bounced light as it is smoothed. */
export const GUIDE_FORMAT = 'rgba8unorm';
export const SMOOTHING_FORMAT = 'rgba16float';

export type BouncePasses = Record<'bounce' | 'unmix' | 'smooth' | 'remix', RenderPass>;

/** What a scene needs of the shaders. */
export interface Needs {
  features: Feature[];
  bounces: number;
}

/** The passes that draw a scene. */
export interface Build extends Record<'backdrop' | 'trace' | 'develop' | 'stretch' | 'glare', RenderPass> {
  glints: ComputePass;
  splat: ComputePass;
  bounces?: BouncePasses;
}

export interface Pipelines {
  /** Only the inspector needs it. */
  probe(): Promise<ComputePass>;
  /** The same promise for all scenes that get the same passes. */
  build(needs: Needs): Promise<Build>;
  /** Makes the builds that the first picture did not have to wait for: one at a time, for as long as `mayGoOn`. */
  buildTheRest(mayGoOn?: () => boolean): Promise<void>;
}

function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as Value);
}

export const computePass = (
  device: GPUDevice,
  shader: Shader,
  options: Omit<GPUProgrammableStage, 'module'> = {},
): Promise<ComputePass> =>
  compile(device, shader, (stage) =>
    device.createComputePipelineAsync({ label: shader.label, layout: 'auto', compute: { ...stage, ...options } }),
  );

export function createPipelines(device: GPUDevice): Pipelines {
  const fullscreen = device.createShaderModule({ label: 'fullscreen', code: SHADERS.fullscreen.code });
  const renderPass = (shader: Shader, target: Partial<GPUColorTargetState> = {}): Promise<RenderPass> =>
    compile(device, shader, (stage) =>
      device.createRenderPipelineAsync({
        label: shader.label,
        layout: 'auto',
        vertex: { module: shader.code.includes('@vertex') ? stage.module : fullscreen },
        primitive: { topology: 'triangle-strip' },
        fragment: { ...stage, targets: [{ format: pictureFormat(), ...target }] },
      }),
    );

  // These write to a buffer, but a render pass must have a target.
  const summing = (shader: Shader, features: Feature[]): Promise<RenderPass> =>
    renderPass(builtAs(shader, features), { writeMask: 0 });
  const screen: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };
  const common = once<void, Promise<[ComputePass, ...RenderPass[]]>>(() =>
    Promise.all([
      computePass(device, SHADERS.splat),
      renderPass(SHADERS.develop),
      renderPass(SHADERS.stretch),
      renderPass(SHADERS.glare, { blend: { color: screen, alpha: screen } }),
    ]),
  );
  const buildOf = once(async (features: Feature[]): Promise<Build> => {
    const [trace, glints, backdrop, [splat, develop, stretch, glare]] = await Promise.all([
      summing(SHADERS.trace, features),
      computePass(device, builtAs(SHADERS.glints, features)),
      summing(SHADERS.backdrop, features),
      common(),
    ]);
    return { trace, glints, backdrop, splat, develop, stretch, glare };
  });
  const smoothing = once<void, Promise<RenderPass[]>>(() =>
    Promise.all([
      ...[SHADERS.unmix, SHADERS.smooth].map((shader) => renderPass(shader, { format: SMOOTHING_FORMAT })),
      renderPass(SHADERS.remix),
    ]),
  );
  const bouncesOf = once(async (features: Feature[]): Promise<BouncePasses> => {
    const bouncing = renderPass(builtAs(SHADERS.bounce, features), { format: GUIDE_FORMAT });
    const [bounce, [unmix, smooth, remix]] = await Promise.all([bouncing, smoothing()]);
    return { bounce, unmix, smooth, remix };
  });
  const withBounces = once((traced: Feature[]) =>
    once(async (bounced: Feature[]): Promise<Build> => {
      const [passes, bounces] = await Promise.all([buildOf(traced), bouncesOf(bounced)]);
      return { ...passes, bounces };
    }),
  );
  const build = ({ features, bounces }: Needs): Promise<Build> =>
    bounces > 0 ? withBounces(buildFor(features))(buildFor(features, BOUNCE_BUILDS)) : buildOf(buildFor(features));
  // A failure is reported when a scene needs that pass.
  const attempt = (making: Promise<unknown>): Promise<unknown> => making.catch(() => undefined);
  const probe = once<void, Promise<ComputePass>>(() => computePass(device, SHADERS.probe));
  const buildTheRest = async (mayGoOn = (): boolean => true): Promise<void> => {
    await attempt(probe());
    for (const features of BUILDS) if (mayGoOn()) await attempt(buildOf(features));
    for (const features of BOUNCE_BUILDS) if (mayGoOn()) await attempt(bouncesOf(features));
  };
  return { probe, build, buildTheRest };
}
