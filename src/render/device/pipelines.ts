// The pipelines of shaders/passes/. Each is compiled when a scene first needs it, and only once.

import type { Pass } from './commands.ts';
import { compile } from './compile.ts';
import { linkPass, type Shader } from './shader.ts';

/** The canvas's own, so that a picture can be copied to it. With the other one, Firefox can crash. */
export const pictureFormat = (): GPUTextureFormat => navigator.gpu.getPreferredCanvasFormat();

/** The format of every texture that holds light. */
export const LIGHT_FORMAT = 'rgba16float';

const SCREEN: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src' };

interface PassOptions {
  /** A pass with a target is a fragment shader, and any other is a compute kernel. The format is the picture's. */
  target?: Partial<GPUColorTargetState>;
  /** A feature of the scene that the pass is linked without. */
  ignores?: string;
}

const PASSES = {
  compact: {},
  paths: {},
  floor_vertices: {},
  scatter: {},
  direct: { ignores: 'GLASS' },
  reflected: { ignores: 'GLASS' },
  refracted: {},
  chained: {},
  accumulate: {},
  accumulate_indirect: {},
  gbuffer: {},
  irradiance: {},
  convergence: {},
  glints: {},
  chain_glints: {},
  connection_glints: {},
  fit_bokeh: {},
  bokeh: {},
  splat: {},
  // Photons take a rough surface as smooth, as connections do.
  photons: { ignores: 'ROUGH' },
  importance: {},
  bandwidth: {},
  spread: {},
  demodulate: { target: { format: LIGHT_FORMAT } },
  denoise: { target: { format: LIGHT_FORMAT } },
  defocus: { target: { format: LIGHT_FORMAT } },
  tone_map: { target: {} },
  upsample: { target: {} },
  upscale: { target: {} },
  glare: { target: { blend: { color: SCREEN, alpha: SCREEN } } },
  probe: {},
} satisfies Record<string, PassOptions>;

export type PassName = keyof typeof PASSES;
export type Passes = Partial<Record<PassName, Pass>>;

/** A pass's shader, for a scene with these features. */
export function shaderOf(name: PassName, features: readonly string[]): Shader {
  const { ignores }: PassOptions = PASSES[name];
  return linkPass(
    name,
    features.filter((feature) => feature !== ignores),
  );
}

export const computePass = (
  device: GPUDevice,
  shader: Shader,
  options: Omit<GPUProgrammableStage, 'module'> = {},
): Promise<Pass<GPUComputePipeline>> =>
  compile(device, shader, (module) =>
    device.createComputePipelineAsync({ label: shader.label, layout: 'auto', compute: { module, ...options } }),
  );

export class Pipelines {
  #device: GPUDevice;
  #fullscreen: GPUShaderModule;
  /** Passes are kept by their code too, so scenes share each pass that their features do not change. */
  #asked = new Map<string, Promise<Pass>>();
  #compiled = new Map<string, Pass>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#fullscreen = device.createShaderModule({ label: 'fullscreen', code: linkPass('fullscreen').code });
  }

  /** These passes, if all of them have been compiled for these features. */
  ready(names: PassName[], features: readonly string[]): Passes | undefined {
    const entries = names.map((name) => [name, this.#compiled.get(`${name} ${features}`)]);
    return entries.every(([, pass]) => pass) ? Object.fromEntries(entries) : undefined;
  }

  async compile(names: PassName[], features: readonly string[] = []): Promise<Passes> {
    const compiling = names.map(async (name) => {
      const key = `${name} ${features}`;
      this.#compiled.set(key, await this.#once(key, () => this.#create(name, shaderOf(name, features))));
    });
    await Promise.all(compiling);
    return this.ready(names, features) as Passes;
  }

  #once(key: string, make: () => Promise<Pass>): Promise<Pass> {
    const pass = this.#asked.get(key) ?? make();
    this.#asked.set(key, pass);
    return pass;
  }

  #create(name: PassName, shader: Shader): Promise<Pass> {
    const [device, { target }]: [GPUDevice, PassOptions] = [this.#device, PASSES[name]];
    const createRenderPipeline = (module: GPUShaderModule): Promise<GPURenderPipeline> =>
      device.createRenderPipelineAsync({
        label: name,
        layout: 'auto',
        vertex: { module: shader.code.includes('@vertex') ? module : this.#fullscreen },
        primitive: { topology: 'triangle-strip' },
        fragment: { module, targets: [{ format: pictureFormat(), ...target }] },
      });
    return this.#once(shader.code, () =>
      target ? compile(device, shader, createRenderPipeline) : computePass(device, shader),
    );
  }
}
