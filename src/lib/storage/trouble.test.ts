import 'fake-indexeddb/auto';
import { deleteDB } from 'idb';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ArchiveWorker } from './archive';
import { readArchive } from './archive-format';
import { collection } from './collection';
import { discard, erase } from './trash';
import { StorageFull, watchTrouble } from './trouble';

function troubles() {
  const heard = [];
  onTestFinished(watchTrouble((trouble) => heard.push(trouble)));
  return heard;
}

test('what was in memory outlives a cleared database, but not what was deleted', async () => {
  const [heard, shots, zones] = [troubles(), collection('shots'), collection('zones')];
  await shots.addIfNew({ id: 'a', lengthM: 1 });
  await shots.addIfNew({ id: 'a', lengthM: 2 });
  for (const id of ['kept', 'deleted']) await zones.put({ id });
  await discard('A zone', [{ store: 'zones', id: 'deleted' }]);
  await deleteDB('fieldbeam');
  await shots.addIfNew({ id: 'b', lengthM: 3 });
  expect((await shots.all()).map(({ lengthM }) => lengthM)).toEqual([1, 3]);
  expect(await zones.all()).toMatchObject([{ id: 'kept' }]);
  await expect.poll(() => heard).toMatchObject([{ kind: 'cleared', records: [{}, {}] }]);
});

test('a write that is under way when the database is cleared is made again', async () => {
  const [heard, backups] = [troubles(), collection('backups')];
  await backups.put({ id: 'before' });
  const { put } = IDBObjectStore.prototype;
  const clearing = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (record) {
    clearing.mockRestore();
    const request = put.call(this, record);
    this.transaction.abort();
    void deleteDB('fieldbeam');
    return request;
  });
  await backups.put({ id: 'during' });
  expect(await backups.all()).toMatchObject([{ id: 'before' }, { id: 'during' }]);
  await expect.poll(() => heard.length).toBe(1);
});

test('a record that does not fit reaches the archive, and deleting for good needs no room', async () => {
  const [heard, surveys] = [troubles(), collection('surveys')];
  await surveys.put({ id: 'cave', name: 'Before' });
  await surveys.put({ id: 'spare' });
  await new Promise((resolve) => setTimeout(resolve, 2));
  const full = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new DOMException('', 'QuotaExceededError');
  });
  onTestFinished(() => full.mockRestore());
  await expect(surveys.put({ id: 'cave', name: 'After' })).rejects.toThrow(StorageFull);
  const spare = [{ store: 'surveys', id: 'spare' }] as const;
  await expect(discard('Spare', spare)).rejects.toThrow(StorageFull);
  await erase(spare);

  await expect.poll(() => heard.length).toBe(2);
  const archived = [];
  await readArchive(await new ArchiveWorker().write({}, heard[0].records), ({ store, record }) => {
    if (store === 'surveys') archived.push(record.name);
  });
  expect(archived).toEqual(['After']);
});
