import { defineConfig } from 'vitest/config';
import { shaderLayout } from './scripts/shader-layout.ts';
import { threeShaders } from './scripts/three-shaders.ts';

const MINUTE = 60_000;
const project = (name: string): { extends: true; test: object } => ({
  extends: true,
  test: { name, include: [`test/${name}/*.test.js`] },
});

export default defineConfig({
  plugins: [shaderLayout(), threeShaders()],
  test: {
    // The limits only end a hang: a software adapter on a busy machine is slow.
    testTimeout: 3 * MINUTE,
    hookTimeout: 5 * MINUTE,
    // The software adapter draws on every core, but compiles on one.
    maxWorkers: 2,
    projects: ['unit', 'browser', 'slow', 'firefox', 'package'].map(project),
  },
});
