import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import adapter from '@sveltejs/adapter-static';

/** A relay runs on the user's own computer, wherever the page itself is hosted. */
const RELAY_SOURCES = /** @type {const} */ ([
  'http://localhost:*',
  'http://127.0.0.1:*',
  'ws://localhost:*',
  'ws://127.0.0.1:*',
  'https://127.0.0.1:*',
]);

/** SvelteKit hashes its own script for the policy, but not the one in the template. */
const [, templateScript = ''] =
  /<script>(.*?)<\/script>/s.exec(readFileSync(new URL('src/app.html', import.meta.url), 'utf8')) ??
  [];
const templateHash = createHash('sha256')
  .update(templateScript.replaceAll('\r\n', '\n'))
  .digest('base64');

/** @type {import('@sveltejs/kit').Config} */
export default {
  compilerOptions: { runes: true },
  kit: {
    adapter: adapter({ fallback: '404.html' }),
    serviceWorker: {
      // The app registers it itself, to hold updates back until the user wants them.
      register: false,
      // Hosts do not serve `.nojekyll`, and one missing file would fail the whole offline copy.
      files: (name) => !name.startsWith('.'),
    },
    csp: {
      mode: 'hash',
      directives: {
        'default-src': ['self'],
        'script-src': ['self', `sha256-${templateHash}`],
        'style-src': ['self'],
        'style-src-attr': ['unsafe-inline'],
        'img-src': ['self', 'blob:', 'data:'],
        'connect-src': ['self', ...RELAY_SOURCES],
        'object-src': ['none'],
        'base-uri': ['none'],
        'form-action': ['none'],
      },
    },
  },
};
