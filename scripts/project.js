// Installs and builds what is missing. Runs before any dependency exists, so it uses only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const BUILD_INPUTS = [
  'src',
  'static',
  'docs',
  'scripts/single-file',
  'package-lock.json',
  'svelte.config.js',
  'vite.config.ts',
  'vite.companion.config.ts',
  'vite.library.config.ts',
];

/**
 * Runs a Node script, and ends this process if it fails.
 * @param {string[]} args
 */
export function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * The script behind a package's command. Going round `node_modules/.bin` needs no shell on Windows.
 * @param {string} packageName
 * @param {string} [command]
 * @returns {string}
 */
export function commandOf(packageName, command = packageName) {
  const folder = path.join('node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return path.join(folder, typeof bin === 'string' ? bin : bin[command]);
}

/**
 * @param {string} file a file or a folder
 * @returns {number} when anything in it last changed, or 0 if it is missing
 */
function changedAt(file) {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  const inside = readdirSync(file).map((name) => changedAt(path.join(file, name)));
  return Math.max(stats.mtimeMs, ...inside);
}

/** @returns {boolean} whether every direct dependency is there in its locked version */
function isInstalled() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  return Object.keys(packages[''].devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    const locked = packages[`node_modules/${name}`].version;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === locked;
  });
}

export function install() {
  if (isInstalled()) return;
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this through npm: `npm start`, `npm test` or `npm run build`.');
  console.log('Installing dependencies…');
  runNode(npm, 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}

export function build() {
  runNode(commandOf('@sveltejs/kit', 'svelte-kit'), 'sync');
  console.log('Building the app, the companion, the library and the single file…');
  runNode(commandOf('vite'), 'build', '--logLevel', 'warn');
  runNode(commandOf('vite'), 'build', '--logLevel', 'warn', '-c', 'vite.companion.config.ts');
  runNode(commandOf('vite'), 'build', '--logLevel', 'warn', '-c', 'vite.library.config.ts');
  runNode('scripts/single-file/main.js');
}

export function buildIfStale() {
  const builtAt = Math.min(changedAt('build/index.html'), changedAt('dist/fieldbeam.html'));
  if (BUILD_INPUTS.some((input) => changedAt(input) > builtAt)) build();
}
