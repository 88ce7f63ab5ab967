import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { device } from '$lib/devices/pld-ns/device';
import { encodeText } from '$lib/text/encoding';
import { onSimulator } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { damaged, readAs } from '../../../../tests/rigs/reading';
import { compare, readBackup, unpackFile, writeBackup } from './file';
import { format } from './format';
import { planRestore, restore } from './restore';

useFakeClock();

const KEPT = readFileSync('tests/fixtures/device-backup-v1.txt', 'utf8');
const backup = readBackup(KEPT);
const idsOf = (steps) => steps.map(({ id }) => id);
const having = (values) => ({
  ...backup,
  settings: Object.fromEntries(
    Object.entries(values).map(([id, [value, unit]]) => [id, { label: id, value, unit }]),
  ),
});

test('a backup of version 1 opens, and is restored in an order that keeps every limit', async () => {
  const rig = onSimulator(device, {}, 'pld-ns');
  const { steps, leftOut } = await settled(planRestore(backup, rig.session));
  expect(idsOf(steps)).toEqual([
    'mode',
    'pulseWidth',
    'frequency',
    'tec',
    'maxCurrent',
    'current',
    'minCurrent',
  ]);
  expect(leftOut).toMatchObject([{ id: 'canId', remark: expect.stringMatching(/by hand/) }]);
  expect(rig.instrument.queue.traffic.counts().withoutReads).toBe(0);
  expect((await settled(restore(backup, rig.session, idsOf(steps)))).undone).toEqual([]);
  expect([await rig.read('current'), await rig.read('frequency'), await rig.read('canId')]).toEqual(
    [2.4, 2e6, 1],
  );
});

test('writes nothing if leaving a setting out would break a limit', async () => {
  const rig = onSimulator(device, {}, 'pld-ns');
  await expect(settled(restore(backup, rig.session, ['mode', 'current']))).rejects.toThrow(
    /Nothing was written.*maximum current/,
  );
  expect(await rig.read('mode')).toBe(0);
});

test('leaves out what is out of range, in another unit, unknown or emission', async () => {
  const odd = having({
    pulseWidth: [500, 'ns'],
    current: [900, 'mA'],
    colour: ['red'],
    emission: [true],
    tec: ['yes'],
  });
  const { steps, leftOut } = await settled(
    planRestore(odd, onSimulator(device, {}, 'pld-ns').session),
  );
  expect(steps).toEqual([]);
  expect(leftOut.map(({ remark }) => remark)).toEqual(
    [/runs from/, /has it in A/, /does not have/, /never restored/, /on or off/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test('refuses another device and a laser that is on, and ends at a write that does not take', async () => {
  await expect(planRestore(backup, onSimulator(device, {}, 'raycus').session)).rejects.toThrow(
    /another model/,
  );
  const rig = onSimulator(device, {}, 'pld-ns');
  rig.instrument.arm();
  await rig.write('emission', true);
  rig.instrument.queue.halt();
  await expect(settled(restore(backup, rig.session, ['mode']))).rejects.toThrow(/Emission is on/);
  await settled(rig.instrument.stop());
  rig.setFault('forgetful', true);
  const { done, undone } = await settled(restore(backup, rig.session, ['mode', 'tec']));
  expect([done, undone.map(({ remark }) => remark)]).toEqual([
    [],
    [expect.stringMatching(/reads back Internal/), 'Not written'],
  ]);
});

test('a backup of version 2 opens with its files, and says what it lacks', () => {
  const text = readFileSync('tests/fixtures/device-backup-v2.txt', 'utf8');
  const kept = readBackup(text);
  expect(unpackFile(kept.files['logo.msf'])).toEqual(encodeText('123456789'));
  expect(readAs(format, text).rules).toEqual([
    'device-backup/unchecked',
    'device-backup/incomplete',
  ]);
  expect(compare(kept, kept).filter(({ isSame }) => !isSame)).toMatchObject([{ left: 'not read' }]);
  expect(readBackup(writeBackup(kept))).toEqual(kept);
  expect(() => readBackup(text.replace('MTIz', 'MTIy'))).toThrow(/does not match its checksum/);
});

test('compares two backups', () => {
  const differences = compare(
    backup,
    having({ current: [2.4, 'A'], tec: [true], gainP: [1] }),
  ).filter(({ id }) => ['current', 'tec', 'gainP'].includes(id));
  expect(differences.map(({ left, right, isSame }) => [left, right, isSame])).toEqual([
    ['2.4 A', '2.4 A', true],
    ['Off', 'On', false],
    [undefined, '1', false],
  ]);
});

test('refuses a newer version, and names damage', () => {
  expect(readAs(format, KEPT.replace('"version": 1', '"version": 3')).rules).toEqual([
    'device-backup/newer-version',
  ]);
  expect(() => readBackup(KEPT.replace('2.4', 'null'))).toThrow(
    /damaged at settings.current.value/,
  );
  expect(() => readBackup(KEPT.slice(0, 300))).toThrow(/backup is damaged/);
  expect(readBackup(writeBackup(backup))).toEqual(backup);
  fc.assert(
    fc.property(damaged(encodeText(KEPT)), (bytes) => readAs(format, bytes).findings.length <= 1),
  );
});
