// Every pipeline is requested once, by the time of the first picture, so that no edit compiles anything.

import { BUILDS, buildFor, type Feature, overridesOf, SHADERS } from './builds.ts';
import type { Pass } from './commands.ts';
import { compile } from './compile.ts';
import type { Shader } from './layout.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

export type ComputePass = Pass<GPUComputePipeline>;
export type RenderPass = Pass<GPURenderPipeline>;

export interface Pipelines {
  glints: ComputePass;
  splat: ComputePass;
  develop: RenderPass;
  stretch: RenderPass;
  glare: RenderPass;
  probe: ComputePass;
  trace(needs: Feature[]): Promise<RenderPass>;
  /** Starts on the builds that the first picture did not have to wait for. */
  buildTheRest(): Promise<unknown>;
}

export async function computePass(
  device: GPUDevice,
  shader: Shader,
  options: Omit<GPUProgrammableStage, 'module'> = {},
): Promise<ComputePass> {
  const compute = { module: await compile(device, shader), ...options };
  const pipeline = await device.createComputePipelineAsync({ label: shader.label, layout: 'auto', compute });
  return { pipeline, bindings: shader.bindings };
}

export async function createPipelines(device: GPUDevice, firstNeeds: Feature[]): Promise<Pipelines> {
  const modules = new Map<Shader, Promise<GPUShaderModule>>();
  const moduleOf = (shader: Shader): Promise<GPUShaderModule> => {
    const module = modules.get(shader) ?? compile(device, shader);
    modules.set(shader, module);
    return module;
  };
  const renderPass = async (
    shader: Shader,
    target: Partial<GPUColorTargetState> = {},
    constants: Record<string, number> = {},
  ): Promise<RenderPass> => {
    const placing = shader.code.includes('@vertex') ? shader : SHADERS.fullscreen;
    const [vertex, module] = await Promise.all([placing, shader].map(moduleOf));
    const pipeline = await device.createRenderPipelineAsync({
      label: shader.label,
      layout: 'auto',
      vertex: { module: vertex },
      primitive: { topology: 'triangle-strip' },
      fragment: { module, constants, targets: [{ format: pictureFormat(), ...target }] },
    });
    return { pipeline, bindings: shader.bindings };
  };

  const builds = new Map<Feature[], Promise<RenderPass>>();
  const trace = (needs: Feature[]): Promise<RenderPass> => {
    const build = buildFor(needs);
    // The trace pass writes to a buffer, but a render pass must have a target.
    const pass = builds.get(build) ?? renderPass(SHADERS.trace, { writeMask: 0 }, overridesOf(build));
    builds.set(build, pass);
    return pass;
  };
  const screen: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };
  const [, glints, splat, develop, stretch, glare, probe] = await Promise.all([
    trace(firstNeeds),
    computePass(device, SHADERS.glints),
    computePass(device, SHADERS.splat),
    renderPass(SHADERS.develop),
    renderPass(SHADERS.stretch),
    renderPass(SHADERS.glare, { blend: { color: screen, alpha: screen } }),
    computePass(device, SHADERS.probe),
  ]);
  // A failure is reported when a scene needs that build.
  const buildTheRest = (): Promise<unknown> => Promise.allSettled(BUILDS.map(trace));
  return { glints, splat, develop, stretch, glare, probe, trace, buildTheRest };
}
