import type { IDBPObjectStore } from 'idb';
import { database, type StoreName } from './database';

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

type Writing = IDBPObjectStore<unknown, [StoreName], StoreName, 'readwrite'>;

const channelOf = (name: StoreName): BroadcastChannel => new BroadcastChannel(`fieldbeam/${name}`);

export function announceChange(name: StoreName): void {
  const channel = channelOf(name);
  channel.postMessage(null);
  channel.close();
}

export function idsFrom(prefix: string): IDBKeyRange {
  return IDBKeyRange.bound(prefix, `${prefix}\uffff`);
}

/** Puts a full disk into words. */
export function explained(cause: unknown): unknown {
  if (!(cause instanceof DOMException && cause.name === 'QuotaExceededError')) return cause;
  return new Error('Storage is full. Free some disk space, or empty the trash under "Your data".', {
    cause,
  });
}

/** Tells of changes from any tab or worker. Returns the way to stop listening. */
export function watchStores(names: readonly StoreName[], onChange: () => void): () => void {
  const channels = names.map(channelOf);
  for (const channel of channels) channel.onmessage = () => onChange();
  return () => channels.forEach((channel) => channel.close());
}

async function write<R>(name: StoreName, work: (store: Writing) => Promise<R>): Promise<R> {
  // The default durability reports success before the disk has the data.
  const transaction = (await database()).transaction(name, 'readwrite', { durability: 'strict' });
  try {
    const [result] = await Promise.all([work(transaction.store), transaction.done]);
    announceChange(name);
    return result;
  } catch (cause) {
    throw explained(cause);
  }
}

/** One store, with the type of its records. Each field declares its own. */
export function collection<T extends Keyed>(name: StoreName): Collection<T> {
  const stamped = (record: T): Stored<T> => ({ ...record, updatedAt: Date.now() });
  return {
    get: async (id) => (await database()).get(name, id),
    all: async (prefix = '') => (await database()).getAll(name, idsFrom(prefix)),
    put: (record) => write(name, async (store) => void (await store.put(stamped(record)))),
    addIfNew: (record) =>
      write(name, async (store) => {
        const isNew = (await store.getKey(record.id)) === undefined;
        if (isNew) await store.add(stamped(record));
        return isNew;
      }),
    update: (id, change) =>
      write(name, async (store) => {
        const record = change(await store.get(id));
        await store.put(stamped(record));
        return record;
      }),
    delete: (id) => write(name, (store) => store.delete(id)),
    watch: (onChange) => watchStores([name], onChange),
  };
}
