// Packs the built site into one HTML file. Nothing is compiled again, so it is the same code.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pageScript, workerScripts } from './scripts.js';

const SITE = 'build';
const MODULES = path.join(SITE, '_app/immutable');
const ASSETS = path.join(MODULES, 'assets');

/**
 * @param {string} file
 * @param {string} type
 */
const dataUrl = (file, type) => `data:${type};base64,${readFileSync(file, 'base64')}`;

/** @param {string} text */
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** @type {Record<string, string>} */
const TYPES = { woff2: 'font/woff2', webp: 'image/webp' };

/** Every style sheet with its fonts and pictures, those of the shell first. */
function styles() {
  const names = readdirSync(ASSETS).sort();
  const other = names.find((name) => !/\.(css|woff2|webp)$/.test(name));
  if (other) throw new Error(`The single file has no way to carry ${other}.`);
  const shell = readFileSync(path.join(SITE, '404.html'), 'utf8');
  const sheets = names.filter((name) => name.endsWith('.css'));
  return sheets
    .sort((a, b) => Number(shell.includes(b)) - Number(shell.includes(a)))
    .map((name) => readFileSync(path.join(ASSETS, name), 'utf8'))
    .join('')
    .replace(
      /url\(\.\/([^)]+\.(woff2|webp))\)/g,
      (_, name, ending) => `url(${dataUrl(path.join(ASSETS, name), TYPES[ending])})`,
    );
}

/**
 * Takes out what the HTML parser would act on or change. It occurs only in strings and patterns.
 * @param {string} code
 */
const inScript = (code) =>
  code.replace(
    /<(?=\/script)|(?<!\(\?)<(?=!--)|[\0\r]/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const [page, workers] = await Promise.all([pageScript(SITE), workerScripts(MODULES)]);
const [script, style] = [inScript(page), styles()];
const policy = [
  "default-src 'none'",
  `script-src ${hashOf(script)}`,
  'worker-src blob:',
  `style-src ${hashOf(style)}`,
  "style-src-attr 'unsafe-inline'",
  'img-src blob: data:',
  'font-src data:',
  "base-uri 'none'",
  "form-action 'none'",
];
const workerElements = workers.map(
  ([name, code]) =>
    `<script type="application/json" id="${name}">${inScript(JSON.stringify(code))}</script>`,
);

const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="${policy.join('; ')}">
<title>Fieldbeam</title>
<link rel="icon" href="${dataUrl(path.join(SITE, 'icon.svg'), 'image/svg+xml')}">
<style>${style}</style>
</head>
<body>
<noscript>Fieldbeam runs in the browser. Open this file in one, with JavaScript turned on.</noscript>
<div id="app"></div>
${workerElements.join('\n')}
<script>${script}</script>
</body>
</html>
`;
for (const folder of [SITE, 'dist']) writeFileSync(path.join(folder, 'fieldbeam.html'), html);
