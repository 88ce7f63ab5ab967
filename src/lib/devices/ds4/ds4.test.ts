import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { configured, rowsOf } from '$lib/instrument/device';
import { connect } from '$lib/instrument/instrument';
import { simulate } from '$lib/instrument/simulation';
import { Session } from '$lib/instrument/worker/session';
import { scripted } from '$lib/links/scripted';
import { passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { encode, stuff, unstuff } from './frames';
import { simulatorOf } from './simulator';

useFakeClock();

const frame = (message) => encode([...fromHex(message)]);
function scriptedAs(machine, ...script) {
  const own = configured(device, { machine });
  const instrument = connect(own, scripted(script.map((exchange) => exchange.map(frame))));
  return { instrument, row: (id) => rowsOf(own).get(id) };
}

// The documents print no frame. These are the usual examples of the stuffing.
test.each([
  ['00', '01 01'],
  ['00 00', '01 01 01'],
  ['11 22 00 33', '03 11 22 02 33'],
  ['11 22 33 44', '05 11 22 33 44'],
  ['11 00 00 00', '02 11 01 01 01'],
])('stuffs %s as %s', (plain, stuffed) => {
  expect(toHex(stuff(fromHex(plain)))).toBe(stuffed);
});

test('stuffing leaves no zero, and is undone', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 600, size: 'max' }), (bytes) => {
      expect(stuff(bytes)).not.toContain(0);
      expect(unstuff(Uint8Array.from(stuff(bytes)))).toEqual(bytes);
    }),
  );
});

test('frames a read of the anomalies, as worked out by hand', () => {
  expect(toHex(frame('0B 00 01'))).toBe('43 4F 42 53 02 0B 03 01 0A 00');
});

test.each([
  ['sc500', 'frequency', '0007', '3101 CB11', 45.55],
  ['sc500', 'duty', '0007', '3101 CB11', 30.5],
  ['sc500', 'strobeFilter', '0707', 'DC05', 1.5],
  ['sc500', 'strobeDelay', '0807', 'FE2E', 120.3],
  ['sc500', 'pulse', '0907', '9411', 4.5],
  ['sc500', 'strobes', '0507', 'FFFFFFFF', 4_294_967_295],
  ['quadra', 'analogueIn1', '0102', '0000 0002 0000 0000 0000 0000', 2.5],
  ['quadra', 'analogueOut', '0202', '0080', 5],
  ['welder', 'level100', '0406', 'D007', 200],
  ['multiHead', 'garbledHeads', '1208', '04000000', 4],
])('%s: reads %s', async (machine, id, variable, bytes, value) => {
  const { instrument, row } = scriptedAs(machine, [`0B ${variable}`, `06 0B ${variable} ${bytes}`]);
  expect(await settled(instrument.read(row(id)))).toBe(value);
});

test('writes one half of a variable and keeps the other, unless that looks swapped', async () => {
  const good = scriptedAs(
    'sc500',
    ['0B 0007', '06 0B 0007 3101 CB11'],
    ['0A 0007 6400 CB11', '06 0A'],
    ['0B 0007', '06 0B 0007 6400 CB11'],
  );
  good.instrument.arm();
  expect(await settled(good.instrument.write(good.row('duty'), 10))).toBe(10);
  const swapped = scriptedAs('sc500', ['0B 0007', '06 0B 0007 CB11 3101']);
  await expect(settled(swapped.instrument.write(swapped.row('frequency'), 10))).rejects.toThrow(
    /Nothing was written/,
  );
});

test.each(['15', '0F'])('takes %s for a refusal, and explains it', async (nack) => {
  const { instrument, row } = scriptedAs('quadra', ['0B 0001', `${nack} 0B`]);
  await expect(settled(instrument.read(row('anomalies')))).rejects.toThrow(/not allowed while/);
});

test.each([
  ['welder', '', 18, 'Power meter is too hot'],
  ['quadra', '', 11, 'Inverter has failed'],
  ['twinTable', '', 8, 'Reset is pressed'],
  ['rotaryTable', '', 7, 'Reset is pressed'],
  ['sc500', '1.00.00', 12, 'Strobe came during an anomaly'],
  ['sc500', '1.01.00', 12, 'Tube is broken, says the photocell'],
  ['multiHead', '', 13, 'Shutter is out of position'],
])('%s %s: its last anomaly is bit %i', (machine, firmware, bit, words) => {
  const { explain } = rowsOf(configured(device, { machine, firmware })).get('anomalies');
  expect(explain(3 << (bit - 1))).toEqual([words, `Bit ${bit + 1}, which no document explains`]);
});

test('finds out the machine, and refuses a wrong choice', async () => {
  const on = (machine) =>
    new Session('ds4', device, {
      link: simulate(simulatorOf('quadra')).link,
      options: { machine },
    });
  const found = on('auto');
  await settled(found.start());
  expect(found.options.machine).toBe('quadra');
  await expect(settled(on('sc500').start())).rejects.toThrow(/in a quadra/);
});

test('sets the clock, and reads the EEPROM whole', async () => {
  const rig = await started(device);
  expect(await rig.write('clock', '2031-02-28 23:10:00')).toMatch(/^2031-02-28 23:10:0/);
  const eeprom = await rig.task('eeprom');
  expect([eeprom.length, toHex(eeprom.subarray(0, 3)), eeprom[1023]]).toEqual([
    1024,
    '47 50 42',
    0xff,
  ]);
});

async function sequence(rig, kind, meanwhile = async () => {}) {
  rig.instrument.arm();
  await rig.task('start', kind);
  await meanwhile();
  await passes(15_000);
  return rig.instrument.driver.state();
}

test('tuning needs a diagnosis, and mends what that found', async () => {
  const rig = await started(device);
  await expect(sequence(rig, 'tuning')).rejects.toThrow(/needs a diagnosis/);
  expect(await sequence(rig, 'meter')).toMatchObject({
    isRunning: false,
    levels: 4,
    tone: 'warning',
  });
  expect(await sequence(rig, 'tuning')).toMatchObject({ isRunning: false, tone: 'ok' });
  expect(await sequence(rig, 'photodiode')).toMatchObject({ levels: 4, tone: 'ok' });
  expect(await rig.read('level75')).toBe(150);
});

test('Stop admits that it cannot end a sequence, which is still followed', async () => {
  const rig = await started(device);
  const stop = async () =>
    expect(await settled(rig.instrument.stop())).toEqual({
      outcome: 'stillOn',
      reason: expect.stringMatching(/diagnosis is running.*no stop command/),
    });
  expect(await sequence(rig, 'meter', stop)).toMatchObject({ isRunning: false, levels: 4 });
});

test('a diagnosis that an anomaly cuts short says so', async () => {
  const rig = await started(device);
  rig.setFault('worn', true);
  expect(await sequence(rig, 'meter')).toMatchObject({ levels: 1, tone: 'error' });
  expect(await rig.read('anomalies')).toBe(1 << 10);
});

test('Stop sets an output that was forced here to zero', async () => {
  const rig = await started(device, { machine: 'quadra' });
  rig.instrument.arm();
  await rig.write('analogueOut', 3.33, true);
  await settled(rig.instrument.stop());
  expect(await rig.read('analogueOut')).toBe(0);
});
