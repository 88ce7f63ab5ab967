import 'fake-indexeddb/auto';
import { gunzipSync } from 'node:zlib';
import { deleteDB, openDB } from 'idb';
import { beforeEach, expect, test, vi } from 'vitest';
import { ArchiveWorker } from './archive';
import { collection } from './collection';
import { closeDatabase } from './database';
import { listDiscarded, restore } from './trash';

const worker = new ArchiveWorker();
const [shots, surveys, settings] = ['shots', 'surveys', 'settings'].map(collection);
const SHOT = {
  id: 's',
  packet: Uint8Array.of(1, 255),
  columns: [Float64Array.of(NaN, 0.1)],
  gap: NaN,
  name: 'ä\n"',
};

async function wipe() {
  await closeDatabase();
  await deleteDB('fieldbeam');
}
beforeEach(wipe);

test('restores everything into an empty browser, and nothing twice', async () => {
  await shots.put(SHOT);
  await settings.put({ id: 'local/folder' });
  const before = await shots.all();
  const archive = await worker.write({ theme: 'night' });
  await wipe();
  expect(await worker.restore(archive)).toEqual({
    added: 1,
    differing: 0,
    unchanged: 0,
    preferences: { theme: 'night' },
  });
  expect(await worker.restore(archive)).toMatchObject({ added: 0, unchanged: 1 });
  expect([await shots.all(), await settings.all()]).toEqual([before, []]);
});

test('of two versions, the newer is used and the older can be put back', async () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(1000);
  await surveys.put({ id: 'a', name: 'Old' });
  const archive = await worker.write({});
  now.mockRestore();
  await surveys.put({ id: 'a', name: 'New' });
  for (let i = 0; i < 2; i++) expect(await worker.restore(archive)).toMatchObject({ differing: 1 });
  const discarded = await listDiscarded();
  expect([(await surveys.get('a')).name, discarded.length]).toEqual(['New', 1]);
  for (const name of ['Old', 'New']) {
    await restore(discarded[0].id);
    expect((await surveys.get('a')).name).toBe(name);
  }
});

test.each([
  [
    'of a newer version',
    (text) => text.replace('"version":2', '"version":3'),
    /version 3, from a newer/,
  ],
  ['cut short', (text) => text.slice(0, -15), /cut short after record 2/],
  ['with a line lost', (text) => text.split('\n').toSpliced(2, 1).join('\n'), /damaged/],
  ['that is none', () => 'H1 CRD', /no Fieldbeam archive/],
])('refuses an archive %s, and stores nothing', async (_, change, cause) => {
  for (const id of ['a', 'b']) await shots.put({ id });
  const text = gunzipSync(await (await worker.write({})).arrayBuffer()).toString();
  await wipe();
  await expect(worker.restore(new Blob([change(text)]))).rejects.toThrow(cause);
  expect(await shots.all()).toEqual([]);
});

test('a newer database is refused, untouched', async () => {
  const newer = await openDB('fieldbeam', 99, {
    upgrade: (opened) => opened.createObjectStore('later').put(7, 'k'),
  });
  await expect(shots.put(SHOT)).rejects.toThrow(/newer Fieldbeam/);
  expect([[...newer.objectStoreNames], await newer.get('later', 'k')]).toEqual([['later'], 7]);
  newer.close();
});
