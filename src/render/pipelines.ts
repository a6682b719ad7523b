// Every pipeline is requested once, by the time of the first picture, so that no edit compiles anything.

import { GpuFault } from './device.ts';
import { SHADERS } from './shaders.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

const FEATURES = ['MIRRORED_LIGHT', 'SHINY_FLOOR', 'SIZED_LIGHTS', 'HAZE', 'PLANETS', 'PAPER'] as const;
export type Feature = (typeof FEATURES)[number];

/**
 * Code that a scene never reaches still costs registers on a GPU, and its full time on a CPU
 * adapter. So the trace pass comes in a few builds, and a scene gets the first that covers it.
 */
const BUILDS: Feature[][] = [
  [],
  ['MIRRORED_LIGHT'],
  ['MIRRORED_LIGHT', 'SHINY_FLOOR', 'SIZED_LIGHTS'],
  ['MIRRORED_LIGHT', 'HAZE'],
  [...FEATURES],
];

export interface Pipelines {
  glints: GPUComputePipeline;
  develop: GPURenderPipeline;
  glare: GPURenderPipeline;
  probe: GPUComputePipeline;
  trace(needs: Feature[]): Promise<GPURenderPipeline>;
  /** Starts on the builds that the first picture did not have to wait for. */
  buildTheRest(): Promise<unknown>;
}

async function compile(device: GPUDevice, label: keyof typeof SHADERS): Promise<GPUShaderModule> {
  // The messages below say more than the validation error that comes with them.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ label, code: SHADERS[label] });
  const [{ messages }] = await Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  const error = messages.find(({ type }) => type === 'error');
  if (error) throw new GpuFault(`The ${label} shader did not compile, at line ${error.lineNum}: ${error.message}`);
  return module;
}

export async function createPipelines(device: GPUDevice, firstNeeds: Feature[]): Promise<Pipelines> {
  const [glintsModule, traceModule, developModule, glareModule, probeModule] = await Promise.all(
    (['glints', 'trace', 'develop', 'glare', 'probe'] as const).map((label) => compile(device, label)),
  );
  const compute = (module: GPUShaderModule): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({ label: module.label, layout: 'auto', compute: { module } });
  const render = (
    module: GPUShaderModule,
    target: Partial<GPUColorTargetState>,
    constants: Record<string, number> = {},
  ): Promise<GPURenderPipeline> =>
    device.createRenderPipelineAsync({
      label: module.label,
      layout: 'auto',
      vertex: { module },
      primitive: { topology: 'triangle-strip' },
      fragment: { module, constants, targets: [{ format: pictureFormat(), ...target }] },
    });

  const screen: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };
  const builds = new Map<Feature[], Promise<GPURenderPipeline>>();
  const trace = (needs: Feature[]): Promise<GPURenderPipeline> => {
    const features = BUILDS.find((build) => needs.every((name) => build.includes(name))) ?? needs;
    const constants = Object.fromEntries(FEATURES.map((name) => [name, Number(features.includes(name))]));
    // The trace pass writes to a buffer, but a render pass must have a target.
    const pipeline = builds.get(features) ?? render(traceModule, { writeMask: 0 }, constants);
    builds.set(features, pipeline);
    return pipeline;
  };
  const [, glints, develop, glare, probe] = await Promise.all([
    trace(firstNeeds),
    compute(glintsModule),
    render(developModule, {}),
    render(glareModule, { blend: { color: screen, alpha: screen } }),
    compute(probeModule),
  ]);
  return {
    glints,
    develop,
    glare,
    probe,
    trace,
    // A failure is reported when a scene needs that build.
    buildTheRest: () => Promise.allSettled(BUILDS.map(trace)),
  };
}
