// The kinds of work that are stored, by the page where each is made.
import { idsFrom } from '$lib/storage/collection';
import { database, type StoreName } from '$lib/storage/database';
import { committed } from '$lib/storage/trouble';

export interface Work {
  path: string;
  /** As in "Your … are only in this browser". */
  name: string;
  stores: StoreName[];
  /** The page's path and then the name of a file that holds one piece of this work whole. */
  exports: RegExp;
  /** How many such files it takes. */
  pieces(): Promise<number>;
}

export async function countOf(store: StoreName, prefix = ''): Promise<number> {
  const transaction = (await database()).transaction(store);
  return committed(transaction.store.count(idsFrom(prefix)), transaction);
}

/** The store also has the cues' files, the timeline and its music. */
export const countCues = (): Promise<number> => countOf('cues', 'cue/');

export const WORK: readonly Work[] = [
  {
    path: '/survey/',
    name: 'shots and surveys',
    stores: ['shots', 'surveys'],
    exports: /\.fieldbeam\.txt$/,
    pieces: async () => (await countOf('surveys')) || Math.min(1, await countOf('shots')),
  },
  {
    path: '/show/',
    name: 'cues',
    stores: ['cues'],
    exports: /\.fbshow$/,
    pieces: async () => Math.min(1, await countCues()),
  },
  {
    path: '/devices/',
    name: 'backups and recordings',
    stores: ['backups', 'recordings'],
    exports: /-(backup|readings|batch)-[\d-]+\.(json|csv)$|^\/devices\/hpi-3d\/.*\.csv$/,
    pieces: async () => (await countOf('backups')) + (await countOf('recordings')),
  },
];
