import { GpuFault } from './device.ts';
import { withTestsAtTheEnd } from './loops.ts';
import { originOf, type Shader } from './shader.ts';

export async function compile(device: GPUDevice, shader: Shader): Promise<GPUShaderModule> {
  const { label } = shader;
  const code = device.adapterInfo?.architecture === 'swiftshader' ? withTestsAtTheEnd(shader.code) : shader.code;
  // The messages below say more than the validation error that comes with them.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ label, code });
  const [{ messages }] = await Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  const error = messages.find(({ type }) => type === 'error');
  if (!error) return module;
  throw new GpuFault(`The ${label} shader did not compile, at ${originOf(shader, error.lineNum)}: ${error.message}`);
}
