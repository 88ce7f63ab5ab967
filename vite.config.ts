import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [
    sveltekit(),
    {
      // SvelteKit picks its router at build time. Picking it at run time lets one build serve as
      // the site and as the single file.
      name: 'router-at-run-time',
      apply: 'build',
      enforce: 'post',
      config: () => ({ define: { __SVELTEKIT_HASH_ROUTING__: 'globalThis.isSingleFile' } }),
    },
  ],
  worker: { format: 'es' },
  // Inlined fonts would need `data:` in the content security policy.
  build: { assetsInlineLimit: 0, rolldownOptions: { checks: { pluginTimings: false } } },
  test: {
    include: ['src/**/*.test.ts', 'scripts/**/*.test.ts'],
    setupFiles: ['tests/rigs/unit-setup.ts'],
    expect: { requireAssertions: true },
    testTimeout: 60_000,
    maxWorkers: '100%',
  },
});
