import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { axisTests, countedPoints, warningsAbout } from './positioning/axis-test';
import { DEFAULT_CONTROL, TABLES } from './positioning/compensation';
import { factsOf } from './positioning/describe';
import { DEFAULT_SETUP } from './positioning/plan';
import { programOf } from './positioning/program';
import { resultsOf } from './positioning/results';

useFakeClock();
afterEach(() => void vi.clearAllTimers());

const SHORT = { ...DEFAULT_SETUP, toMm: 200, targets: 3, runs: 2, dwellS: 0.5 };
const progress = (rig) => rig.instrument.driver.state().axisTest;
const testOf = (rig) => rig.session.task('axisTest', []);

async function until(isSo) {
  for (let i = 0; i < 600 && !isSo(); i++) await passes(200);
  expect(isSo()).toBe(true);
}

async function begin(rig, setup, program = programOf(setup, 'linuxcnc')) {
  await rig.task('loadProgram', program);
  await rig.task('beginAxisTest', setup, true);
  await rig.task('cycleStart');
}

async function measured(rig, setup) {
  await begin(rig, setup);
  await until(() => progress(rig).phase === 'ended');
  return resultsOf(testOf(rig).points);
}

test.each([
  ['linuxcnc0', false],
  ['linuxcnc1', true],
  ['siemens', true],
])('the table for %s takes the error out of the machine', async (kind, isUneven) => {
  const rig = await started(device);
  const setup = { ...SHORT, fromMm: 100, presetMm: 100, toMm: 500, targets: 6, runs: 3, isUneven };
  const before = await measured(rig, setup);
  // The machine's screw is 25 µm a metre too long, with a wave on top, and has 6 µm of backlash.
  const errorUm = (mm) => 0.025 * mm + 4 * Math.sin((2 * Math.PI * mm) / 420);
  for (const { targetMm, '+': forwards } of before.targets)
    expect(Math.abs(forwards.meanUm - errorUm(targetMm) + errorUm(100))).toBeLessThan(0.8);
  expect(before.whole.meanReversalUm).toBeCloseTo(-6, 0);
  expect(before.whole.meanDeviationUm).toBeGreaterThan(10);

  await rig.task(
    'loadCompensation',
    kind,
    TABLES[kind].write(before, DEFAULT_CONTROL, () => {}),
  );
  const { whole } = await measured(rig, setup);
  expect(whole.meanDeviationUm).toBeLessThan(0.7);
  // A Siemens table has one value for both directions.
  expect(whole.meanReversalUm).toBeCloseTo(kind === 'siemens' ? -6 : 0, 0);
});

test.each([
  ['a broken beam', (rig) => rig.setFault('blocked', true), /weak signal/],
  ['an overflow', (rig) => rig.setFault('overspeed', true), /overflow/],
  ['silence', (rig) => rig.setFault('silent', true), /stopped reporting|No point/],
  ['zeroing', (rig) => rig.run('zero'), /changed the count/],
])('%s spoils the run, which can be repeated', async (_, spoil, why) => {
  const rig = await started(device);
  await begin(rig, SHORT);
  await until(() => testOf(rig).points.length >= 8);
  await spoil(rig);
  await until(() => progress(rig).phase === 'needsPreset');
  expect(progress(rig).setback).toMatch(why);
  const stored = await settled(axisTests.get(progress(rig).id));
  expect(stored).toMatchObject({ points: { length: 6 }, spoilt: [{ run: 2 }] });
  expect(warningsAbout(stored)).toEqual(['Only 1 of 2 runs are measured.']);

  for (const fault of ['blocked', 'overspeed', 'silent']) rig.setFault(fault, false);
  await rig.run('reset');
  await rig.task('loadProgram', programOf(SHORT, 'linuxcnc'));
  await rig.task('resumeAxisTest', stored);
  await rig.task('cycleStart');
  await until(() => progress(rig).phase === 'ended');
  expect(resultsOf(testOf(rig).points)).toMatchObject({ runs: 2, isComplete: true });
  expect(warningsAbout(testOf(rig))).toEqual([]);
});

test('a second preset from the wrong side is noticed', async () => {
  const rig = await started(device);
  await begin(rig, SHORT);
  await until(() => testOf(rig).points.length >= 7);
  await rig.run('zero');
  await rig.task('loadProgram', programOf(SHORT, 'linuxcnc').replace('X-2.000', 'X2.000'));
  await rig.task('resumeAxisTest', testOf(rig));
  await rig.task('cycleStart');
  await until(() => progress(rig).phase === 'ended');
  expect(warningsAbout(testOf(rig))).toEqual([expect.stringMatching(/run 2 lies -[56]\.\d µm/)]);
});

test('a missed target spoils its run, and the next run of the program takes its place', async () => {
  const rig = await started(device);
  const program = programOf({ ...SHORT, runs: 3 }, 'linuxcnc');
  await begin(rig, SHORT, program.replace(/(X100.000.*\n)G4.*/, '$1'));
  await until(() => progress(rig).phase === 'ended');
  expect(testOf(rig).spoilt).toMatchObject([{ run: 1, why: expect.stringContaining('100 mm') }]);
  expect(resultsOf(testOf(rig).points).whole.meanReversalUm).toBeCloseTo(-6, 0);
});

test.each([0, 100])('a count in the wrong direction is named, with a preset at %d', async (mm) => {
  const rig = await started(device);
  await begin(rig, { ...SHORT, presetMm: mm, isReversed: true });
  await until(() => progress(rig).phase === 'needsPreset');
  expect([progress(rig).setback, testOf(rig).points]).toEqual([
    expect.stringContaining('against the axis'),
    [],
  ]);
});

test('a key takes a point only at the target, and from the right side', async () => {
  const rig = await started(device);
  await begin(
    rig,
    { ...SHORT, isAutomatic: false },
    'G53 G1 X-2\nG53 G1 X0\nM0\nM0\nG53 G1 X-2\nM0\nG53 G1 X0',
  );
  for (const refusal of [/Back off/, /Move forwards to 0 mm/]) {
    await passes(1000);
    await expect(rig.task('takePoint')).rejects.toThrow(refusal);
    await rig.task('cycleStart');
  }
  await passes(1000);
  expect(testOf(rig).points).toEqual([]);
  await rig.task('takePoint');
  expect((await settled(axisTests.get(progress(rig).id))).points).toHaveLength(1);
});

test('no test begins on a swaying target, under a flag or without its sensors', async () => {
  const rig = await started(device);
  await expect(rig.task('beginAxisTest', DEFAULT_SETUP, true)).rejects.toThrow(/reading moves by/);
  await rig.run('weatherOff');
  await passes(11_000);
  await expect(begin(rig, SHORT)).rejects.toThrow(/No base sensor/);
  rig.setFault('cold', true);
  await expect(begin(rig, { ...SHORT, material: 'typed' })).rejects.toThrow(/warming up/);
});

test('a test stored as version 1 opens', () => {
  const stored = JSON.parse(readFileSync('tests/fixtures/axis-test-v1.txt', 'utf8'));
  expect(resultsOf(countedPoints(stored)).whole).toMatchObject({ reversalUm: 3, systematicUm: 4 });
  expect(factsOf(stored)).toContainEqual(['Air', '20.50 °C, 1013.2 hPa, 45 %']);
});
