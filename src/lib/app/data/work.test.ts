import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { addCue } from '$lib/show/output/show-records';
import { countCues, countOf } from './work';

test('a cue with a file counts once', async () => {
  await addCue('Knot', {
    kind: 'file',
    values: {},
    file: { name: 'knot.ild', bytes: new Uint8Array(4) },
  });
  expect([await countOf('cues'), await countCues()]).toEqual([2, 1]);
});
