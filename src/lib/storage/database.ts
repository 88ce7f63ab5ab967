import { openDB, type IDBPDatabase } from 'idb';

export const STORES = [
  'shots',
  'surveys',
  'backups',
  'recordings',
  'recordingChunks',
  'cues',
  'settings',
  'trash',
] as const;

export type StoreName = (typeof STORES)[number];

/**
 * Step `n` takes the database from version `n` to `n + 1`. What users stored must open in every
 * later release, so a released step never changes: add one.
 */
const MIGRATIONS: ((database: IDBPDatabase) => void)[] = [
  (database) => STORES.forEach((name) => database.createObjectStore(name, { keyPath: 'id' })),
];

let opening: Promise<IDBPDatabase> | undefined;

export function database(): Promise<IDBPDatabase> {
  opening ??= open().catch(refuse);
  return opening;
}

async function open(): Promise<IDBPDatabase> {
  return openDB('fieldbeam', MIGRATIONS.length, {
    upgrade: (opened, from) => MIGRATIONS.slice(from).forEach((migrate) => migrate(opened)),
    // A newer release in another tab must be able to migrate.
    blocking: () => void closeDatabase(),
    terminated: () => (opening = undefined),
  });
}

function refuse(cause: unknown): never {
  opening = undefined;
  const isNewer = cause instanceof DOMException && cause.name === 'VersionError';
  throw new Error(
    isNewer
      ? 'A newer Fieldbeam has stored data here. Reload the page to use it.'
      : 'The browser refuses to store data. Allow site data for this page, and leave private mode.',
    { cause },
  );
}

export async function closeDatabase(): Promise<void> {
  const closing = opening;
  opening = undefined;
  (await closing)?.close();
}
