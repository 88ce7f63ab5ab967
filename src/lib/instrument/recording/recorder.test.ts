import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { passes } from '../../../../tests/rigs/bench';
import { useFakeClock } from '../../../../tests/rigs/clock';
import { reading, text } from '../settings';
import { Recorder } from './recorder';
import { csvOf, curveOf, recordings } from './store';

useFakeClock();

test('stores every row across chunks, with a gap where a value was stale', async () => {
  let count = -1;
  const settings = [
    ['heat', reading({ label: 'Heat', unit: '°C' })],
    ['name', text({ label: 'Name' })],
  ];
  const recorder = new Recorder('oven', settings, 1, () => ({
    heat: { value: ++count, isStale: count === 2 },
    name: { value: count < 700 ? '=1+1' : 'late', isStale: false },
  }));
  await passes(700_000);
  await recorder.finish();

  const recording = await recordings.get(recorder.recording.id);
  const lines = (await csvOf(recording)).join('').trim().split('\r\n');
  const cells = [0, 2, 3, 701].map((line) => lines[line].replace(/^[^,]*,/, ''));
  expect([lines.length, ...cells]).toEqual([
    702,
    'elapsed_s,Heat (°C),Name',
    "1,1,'=1+1",
    "2,,'=1+1",
    '700,700,late',
  ]);
  const { y } = await curveOf(recording, 0, { widthPx: 2000 });
  expect([...y.subarray(0, 4), y.at(-1)]).toEqual([0, 1, NaN, 3, 700]);
});

test('a column is marked if any of its values was unchecked, and not only the first', async () => {
  const readings = [{ isStale: true }, { value: 1, isStale: false, isUnchecked: true }];
  const recorder = new Recorder('kiln', [['heat', reading({ label: 'Heat' })]], 1, () => ({
    heat: readings.shift() ?? { value: 2, isStale: false },
  }));
  await passes(2500);
  await recorder.finish();
  const [heading] = await csvOf(await recordings.get(recorder.recording.id));
  expect(heading).toMatch(/^time_utc,elapsed_s,"Heat, unchecked"/);
});
