// Which folders import which, read from the disk: a circle cannot be seen in any one file.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const IMPORT = /(?:\bfrom|\bimport)\s*\(?\s*'((?:\.|\$lib\/)[^']*)'/g;

/** @typedef {Map<string, Set<string>>} Graph each folder below `src/`, and those that it imports */

/**
 * @param {string} importer a path below `src/`, with forward slashes
 * @param {string} specifier what it imports
 * @returns {string} a path below `src/`, or the specifier itself for a package
 */
export function targetOf(importer, specifier) {
  return specifier.startsWith('.')
    ? path.posix.join(path.posix.dirname(importer), specifier)
    : specifier.replace(/^\$lib\//, 'lib/');
}

/**
 * @param {string} src the source folder
 * @returns {Graph}
 */
export function graphOf(src) {
  /** @type {Graph} */
  const graph = new Map();
  for (const entry of readdirSync(src, { recursive: true, encoding: 'utf8' })) {
    const file = entry.replaceAll(path.sep, '/');
    if (!/(?<!\.test)\.(ts|svelte)$/.test(file)) continue;
    const folder = path.posix.dirname(file);
    const imported = graph.get(folder) ?? new Set();
    graph.set(folder, imported);
    for (const [, specifier] of readFileSync(path.join(src, file), 'utf8').matchAll(IMPORT))
      imported.add(path.posix.dirname(targetOf(file, specifier)));
  }
  return graph;
}

/**
 * @param {Graph} graph
 * @param {string} from a folder
 * @param {string} to another that it imports
 * @returns {string[] | undefined} the shortest circle that this import is part of
 */
export function circleThrough(graph, from, to) {
  if (from === to) return undefined;
  const ways = new Map([[to, [from, to]]]);
  for (const [folder, way] of ways) {
    if (folder === from) return way;
    for (const next of graph.get(folder) ?? []) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}
