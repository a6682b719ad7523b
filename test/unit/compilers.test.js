// The browser tests use one shader compiler, Chromium's. This puts every shader through another.

import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import fourRoots from '../../bench/four-roots.wgsl?linked';
import photons from '../../bench/photons.wgsl?linked';
import rivals from '../../bench/rivals.wgsl?linked';
import { specularWgsl } from '../../src/library/wgsl.ts';
import { BOUNCE_BUILDS, BUILDS, builtAs, SHADERS } from '../../src/render/device/builds.ts';
import { portabilityFaults, withOverrides } from '../support/naga.js';

const shaders = [
  ...Object.entries({ ...SHADERS, photons, rivals, fourRoots }).map(([name, { code }]) => [name, withOverrides(code)]),
  ...Object.entries({ trace: BUILDS, backdrop: BUILDS, glints: BUILDS, bounce: BOUNCE_BUILDS }).flatMap(
    ([name, builds]) =>
      builds.map((build) => {
        const { code, constants } = builtAs(SHADERS[name], build);
        return [`${name} with [${build}]`, withOverrides(code, constants)];
      }),
  ),
  ['the published WGSL', specularWgsl],
];

test('every pass is among them', () => {
  expect(
    Object.keys(SHADERS)
      .map((name) => `${name}.wgsl`)
      .sort(),
  ).toEqual(readdirSync('shaders/passes').sort());
});

test.each(shaders)('%s translates to SPIR-V, HLSL and Metal, with no known fault', (_, code) => {
  expect(portabilityFaults(code)).toEqual([]);
});

// Last, because a panic may leave the translator in a bad state.
describe('the check finds', () => {
  const kernel = (body) => `@group(0) @binding(0) var<storage, read_write> cell: atomic<u32>;
    @compute @workgroup_size(1) fn main() { var next = 3u; loop { ${body} } }`;

  test('the silent fault, and accepts its cure', () => {
    const loop = (keyword) =>
      kernel(`${keyword} id = next; next = atomicLoad(&cell); continuing { break if id == 0u; }`);
    expect(portabilityFaults(loop('let'))).toEqual(['continuing reads the let "id"']);
    expect(portabilityFaults(loop('var'))).toEqual([]);
  });

  test('a compare-exchange loop', () => {
    const body = 'let attempt = atomicCompareExchangeWeak(&cell, next, 1u); continuing { break if attempt.exchanged; }';
    expect(portabilityFaults(kernel(body))).toEqual([
      'continuing reads the let "attempt"',
      'Safari 27.0 has no atomicCompareExchangeWeak',
      'hlsl reads a field of nothing',
      expect.stringMatching(/^msl: /),
    ]);
  });
});
