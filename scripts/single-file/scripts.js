// Joins the site's built modules into classic scripts: one for the page, and one for each worker.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';

const EMBEDDED_WORKER = fileURLToPath(new URL('embedded-worker.js', import.meta.url));
const PAGE_ENTRY = '\0page';

/**
 * Lazy chunks come along, and still run only when they are imported.
 * @param {import('rolldown').InputOptions} options
 * @returns {Promise<string>}
 */
async function joined(options) {
  const bundle = await rolldown({
    ...options,
    tsconfig: false,
    treeshake: false,
    checks: { pluginTimings: false },
    transform: { ...options.transform, define: { 'import.meta': '{ url: "file:///app/" }' } },
    onLog(level, log) {
      if (log.code === 'UNRESOLVED_IMPORT') throw new Error(log.message);
    },
  });
  // The modules are minified already. This only takes the white space out again.
  const minify = { compress: false, mangle: false };
  const { output } = await bundle.generate({ format: 'iife', codeSplitting: false, minify });
  await bundle.close();
  return `'use strict';${output[0].code}`;
}

/**
 * @param {string} modules the folder of the site's hashed files
 * @returns {Promise<[name: string, code: string][]>}
 */
export function workerScripts(modules) {
  const folder = path.resolve(modules, 'workers');
  const names = readdirSync(folder).filter((name) => name.endsWith('.js'));
  return Promise.all(
    names.map(async (name) => {
      const code = await joined({ input: path.join(folder, name) });
      if (/new Worker\(/.test(code))
        throw new Error(`${name} starts a worker. In the single file only the page can.`);
      return /** @type {[string, string]} */ ([name, code]);
    }),
  );
}

/**
 * Starts the app as the site's first page does, but with the route after the `#`.
 * @param {string} site
 * @returns {Promise<string>}
 */
export async function pageScript(site) {
  const firstPage = readFileSync(path.join(site, 'index.html'), 'utf8');
  const [payload] = /__sveltekit_\w+/.exec(firstPage) ?? [];
  const [kit, app] = [...firstPage.matchAll(/import\("(.*?)"\)/g)].map(([, file]) =>
    JSON.stringify(path.resolve(site, file)),
  );
  if (!payload || !app) throw new Error('index.html does not start the app in the known way.');
  const entry = `
    globalThis.isSingleFile = true;
    globalThis.${payload} = { base: '' };
    // The path is the file's own, and must get no closing slash.
    const inFile = (load) => async () => {
      const node = await load();
      return { ...node, universal: { ...node.universal, trailingSlash: 'ignore' } };
    };
    Promise.all([import(${kit}), import(${app})]).then(([kit, app]) =>
      kit.start({ ...app, nodes: app.nodes.map(inFile), hash: true }, document.getElementById('app')),
    );`;
  return joined({
    input: PAGE_ENTRY,
    transform: { inject: { Worker: [EMBEDDED_WORKER, 'EmbeddedWorker'] } },
    plugins: [
      {
        name: 'page',
        resolveId: { filter: { id: /^\0page$/ }, handler: () => PAGE_ENTRY },
        load: { filter: { id: /^\0page$/ }, handler: () => entry },
        // These lists name what to preload for a lazy chunk, and all of that is here.
        transform: {
          filter: { code: '__vite__mapDeps(' },
          handler: (code) => code.replace(/__vite__mapDeps\(\[[\d,]*\]\)/g, '[]'),
        },
      },
    ],
  });
}
