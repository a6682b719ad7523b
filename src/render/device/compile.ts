import type { Pass } from './commands.ts';
import { GpuFault } from './device.ts';
import { withTestsAtTheEnd } from './loops.ts';
import type { Shader } from './shader.ts';

/** Compiles a shader and makes its pipeline, with no wait between the two. An error names the source file and line. */
export async function compile<Pipeline>(
  device: GPUDevice,
  shader: Shader,
  create: (module: GPUShaderModule) => Promise<Pipeline>,
): Promise<Pass<Pipeline>> {
  const { label, bindings } = shader;
  const code = device.adapterInfo?.architecture === 'swiftshader' ? withTestsAtTheEnd(shader.code) : shader.code;
  // The messages below say more than the validation error that comes with them.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ label, code });
  const checks = Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  const making = create(module);
  const [[{ messages }]] = await Promise.all([checks, making.catch(() => undefined)]);
  const error = messages.find(({ type }) => type === 'error');
  if (!error) return { pipeline: await making, bindings };
  throw new GpuFault(`The ${label} shader did not compile, at ${shader.originOf(error.lineNum)}: ${error.message}`);
}
