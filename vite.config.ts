import { defineConfig } from 'vite';
import { wgslLayouts } from './scripts/wgsl-plugin.ts';

const page = defineConfig({
  // Relative, so that the page works under any path.
  base: './',
  plugins: [wgslLayouts()],
  server: { host: '127.0.0.1' },
  build: { outDir: 'dist/page', modulePreload: { polyfill: false }, license: { fileName: 'licenses.md' } },
});

const library = defineConfig({
  publicDir: false,
  build: {
    outDir: 'dist/library',
    minify: false,
    lib: { entry: ['index', 'paper', 'wgsl'].map((name) => `src/library/${name}.ts`), formats: ['es'] },
  },
});

const command = defineConfig({
  publicDir: false,
  build: { outDir: 'dist/command', ssr: 'src/command/alhazen.ts' },
});

export default defineConfig(({ mode }) => ({ library, command })[mode] ?? page);
