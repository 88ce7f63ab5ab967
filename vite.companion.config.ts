import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** Bundles the companion with its libraries, so that an installed copy needs only Node. */
export default defineConfig({
  publicDir: false,
  resolve: { alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) } },
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    rolldownOptions: {
      input: {
        fieldbeam: 'src/companion/main.ts',
        'quic-door': 'src/companion/relay/quic-door.deno.ts',
      },
      // Flat, because the companion finds `build/` and the QUIC door relative to any of its chunks.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
