import path from 'node:path';

const FIELDS = ['show', 'survey', 'ranging', 'timing'];
const RANK = { floor: 0, field: 1, catalogue: 2, app: 3 };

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
  return { rank: RANK.floor, name: 'the floor' };
}

/**
 * @param {string} importer a path below `src/`
 * @param {string} specifier what it imports
 * @returns {string | undefined} why the import is not allowed
 */
export function importProblem(importer, specifier) {
  const target = specifier.startsWith('.')
    ? path.posix.join(path.posix.dirname(importer), specifier)
    : specifier.replace(/^\$lib\//, 'lib/');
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
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importsPointDown = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const importer = path
      .relative(path.join(context.cwd, 'src'), context.filename)
      .replaceAll(path.sep, '/');
    /** @param {{ source?: import('estree').Node | null }} node */
    const check = ({ source }) => {
      if (source?.type !== 'Literal') return;
      const message = importProblem(importer, String(source.value));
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
