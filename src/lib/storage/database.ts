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

/** A browser aborts the transactions of a database that it clears, and only then says why. */
const CLOSING_MS = 250;

/** Runs one transaction. If the database is taken away under it, it runs again on the new one. */
export async function withDatabase<R>(work: (opened: IDBPDatabase) => Promise<R>): Promise<R> {
  const used = database();
  const opened = await used;
  try {
    return await work(opened);
  } catch (cause) {
    if (!(cause instanceof DOMException)) throw cause;
    if (opening === used) await new Promise((resolve) => setTimeout(resolve, CLOSING_MS));
    if (opening === used) throw cause;
    return work(await database());
  }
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
