import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { collection } from './collection';
import { discard, listDiscarded, restore } from './trash';

test('a deletion is undone whole, and leaves its neighbours alone', async () => {
  const [recordings, chunks] = [collection('recordings'), collection('recordingChunks')];
  await recordings.put({ id: 'a' });
  for (const id of ['a/1', 'a/2', 'ab/1']) await chunks.put({ id, bytes: Uint8Array.of(7) });
  const before = await chunks.all();
  const id = await discard('Run 1', [
    { store: 'recordings', id: 'a' },
    { store: 'recordingChunks', prefix: 'a/' },
  ]);
  expect([await recordings.all(), await chunks.all()]).toEqual([[], [before[2]]]);
  expect(await listDiscarded()).toMatchObject([{ label: 'Run 1' }]);
  await restore(id);
  expect([await chunks.all(), await listDiscarded()]).toEqual([before, []]);
  expect(await recordings.get('a')).toBeDefined();
});

test('updates that overlap both take effect', async () => {
  const surveys = collection('surveys');
  const count = () => surveys.update('n', (old) => ({ id: 'n', count: (old?.count ?? 0) + 1 }));
  await Promise.all([count(), count()]);
  expect((await surveys.get('n')).count).toBe(2);
});
