import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { MARK } from '../wire/conditions';
import { csvOf, spectrumIn, traceOf } from './playback';
import { Recorder } from './recorder';
import { chunks, recordings } from './store';

const VIEW = { widthPx: 400 };
const counted = (length, countAt) => new Float64Array(length).map((_, i) => Math.round(countAt(i)));

async function recorded(rateHz, ...parts) {
  const recorder = new Recorder(rateHz);
  for (const [counts, marks = 0] of parts) recorder.add(Float64Array.from(counts), marks);
  await recorder.finish();
  return recordings.get(recorder.recording.id);
}

test('the CSV has every digit, the flags, and one row for a gap', async () => {
  const recording = await recorded(10, [[1, -25_000_001]], [[NaN, NaN]], [[7], MARK.weakSignal]);
  let text = '';
  for await (const piece of csvOf(recording)) text += piece;
  expect(text.split('\r\n')).toEqual([
    'time_s,position_mm,flags',
    '0.0,0.0000001,',
    '0.1,-2.5000001,',
    '0.2,,Gap',
    '0.4,0.0000007,Weak signal',
    '',
  ]);
});

test('the whole keeps a one-sample spike and a one-sample gap, and a zoom finds them', async () => {
  const counts = counted(50_000, (i) => (i === 31_234 ? 1e6 : i === 40_000 ? NaN : 0));
  const recording = await recorded(1000, [counts]);
  const [whole] = await traceOf(recording, 'position', VIEW);
  expect(Math.max(...whole.y.filter(Number.isFinite))).toBe(100);
  expect([...whole.x.filter((_, i) => Number.isNaN(whole.y[i]))]).toEqual([40]);
  const [near] = await traceOf(recording, 'position', { ...VIEW, zoom: [31.2325, 31.2355] });
  expect([...near.x]).toEqual([31.232, 31.233, 31.234, 31.235, 31.236]);
  expect([...near.y]).toEqual([0, 0, 100, 0, 0]);
});

test('a free fall has its velocity and acceleration, across chunks too', async () => {
  const recording = await recorded(100, [counted(3000, (i) => (9.81 / 2) * (i / 100) ** 2 * 1e10)]);
  for (const zoom of [undefined, [0.95, 1.05]]) {
    const [{ y }] = await traceOf(recording, 'acceleration', { ...VIEW, zoom });
    expect(y.length).toBeGreaterThan(9);
    for (const value of y) expect(value).toBeCloseTo(9.81, 4);
  }
  const [{ x, y }] = await traceOf(recording, 'velocity', { ...VIEW, zoom: [0.95, 1.05] });
  expect(y[x.indexOf(1)]).toBeCloseTo(9810, 3);
});

test('the spectrum finds tones between its bins, on a moving target', async () => {
  const tone = (hz, um, i) => um * 1e4 * Math.sin((2 * Math.PI * hz * i) / 10_000);
  const recording = await recorded(10_000, [
    counted(20_000, (i) => 500 * i + tone(50.3, 2, i) + tone(1234.5, 0.1, i)),
  ]);
  const { peaks, size } = await spectrumIn(recording, undefined, 'position', VIEW);
  expect(size).toBe(16_384);
  expect(peaks).toEqual([
    { frequencyHz: expect.closeTo(50.3, 2), amplitude: expect.closeTo(2, 2) },
    { frequencyHz: expect.closeTo(1234.5, 2), amplitude: expect.closeTo(0.1, 3) },
  ]);
  const [first] = (await spectrumIn(recording, undefined, 'acceleration', VIEW)).peaks;
  expect(first.amplitude).toBeCloseTo(0.1e-6 * (2 * Math.PI * 1234.5) ** 2, 1);
});

test('a full disk ends the recording and keeps the seconds before', async () => {
  const recorder = new Recorder(10);
  recorder.add(
    counted(25, (i) => i),
    0,
  );
  await vi.waitFor(async () =>
    expect((await recordings.get(recorder.recording.id)).length).toBe(20),
  );
  vi.spyOn(chunks, 'put').mockRejectedValueOnce(new Error('Storage is full.'));
  recorder.add(
    counted(25, (i) => i),
    0,
  );
  await recorder.finish();
  expect(recorder.problem).toMatch(/ended early.*Storage is full/);
  expect(await recordings.get(recorder.recording.id)).toMatchObject({
    length: 20,
    isFinished: false,
  });
});
