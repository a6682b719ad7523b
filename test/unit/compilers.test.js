// The browser tests use one shader compiler, Chromium's. This puts every shader through another.

import { describe, expect, test } from 'vitest';
import { specularWgsl } from '../../src/library/wgsl.ts';
import { linkPass, SOURCES } from '../../src/render/device/shader.ts';
import { FEATURES } from '../../src/render/world/features.ts';
import { benchShaders } from '../support/compute.js';
import { portabilityFaults, withOverrides } from '../support/naga.js';
import { seeded } from '../support/random.js';

const random = seeded(70);
const ALL = Object.keys(FEATURES);
const some = () => ALL.filter(() => random.unit() < 0.5);
/** None, each alone, all, and a few at random. */
const featureSets = [[], ...ALL.map((name) => [name]), ALL, some(), some(), some(), some()];
const passes = Object.keys(SOURCES).flatMap((file) => /^passes\/(\w+)/.exec(file)?.[1] ?? []);
const names = new Map([
  ...passes.flatMap((pass) => featureSets.map((set) => [linkPass(pass, set).code, `${pass} with [${set}]`]).reverse()),
  ...benchShaders.map(({ label, code }) => [withOverrides(code), label]),
  [specularWgsl, 'the published WGSL'],
]);
const shaders = [...names].map(([code, name]) => [name, code]);

test('there are passes and kernels to translate', () => {
  expect([passes.includes('paths'), benchShaders.length > 2]).toEqual([true, true]);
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
