import type { IDBPObjectStore } from 'idb';
import { announceChange, watchStores } from './changes';
import { withDatabase, type StoreName } from './database';
import { hold, letGo } from './held';
import type { Placed } from './migrations';
import { committed } from './trouble';

export { watchStores };

/** Settings under this prefix hold only for this browser, and stay out of the archive. */
export const LOCAL = 'local/';

export interface Keyed {
  id: string;
}

/** Storage stamps each record with the time of its last write, in milliseconds since 1970. */
export type Stored<T> = T & { updatedAt: number };

export interface Collection<T extends Keyed> {
  get(id: string): Promise<Stored<T> | undefined>;
  /** In the order of their ids; with `prefix`, only those whose id begins with it. */
  all(prefix?: string): Promise<Stored<T>[]>;
  /** Resolves once the record is on disk. */
  put(record: T): Promise<void>;
  /** Leaves a record with the same id as it is. Resolves with whether this one was stored. */
  addIfNew(record: T): Promise<boolean>;
  /** Reads, changes and writes in one transaction, so that two tabs cannot undo each other. */
  update(id: string, change: (stored: Stored<T> | undefined) => T): Promise<T>;
  /** For good. What a user deletes goes through `discard`, so that it can be undone. */
  delete(id: string): Promise<void>;
  /** Tells of changes from any tab or worker. Returns the way to stop listening. */
  watch(onChange: () => void): () => void;
}

type Reading = IDBPObjectStore<unknown, [StoreName], StoreName>;
type Writing = IDBPObjectStore<unknown, [StoreName], StoreName, 'readwrite'>;

export function idsFrom(prefix: string): IDBKeyRange {
  return IDBKeyRange.bound(prefix, `${prefix}\uffff`);
}

/**
 * One store, with the type of its records. Each field declares its own.
 * @param isBulky its records are whole files, of which no copy is held in memory
 */
export function collection<T extends Keyed>(
  name: StoreName,
  { isBulky = false } = {},
): Collection<T> {
  function held(records: Stored<T>[]): Stored<T>[] {
    if (!isBulky) hold(name, records);
    return records;
  }

  function read<R>(work: (store: Reading) => Promise<R>): Promise<R> {
    return withDatabase((opened) => {
      const transaction = opened.transaction(name);
      return committed(work(transaction.store), transaction);
    });
  }

  /** `work` puts its record through `stamped`, so that it is known even if it does not fit. */
  async function write<R>(
    work: (store: Writing, stamped: (record: T) => Stored<T>) => Promise<R>,
  ): Promise<R> {
    let written: Placed<Stored<T>>[] = [];
    function stamped(record: T): Stored<T> {
      const stored = { ...record, updatedAt: Date.now() };
      if (!record.id.startsWith(LOCAL)) written.push({ store: name, record: stored });
      return stored;
    }
    const result = await withDatabase((opened) => {
      written = [];
      // The default durability reports success before the disk has the data.
      const transaction = opened.transaction(name, 'readwrite', { durability: 'strict' });
      return committed(work(transaction.store, stamped), transaction, written);
    });
    held(written.map(({ record }) => record));
    announceChange(name);
    return result;
  }

  return {
    async get(id) {
      const record: Stored<T> | undefined = await read((store) => store.get(id));
      letGo(name, { id });
      return held(record ? [record] : []).at(0);
    },
    async all(prefix = '') {
      const records: Stored<T>[] = await read((store) => store.getAll(idsFrom(prefix)));
      letGo(name, { prefix });
      return held(records);
    },
    put: (record) => write(async (store, stamped) => void (await store.put(stamped(record)))),
    addIfNew: (record) =>
      write(async (store, stamped) => {
        const isNew = (await store.getKey(record.id)) === undefined;
        if (isNew) await store.add(stamped(record));
        return isNew;
      }),
    update: (id, change) =>
      write(async (store, stamped) => {
        const record = change(await store.get(id));
        await store.put(stamped(record));
        return record;
      }),
    delete: (id) => write((store) => store.delete(id)).then(() => letGo(name, { id })),
    watch: (onChange) => watchStores([name], onChange),
  };
}
