import { encodeText } from '$lib/text/encoding';
import { archiveLines, lineOf, readArchive, type Entry, type Preferences } from './archive-format';
import { announceChange } from './changes';
import { LOCAL } from './collection';
import { database, STORES, type StoreName } from './database';
import { upgraded, type Placed } from './migrations';
import { entriesFor } from './trash';
import { committed } from './trouble';

export interface Restored {
  added: number;
  /** They differed. The newer one is in use, and the older is in the trash. */
  differing: number;
  unchanged: number;
  preferences: Preferences;
}

/** Their ids name their contents, so one that is here already is the same. */
const NEVER_CHANGED: readonly StoreName[] = ['shots', 'zones', 'trash'];

/** A record that is only in memory takes the place of an older one in the database. */
async function* storedEntries(rescued: readonly Placed[]): AsyncGenerator<Entry> {
  const inMemory = new Map(
    rescued.map((each) => [`${each.store}/${each.record.id}`, each as Entry]),
  );
  // What is in memory must get out even if the database cannot be opened.
  const opened = await (rescued.length > 0 ? database().catch(() => {}) : database());
  for (const store of STORES) {
    for (const id of (await opened?.getAllKeys(store)) ?? []) {
      const record: Entry['record'] | undefined = await opened?.get(store, id);
      if (!record || record.id.startsWith(LOCAL)) continue;
      const key = `${store}/${record.id}`;
      if ((inMemory.get(key)?.record.updatedAt ?? -1) > record.updatedAt) continue;
      inMemory.delete(key);
      yield { store, record };
    }
  }
  yield* inMemory.values();
}

function archiveStream(
  preferences: Preferences,
  rescued: readonly Placed[] = [],
): ReadableStream<Uint8Array> {
  const lines = archiveLines(storedEntries(rescued), preferences);
  return new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await lines.next();
      if (done) controller.close();
      else controller.enqueue(encodeText(value));
    },
  }).pipeThrough(new CompressionStream('gzip'));
}

async function merge({ store, record }: Entry): Promise<'added' | 'differing' | 'unchanged'> {
  const transaction = (await database()).transaction([store, 'trash'], 'readwrite');
  const home = transaction.objectStore(store);
  async function work(): Promise<'added' | 'differing' | 'unchanged'> {
    const present: Entry['record'] | undefined = await home.get(record.id);
    if (!present) return home.put(record).then(() => 'added');
    const isSame =
      NEVER_CHANGED.includes(store) ||
      // The last chunk of a recording grows, and the others are too many to compare.
      (store === 'recordingChunks' && present.updatedAt >= record.updatedAt) ||
      lineOf({ ...present, updatedAt: 0 }) === lineOf({ ...record, updatedAt: 0 });
    if (isSame) return 'unchanged';
    const [older, newer] =
      record.updatedAt > present.updatedAt ? [present, record] : [record, present];
    const label = `Other version of ${String(older.name ?? older.label ?? older.id)}`;
    // The id is fixed, so that restoring twice leaves one copy.
    const noteId = `note/${older.updatedAt}-${store}-${encodeURIComponent(older.id)}`;
    for (const entry of entriesFor(noteId, label, store, older))
      await transaction.objectStore('trash').put(entry);
    await home.put(newer);
    return 'differing';
  }
  return committed(work(), transaction);
}

/** The archive worker: everything that is stored, out to one file and back. */
export class ArchiveWorker {
  /** @param rescued records that storage has failed to keep */
  write(preferences: Preferences, rescued?: readonly Placed[]): Promise<Blob> {
    return new Response(archiveStream(preferences, rescued)).blob();
  }

  /** The browser swaps the file in only when it is whole. */
  async writeTo(
    folder: FileSystemDirectoryHandle,
    name: string,
    preferences: Preferences,
  ): Promise<void> {
    const file = await folder.getFileHandle(name, { create: true });
    await archiveStream(preferences).pipeTo(await file.createWritable());
  }

  async restore(file: Blob): Promise<Restored> {
    // It is read once to its end first, so that a bad archive changes nothing.
    const preferences = await readArchive(file, () => {});
    const counts = { added: 0, differing: 0, unchanged: 0 };
    try {
      await readArchive(file, async (entry) => {
        for (const each of upgraded(entry)) counts[await merge(each as Entry)]++;
      });
    } finally {
      STORES.forEach(announceChange);
    }
    return { ...counts, preferences };
  }
}
