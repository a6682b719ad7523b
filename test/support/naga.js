// naga is the translator of Firefox, which hands SPIR-V to Vulkan, HLSL to Direct3D and Metal to macOS.

import { translate } from 'naga-wasm';

/** naga's writers need each override as a constant. */
export const withOverrides = (code) => code.replace(/\boverride (?=\w+ =)/g, 'const ');

/** The start of the block that encloses an offset. */
function enclosing(code, offset) {
  for (let at = offset, depth = 0; ; at--) {
    depth += (code[at] === '}') - (code[at] === '{');
    if (depth < 0) return at;
  }
}

/**
 * naga's HLSL and Metal move `continuing` to the top of the loop, where a `let` of the body is either
 * unknown or worked out anew from variables that have since changed (gfx-rs/wgpu#4558).
 */
function letsReadInContinuing(code) {
  return [...code.matchAll(/\bcontinuing\s*\{([^}]*)\}/g)].flatMap(({ 1: block, index }) => {
    let body = code.slice(enclosing(code, index) + 1, index);
    while (/\{[^{}]*\}/.test(body)) body = body.replace(/\{[^{}]*\}/g, '');
    const names = [...body.matchAll(/\blet (\w+)/g)].map(([, name]) => name);
    return names.filter((name) => new RegExp(`(?<![.\\w])${name}\\b`).test(block));
  });
}

/** What would keep a shader from running, or from running right, in Firefox or Safari. */
export function portabilityFaults(source) {
  const code = source.replace(/\/\/.*/g, '');
  const faults = letsReadInContinuing(code).map((name) => `continuing reads the let "${name}"`);
  if (code.includes('atomicCompareExchangeWeak')) faults.push('Safari 27.0 has no atomicCompareExchangeWeak');
  for (const to of ['spirv', 'hlsl', 'msl']) {
    try {
      const output = translate({
        from: 'wgsl',
        to,
        source: code,
        options: to === 'msl' ? { langVersion: [2, 4] } : {},
      });
      if (to !== 'spirv' && /[(!]\s*\.[a-z]/.test(output)) faults.push(`${to} reads a field of nothing`);
    } catch (error) {
      faults.push(`${to}: ${error.formatted ?? error.message}`);
    }
  }
  return faults;
}
