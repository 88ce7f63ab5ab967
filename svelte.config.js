import adapter from '@sveltejs/adapter-static';

/** A relay runs on the user's own computer, wherever the page itself is hosted. */
const RELAY_SOURCES = /** @type {const} */ ([
  'http://localhost:*',
  'http://127.0.0.1:*',
  'ws://localhost:*',
  'ws://127.0.0.1:*',
  'https://127.0.0.1:*',
]);

/** @type {import('@sveltejs/kit').Config} */
export default {
  compilerOptions: { runes: true },
  kit: {
    adapter: adapter({ fallback: '404.html' }),
    // The app registers it itself, to hold updates back until the user wants them.
    serviceWorker: { register: false },
    csp: {
      mode: 'hash',
      directives: {
        'default-src': ['self'],
        'script-src': ['self'],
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
