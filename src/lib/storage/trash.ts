// Deleted records wait here. A note under `note/<id>` says what was deleted, and each record lies
// under `record/<id>/…`, so that a long recording never has to be in memory at once.
import { announceChange } from './changes';
import { collection, idsFrom, type Keyed, type Stored } from './collection';
import { database, STORES, type StoreName } from './database';
import { letGo } from './held';
import { upgraded, type Placed } from './migrations';
import { committed } from './trouble';

/** One record, or all whose ids begin with `prefix`. */
export type Selection = { store: StoreName } & ({ id: string } | { prefix: string });

export interface Discarded extends Keyed {
  label: string;
}

export const trash = collection<Discarded>('trash');

const recordsOf = (noteId: string): string => `${noteId.replace(/^note/, 'record')}/`;

export function listDiscarded(): Promise<Stored<Discarded>[]> {
  return trash.all('note/');
}

/** The two trash entries that hold one record. */
export function entriesFor(
  noteId: string,
  label: string,
  store: StoreName,
  record: Keyed,
): Keyed[] {
  const note = { id: noteId, label, updatedAt: Date.now() };
  const kept = { id: `${recordsOf(noteId)}${store}/${record.id}`, store, record };
  return [note, kept];
}

const rangeOf = (selection: Selection): string | IDBKeyRange =>
  'id' in selection ? selection.id : idsFrom(selection.prefix);

function noteDeleted(selections: readonly Selection[]): void {
  for (const selection of selections) letGo(selection.store, selection);
  for (const store of new Set(['trash' as const, ...selections.map(({ store }) => store)]))
    announceChange(store);
}

/** Resolves with the id that `restore` takes. */
export async function discard(label: string, selections: readonly Selection[]): Promise<string> {
  const id = `note/${Date.now()}-${Math.random().toString(36).slice(2)}`;
  const transaction = (await database()).transaction(STORES, 'readwrite');
  const bin = transaction.objectStore('trash');
  async function move(): Promise<void> {
    await bin.put({ id, label, updatedAt: Date.now() });
    for (const selection of selections) {
      const [{ store }, range] = [selection, rangeOf(selection)];
      for await (const cursor of transaction.objectStore(store).iterate(range)) {
        await bin.put({
          id: `${recordsOf(id)}${store}/${cursor.key}`,
          store,
          record: cursor.value,
        });
        await cursor.delete();
      }
    }
  }
  await committed(move(), transaction);
  noteDeleted(selections);
  return id;
}

/** For good. Unlike `discard`, it needs no room. */
export async function erase(selections: readonly Selection[]): Promise<void> {
  const transaction = (await database()).transaction(STORES, 'readwrite');
  const deleting = selections.map((each) =>
    transaction.objectStore(each.store).delete(rangeOf(each)),
  );
  await committed(Promise.all(deleting), transaction);
  noteDeleted(selections);
}

/** A record that has been made again since changes places with the old one, so that neither is lost. */
export async function restore(id: string): Promise<void> {
  const transaction = (await database()).transaction(STORES, 'readwrite');
  const bin = transaction.objectStore('trash');
  async function move(): Promise<void> {
    let hasSwapped = false;
    for await (const cursor of bin.iterate(idsFrom(recordsOf(id)))) {
      const [{ store, record }, ...parts] = upgraded(cursor.value as Placed);
      for (const part of parts) await transaction.objectStore(part.store).put(part.record);
      const home = transaction.objectStore(store);
      const newer: unknown = await home.get(record.id);
      await home.put(record);
      await (newer ? cursor.update({ ...cursor.value, record: newer }) : cursor.delete());
      hasSwapped ||= newer !== undefined;
    }
    if (!hasSwapped) await bin.delete(id);
  }
  await committed(move(), transaction);
  STORES.forEach(announceChange);
}

export async function emptyTrash(): Promise<void> {
  await (await database()).clear('trash');
  announceChange('trash');
}
