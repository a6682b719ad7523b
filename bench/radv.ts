// What AMD's Vulkan compiler, Mesa's RADV, makes of a shader for a Radeon RX 6600. It needs no GPU. naga turns the WGSL
// into SPIR-V, and radv.c hands that to the driver and prints its statistics.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { translate } from 'naga-wasm';

const FOLDER = 'node_modules/.cache/alhazen/radv';
const DRIVERS = ['radeon_icd.json', 'radeon_icd.x86_64.json'].map((name) => `/usr/share/vulkan/icd.d/${name}`);
const NEEDS = 'It needs Linux, with Debian’s gcc, libvulkan-dev and mesa-vulkan-drivers or their like.';

export interface Statistics {
  /** The most vector registers that are live at once, and the number that did not fit in the 256. */
  live: number;
  spilled: number;
  /** The bytes of arrays that it keeps in memory. */
  scratch: number;
  /** The waves that one SIMD unit can hold. With few, it idles while they wait. */
  waves: number;
  instructions: number;
}

/** A binding's VkDescriptorType. */
function descriptorType(space: string, type: string): number {
  if (space.includes('uniform')) return 6;
  if (space.includes('storage')) return 7;
  if (type.startsWith('sampler')) return 0;
  return type.includes('storage') ? 3 : 2;
}

const bindingsOf = (code: string): string =>
  [...code.matchAll(/@binding\((\d+)\)\s+var(<[^>]*>)? \w+: (\w+)/g)]
    .map(([, binding, space = '', type]) => `0:${binding}:${descriptorType(space, type)}`)
    .join() || 'none';

/** The SPIR-V file and the entry point's name, for one stage of a shader. */
function stageOf(code: string, stage: string): string[] {
  const entry = new RegExp(`@${stage}[^{]*?fn (\\w+)`).exec(code)?.[1];
  if (!entry) return [];
  const words = translate({ from: 'wgsl', to: 'spirv', source: code });
  writeFileSync(`${FOLDER}/${stage}.spv`, words);
  return [`${FOLDER}/${stage}.spv`, entry];
}

/** Returns the counter, or throws an error that says what is missing. `vertexCode` serves shaders with no vertex stage. */
export function openRadv(vertexCode: string): (code: string) => Statistics {
  const driver = DRIVERS.find(existsSync);
  if (!driver) throw new Error(`Mesa’s driver for Radeons is not installed. ${NEEDS}`);
  mkdirSync(FOLDER, { recursive: true });
  try {
    execFileSync('cc', ['bench/radv.c', '-o', `${FOLDER}/radv`, '-lvulkan'], { stdio: 'pipe' });
  } catch (cause) {
    throw new Error(`bench/radv.c did not compile. ${NEEDS}`, { cause });
  }
  const env = { ...process.env, VK_ICD_FILENAMES: driver, RADV_FORCE_FAMILY: 'navi23', MESA_SHADER_CACHE_DISABLE: '1' };
  return (code) => {
    const stages = code.includes('@compute')
      ? stageOf(code, 'compute')
      : [...stageOf(code, 'fragment'), ...stageOf(code.includes('@vertex') ? code : vertexCode, 'vertex')];
    const text = execFileSync(`${FOLDER}/radv`, [bindingsOf(code), ...stages], {
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const figure = (name: string): number => Number(new RegExp(`^${name}=(\\d+)`, 'mi').exec(text)?.[1]);
    return {
      live: figure('Pre-?Sched VGPRs'),
      spilled: figure('Spilled VGPRs'),
      scratch: figure('Scratch size') / 64,
      waves: figure('Subgroups per SIMD'),
      instructions: figure('Instructions'),
    };
  };
}
