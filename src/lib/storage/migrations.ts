// What users stored must open in every later release, so a released step never changes: add one.
import type { IDBPDatabase, IDBPTransaction } from 'idb';
import type { Keyed } from './collection';
import { lastUsedRecord, PROJECTOR_PREFIX, zoneRecord } from './projector-records';
import type { StoreName } from './stores';

export interface Placed<R extends Keyed = Keyed> {
  store: StoreName;
  record: R;
}

type Upgrade = IDBPTransaction<unknown, string[], 'versionchange'>;

/** A record of any version as today's records. Old ones still come from archives and the trash. */
export function upgraded<R extends Keyed>(placed: Placed<R>): Placed<R | Keyed>[] {
  const { zones, ...record } = placed.record as Keyed & { zones?: unknown };
  const isProjector = placed.store === 'settings' && record.id.startsWith(PROJECTOR_PREFIX);
  if (!isProjector || !Array.isArray(zones)) return [placed];
  const key = record.id.slice(PROJECTOR_PREFIX.length);
  const own = zones.map((corners, order) => ({ ...zoneRecord(key, corners), updatedAt: order }));
  return [
    { store: 'settings', record },
    ...own.map((each) => ({ store: 'zones' as const, record: each })),
  ];
}

/** Step `n` takes the database from version `n` to `n + 1`. */
export const MIGRATIONS: ((database: IDBPDatabase, upgrade: Upgrade) => void | Promise<void>)[] = [
  (database) => {
    const stores = 'shots surveys backups recordings recordingChunks cues settings trash';
    for (const name of stores.split(' ')) database.createObjectStore(name, { keyPath: 'id' });
  },
  async (database, upgrade) => {
    database.createObjectStore('zones', { keyPath: 'id' });
    const settings = upgrade.objectStore('settings');
    const range = IDBKeyRange.bound(PROJECTOR_PREFIX, `${PROJECTOR_PREFIX}\uffff`);
    for (const old of await settings.getAll(range)) {
      await settings.put(lastUsedRecord(old.id.slice(PROJECTOR_PREFIX.length), old.settings));
      for (const { store, record } of upgraded({ store: 'settings', record: old })) {
        await upgrade.objectStore(store).put(record);
      }
    }
  },
];
