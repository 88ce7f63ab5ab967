import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** Bundles the library with all that it needs and nothing of Node, so that a bundler can take it too. */
export default defineConfig({
  publicDir: false,
  resolve: { alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) } },
  plugins: [
    {
      name: 'library-types',
      generateBundle() {
        const source = readFileSync('src/library/types.d.ts');
        this.emitFile({ type: 'asset', fileName: 'index.d.ts', source });
      },
    },
  ],
  build: {
    target: 'es2023',
    outDir: 'dist/library',
    minify: false,
    lib: { entry: 'src/library/index.ts', formats: ['es'], fileName: 'index' },
  },
});
