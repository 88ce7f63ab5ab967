import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

const folder = process.env.FIELDBEAM_CORPUS;
if (folder && !existsSync(folder)) throw new Error(`FIELDBEAM_CORPUS names no folder: ${folder}`);

/** Tests of real files skip when this is true. */
export const noCorpus = !folder;
export const NO_CORPUS = 'FIELDBEAM_CORPUS does not name the folder of real files';

export const corpusPath = (name: string) => path.resolve(folder ?? '', name);
export const corpusBytes = (name: string) => new Uint8Array(readFileSync(corpusPath(name)));
export const corpusText = (name: string) => readFileSync(corpusPath(name), 'utf8');

/** The entries of a folder's `expected.json`, or one placeholder so that the skip shows. */
export function corpusCases(subfolder: string) {
  if (noCorpus) return [[`${subfolder}/*`, {}]];
  return Object.entries(JSON.parse(corpusText(`${subfolder}/expected.json`)));
}
