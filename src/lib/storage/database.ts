import { openDB, type IDBPDatabase } from 'idb';
import { announceChange } from './changes';
import { heldRecords, putBack } from './held';
import { MIGRATIONS } from './migrations';
import { STORES } from './stores';
import { reportTrouble } from './trouble';

export { STORES, type StoreName } from './stores';

/** A browser that is clearing a site's data refuses to open the database until it has finished. */
const REOPENING_MS = [50, 250, 1000];

let opening: Promise<IDBPDatabase> | undefined;

export function database(): Promise<IDBPDatabase> {
  opening ??= open().catch(refuse);
  return opening;
}

async function open(onCreated?: () => void): Promise<IDBPDatabase> {
  const opened = await openDB('fieldbeam', MIGRATIONS.length, {
    async upgrade(upgraded, from, _, transaction) {
      if (from === 0) onCreated?.();
      try {
        for (const migrate of MIGRATIONS.slice(from)) await migrate(upgraded, transaction);
      } catch {
        // The old version stays as it was, and opening fails.
        transaction.done.catch(() => {});
        if (!transaction.error) transaction.abort();
      }
    },
    // A newer release in another tab must be able to migrate. With no version, it is a deletion.
    blocking(_, wanted) {
      opened.close();
      if (wanted === null) recover();
      else opening = undefined;
    },
    terminated: recover,
  });
  return opened;
}

/** The database was taken away. Whoever reads next waits until what was in memory is back in it. */
function recover(): void {
  opening = reopen().catch(refuse);
  opening.then(() => STORES.forEach(announceChange)).catch(() => {});
}

async function reopen(): Promise<IDBPDatabase> {
  const records = heldRecords();
  let isNew = false;
  let failure: unknown;
  for (const waitMs of REOPENING_MS) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    const opened = await open(() => (isNew = true)).catch(
      (cause: unknown) => void (failure = cause),
    );
    if (!opened) continue;
    const missing = await putBack(opened, records).catch(() => records);
    if (isNew || missing.length > 0) reportTrouble({ kind: 'cleared', records: missing });
    return opened;
  }
  reportTrouble({ kind: 'cleared', records });
  throw failure;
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
