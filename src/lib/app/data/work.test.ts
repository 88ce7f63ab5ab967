import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { datedName } from '$lib/instrument/backup/file';
import { addCue } from '$lib/show/output/show-records';
import { countCues, countOf, WORK } from './work';

test('a cue with a file counts once', async () => {
  await addCue('Knot', {
    kind: 'file',
    values: {},
    file: { name: 'knot.ild', bytes: new Uint8Array(4) },
  });
  expect([await countOf('cues'), await countCues()]).toEqual([2, 1]);
});

test("a device's other files do not pass for its backup or recording", () => {
  const { exports } = WORK.find(({ path }) => path === '/devices/');
  const counts = (what, ending) =>
    exports.test(`/devices/raycus/${datedName('raycus', what, 0, ending)}`);
  expect([counts('backup', 'json'), counts('readings', 'csv'), counts('faults', 'csv')]).toEqual([
    true,
    true,
    false,
  ]);
});
