import { GpuFault } from './device.ts';
import type { Shader } from './layout.ts';
import { withTestsAtTheEnd } from './loops.ts';

/** The source file and line that a line of linked code came from. */
export function originOf({ parts }: Shader, line: number): string {
  let rest = line - 1;
  for (const [file, first, code] of parts) {
    const count = code.split('\n').length;
    if (rest >= 0 && rest < count) return `${file}:${first + rest}`;
    rest -= count;
  }
  return 'an unknown line';
}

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
