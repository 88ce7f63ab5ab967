import 'fake-indexeddb/auto';
import { afterEach, expect, test, vi } from 'vitest';
import { toHex } from '$lib/bytes/hex';
import { passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { RATES_HZ } from './dynamic/rates';
import { recordings } from './recording/store';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const own = (rig) => rig.instrument.driver.state();
const VIEW = { widthPx: 500, spanS: 1, reach: 1 };

test('every command of the document can be sent', async () => {
  const rig = await started(device);
  for (const mode of ['velocity', 'xy', 'xyz']) await rig.task('report', mode);
  await passes(100);
  expect(own(rig).raw[0]).toMatch(/^AA B0 /);
  await rig.task('measure', 100_000);
  await rig.task('report', 'distance');
  for (const row of ['reset', 'clearCapture', 'weatherOff', 'laserOff', 'laserOn'])
    await rig.run(row);
  await settled(rig.instrument.close());
  const sent = rig.sent().map(({ bytes }) => toHex(bytes));
  expect([...new Set(sent.map((text) => text.slice(6, 8)))].sort().join(' ')).toBe(
    '32 33 34 35 3C 3D 3F 40 48 58 59 5D 5E 79 7A 91 92 AE AF',
  );
  expect(sent.find((text) => text.startsWith('AA B0 AE'))).toMatch(/AE 27 10 00 00/);
});

test('a weak signal stays flagged until it is reset, which zeroes', async () => {
  const rig = await started(device);
  rig.setFault('blocked', true);
  await passes(100);
  rig.setFault('blocked', false);
  await passes(100);
  expect(await rig.read('flags')).toBe('FLAG 09, FLAG2 00');
  await rig.run('reset');
  await passes(100);
  expect(await rig.read('state')).toBe(0);
  expect(await rig.read('distance')).toBeCloseTo(0, 1);
  expect(Math.abs(await rig.read('velocity'))).toBeLessThan(0.1);
});

test.each(RATES_HZ)('measures at %s Hz without a gap', async (rateHz) => {
  const rig = await started(device);
  await rig.task('measure', rateHz);
  await passes(2000);
  const { samples, gaps } = own(rig).dynamic;
  expect(gaps).toBe(0);
  expect(samples / rateHz).toBeCloseTo(2, 0);
  expect(await rig.read('distance')).toBeCloseTo(250, 0);
});

test('a rate that Bluetooth cannot carry is refused before it is sent', async () => {
  const rig = await started(device, { link: 'bluetooth' });
  await expect(rig.task('measure', 5000)).rejects.toThrow(/needs 325.000 baud.*2 kHz or less/);
  expect(rig.sent().some(({ bytes }) => bytes[2] === 0xae)).toBe(false);
});

test.each([1000, 50_000])('at %s Hz, losses break the trace and flags mark it', async (rateHz) => {
  const rig = await started(device);
  await rig.task('measure', rateHz);
  rig.setFault('lossy', true);
  rig.setFault('overspeed', true);
  await passes(1000);
  const [line, ...others] = await rig.task('trace', 'position', VIEW);
  expect(line.y.filter(Number.isNaN).length).toBeGreaterThanOrEqual(2);
  expect(line.y.filter((um) => Math.abs(um - 250_000) > 100)).toHaveLength(0);
  expect(others.map(({ label }) => label)).toEqual(['Under an error flag', 'Edge of a gap']);
});

test('an outage takes its time in a recording, and the end of the link finishes it', async () => {
  const rig = await started(device);
  await rig.task('measure', 1000, undefined, true);
  for (const isSilent of [false, true, false]) {
    rig.setFault('silent', isSilent);
    await passes(4000);
  }
  const id = own(rig).recordingId;
  rig.line.unplug();
  await passes(100);
  await rig.task('endRecording');
  const recording = await settled(recordings.get(id));
  expect(recording).toMatchObject({ isFinished: true, gaps: 1 });
  expect(recording.length / 1000).toBeCloseTo(12, 0);
  expect(recording.samples).toBeLessThan(8100);
});
