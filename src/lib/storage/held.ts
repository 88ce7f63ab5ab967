// What this page or worker has last read or written of a person's work. A browser can clear the
// database while the app is open, and then these records are all that is left.
import type { IDBPDatabase } from 'idb';
import type { Keyed } from './collection';
import type { Placed } from './migrations';
import type { StoreName } from './stores';

/** Recordings are too large to hold, and settings are soon made again. */
const HELD: readonly StoreName[] = ['shots', 'surveys', 'backups', 'cues', 'zones'];

const held = new Map(HELD.map((store) => [store, new Map<string, Keyed>()]));

export function hold(store: StoreName, records: readonly Keyed[]): void {
  for (const record of records) held.get(store)?.set(record.id, record);
}

export function letGo(store: StoreName, which: { id: string } | { prefix: string }): void {
  const records = held.get(store);
  if ('id' in which) return void records?.delete(which.id);
  for (const id of records?.keys() ?? []) if (id.startsWith(which.prefix)) records?.delete(id);
}

export function heldRecords(): Placed[] {
  return [...held].flatMap(([store, records]) =>
    [...records.values()].map((record) => ({ store, record })),
  );
}

const timeOf = (record: Keyed & { updatedAt?: number }): number => record.updatedAt ?? 0;

/** Resolves with those that were missing, or that another worker had put back in an older state. */
export async function putBack(database: IDBPDatabase, records: Placed[]): Promise<Placed[]> {
  const transaction = database.transaction(HELD, 'readwrite', { durability: 'strict' });
  const putting = records.map(async ({ store, record }) => {
    const present: Keyed | undefined = await transaction.objectStore(store).get(record.id);
    if (present && timeOf(present) >= timeOf(record)) return [];
    await transaction.objectStore(store).put(record);
    return [{ store, record }];
  });
  return (await Promise.all([Promise.all(putting), transaction.done]))[0].flat();
}
