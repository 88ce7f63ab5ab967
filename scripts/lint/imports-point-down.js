import path from 'node:path';
import { circleThrough, graphOf, targetOf } from './folder-circles.js';

const FIELDS = ['show', 'survey', 'ranging', 'timing'];
const GROUND = ['bytes', 'text', 'maths', 'columns'];
const RANK = { ground: -1, floor: 0, field: 1, catalogue: 2, app: 3 };

/** From the bottom up. A folder that is not named here is work. */
const STOREYS = ['model', 'work', 'entries', 'views'];
/** @type {Record<string, string | undefined>} */
const STOREY_OF_FOLDER = {
  model: 'model',
  picture: 'model',
  pass: 'model',
  clock: 'model',
  inspect: 'entries',
  worker: 'entries',
  views: 'views',
};

/**
 * @param {string} file a path in a field
 * @returns {number}
 */
function storeyOf(file) {
  const [, , folder, ...inside] = file.replace('devices/', '').split('/');
  return STOREYS.indexOf((inside.length > 0 && STOREY_OF_FOLDER[folder]) || 'work');
}

/**
 * @param {string} file a path below `src/`, with forward slashes
 * @returns {{ rank: number, name: string }}
 */
function layerOf(file) {
  const [top, folder = '', inner] = file.split('/');
  if (top !== 'lib' || folder === 'app') return { rank: RANK.app, name: 'the app' };
  if (folder.startsWith('catalogue')) return { rank: RANK.catalogue, name: 'the catalogue' };
  if (folder === 'devices') return { rank: RANK.field, name: `the field devices/${inner}` };
  if (FIELDS.includes(folder)) return { rank: RANK.field, name: `the field ${folder}` };
  if (GROUND.includes(folder)) return { rank: RANK.ground, name: 'the ground' };
  return { rank: RANK.floor, name: 'the floor' };
}

/**
 * @param {string} importer a path below `src/`
 * @param {string} specifier what it imports
 * @returns {string | undefined} why the import is not allowed
 */
export function importProblem(importer, specifier) {
  const target = targetOf(importer, specifier);
  const from = layerOf(importer);
  const isPlain = from.rank === RANK.field && !importer.includes('/views/');
  if (isPlain && /\.svelte$|\/views\/|^svelte|^\$app\//.test(target)) {
    return 'Outside views/, a field is plain TypeScript, so that workers and the companion can run it.';
  }
  if (target === specifier) return undefined;
  const to = layerOf(target);
  const sideways = to.rank === RANK.field && from.rank === RANK.field && to.name !== from.name;
  if (to.rank > from.rank || sideways) {
    return `Imports point down: ${from.name} may not import ${to.name}.`;
  }
  if (from.rank === RANK.field && to.name === from.name && storeyOf(target) > storeyOf(importer)) {
    return `Imports point down: a field's ${STOREYS[storeyOf(importer)]} may not import its ${STOREYS[storeyOf(target)]}.`;
  }
  return undefined;
}

/** An editor keeps ESLint running, so the disk is read again after a while. */
const GRAPH_LIFE_MS = 30_000;
/** @type {{ graph: import('./folder-circles.js').Graph, readAt: number } | undefined} */
let known;

/**
 * @param {string} src the source folder
 * @param {string} importer a path below it
 * @param {string} specifier what that imports
 * @returns {string | undefined}
 */
function circleProblem(src, importer, specifier) {
  const target = targetOf(importer, specifier);
  if (target === specifier) return undefined;
  if (!known || Date.now() - known.readAt > GRAPH_LIFE_MS)
    known = { graph: graphOf(src), readAt: Date.now() };
  const [from, to] = [importer, target].map((file) => path.posix.dirname(file));
  const circle = circleThrough(known.graph, from, to);
  return circle && `Folders may not import each other in a circle: ${circle.join(' → ')}.`;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importsPointDown = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const src = path.join(context.cwd, 'src');
    const importer = path.relative(src, context.filename).replaceAll(path.sep, '/');
    /** @param {{ source?: import('estree').Node | null }} node */
    const check = ({ source }) => {
      if (source?.type !== 'Literal') return;
      const specifier = String(source.value);
      const message = importProblem(importer, specifier) ?? circleProblem(src, importer, specifier);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
