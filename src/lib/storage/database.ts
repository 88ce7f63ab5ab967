import { openDB, type IDBPDatabase } from 'idb';
import { MIGRATIONS } from './migrations';

export { STORES, type StoreName } from './stores';

let opening: Promise<IDBPDatabase> | undefined;

export function database(): Promise<IDBPDatabase> {
  opening ??= open().catch(refuse);
  return opening;
}

async function open(): Promise<IDBPDatabase> {
  return openDB('fieldbeam', MIGRATIONS.length, {
    async upgrade(opened, from, _, transaction) {
      try {
        for (const migrate of MIGRATIONS.slice(from)) await migrate(opened, transaction);
      } catch {
        // The old version stays as it was, and opening fails.
        transaction.done.catch(() => {});
        if (!transaction.error) transaction.abort();
      }
    },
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
