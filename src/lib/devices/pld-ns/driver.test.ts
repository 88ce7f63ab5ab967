import { describe, expect, test, vi } from 'vitest';
import { connect } from '$lib/instrument/instrument';
import { Monitor } from '$lib/instrument/monitor';
import { simulate } from '$lib/instrument/simulation';
import { scripted } from '$lib/links/scripted';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import * as table from './settings';

useFakeClock();

// The document's examples, with the zeros that its scan lost or added put right: the setting, its
// value, the command, the value on the wire, and the checksums of the two replies. Two of those
// are misprinted there (0x26 and 0xB8), and come from an independent calculation.
const EXAMPLES = [
  ['temperature', 25.2, '12', '000000FC', '0CF9', '4F99'],
  ['thermistorBeta', 3984, '15', '00000F90', '0EBE', '425E'],
  ['thermistorResistance', 10000, '16', '00002710', '0FFD', '204B'],
  ['current', 1.7, '18', '000000AA', '0B73', 'B990'],
  ['frequency', 20.1e6, '19', '0132B3A0', '0BB2', 'D613'],
  ['diodeVoltage', true, '20', '00000001', 'FC3B', '299F'],
  ['tec', true, '21', '00000001', 'FCFA', '295E'],
  ['emission', true, '22', '00000001', 'FDB9', '281D'],
  ['pulseWidth', 68.1, '23', '000002A9', 'FD78', '7E58'],
  ['mode', 1, '24', '00000001', 'FF3F', '2A9B'],
  ['maxCurrent', 2, '25', '000000C8', 'FFFE', '1CBF'],
  ['minCurrent', 0.1, '26', '0000000A', 'FEBD', 'CF18'],
  ['gatedPulses', 10, '34', '0000000A', '6FFE', '3FDA'],
  ['blockedPulses', 15, '35', '0000000F', '6F3F', 'FD5A'],
  ['minTemperature', 20, '36', '000000C8', '6E7C', 'ECBC'],
  ['maxTemperature', 50.5, '37', '000001F9', '6EBD', 'BCEE'],
  ['nominalVoltage', 20, '38', '000007D0', '6AF2', 'DF80'],
  ['gainP', 10000, '44', '05F5E100', '5DBC', '1102'],
  ['gainI', 1000, '45', '00989680', '5D7D', '8E1F'],
  ['gainD', 2000, '46', '01312D00', '5C3E', '1B35'],
  ['canId', 1, '51', '00000001', 'CEB8', '7A9D'],
];

test.each(EXAMPLES)('writes and reads %s', async (name, value, set, digits, ackCrc, getCrc) => {
  const get = (parseInt(set, 16) + 0x80).toString(16).toUpperCase();
  const instrument = connect(
    device,
    scripted([
      [
        new RegExp(`^t0018${set}000000${digits}[0-9A-F]{4}\r$`),
        `t0228${set}01000000000000${ackCrc}\r`,
      ],
      [new RegExp(`^t0018${get}0{14}[0-9A-F]{4}\r$`), `t0228${get}010000${digits}${getCrc}\r`],
    ]),
  );
  instrument.arm();
  await settled(instrument.driver.write(table[name], value, { isConfirmed: true }));
  expect(await settled(instrument.read(table[name]))).toBe(value);
});

test('identifies the device, and saves only when confirmed', async () => {
  const link = scripted([
    [/^t0018D00{14}/, 't0228D001000000000017E8DD\r'],
    [/^t0018520{14}/, 't02285201000000000000CFFB\r'],
  ]);
  const instrument = connect(device, link);
  expect(await settled(instrument.driver.identify())).toEqual([['Device id', '1']]);
  await expect(instrument.run(table.save)).rejects.toThrow(/confirmed/);
  instrument.arm();
  await settled(instrument.run(table.save, true));
  expect(link.sent).toHaveLength(2);
});

describe('with the simulator', () => {
  function rig() {
    const simulation = simulate(device.simulator);
    const instrument = connect(device, simulation.link);
    const write = (name, value) => settled(instrument.write(table[name], value));
    const read = (name) => settled(instrument.read(table[name]));
    return { ...simulation, instrument, write, read };
  }

  test.each([
    ['pulseWidth', 100.1, /1.0 ns to 100.0 ns/],
    ['pulseWidth', 5.55, /steps of 0.1 ns/],
    ['frequency', 300_000, /duty cycle of 2.043 %/],
    ['frequency', 1500, /use 1000 or 2000/],
    ['frequency', 1_050_000, /steps of 100.000 Hz/],
    ['current', 2.01, /above the maximum current, 2.00 A/],
    ['current', 0.09, /minimum current, 0.10 A, would be above/],
    ['current', NaN, /takes a number/],
    ['maxCurrent', 1, /current, 1.70 A, would be above the maximum/],
    ['temperature', 51, /above the maximum temperature/],
    ['mode', 3, /no choice/],
    ['deviceType', 23, /only be read/],
    ['emission', true, /Arm/],
    ['diodeVoltage', true, /Arm/],
  ])('refuses %s = %s and writes nothing', async (name, value, message) => {
    const { write, instrument } = rig();
    await expect(write(name, value)).rejects.toThrow(message);
    expect(instrument.queue.traffic.counts().withoutReads).toBe(0);
  });

  test('allows exactly 2 %, but not two changes that pass it together', async () => {
    const { write, instrument } = rig();
    await write('pulseWidth', 20);
    expect(await write('frequency', 1e6)).toBe(1e6);
    await write('frequency', 1000);
    const both = [instrument.write(table.frequency, 1e6), instrument.write(table.pulseWidth, 100)];
    const results = await settled(Promise.allSettled(both));
    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  });

  test('notices a write that did not take', async () => {
    const { write, setFault } = rig();
    setFault('forgetful', true);
    await expect(write('current', 1)).rejects.toThrow(/set to 1.00 A.*reads back 1.70 A/);
  });

  test('Stop ends emission, also one that was about to start', async () => {
    const { write, read, instrument } = rig();
    instrument.arm();
    await write('diodeVoltage', true);
    const starting = instrument.write(table.emission, true).catch(({ message }) => message);
    await vi.advanceTimersByTimeAsync(150);
    await settled(instrument.stop());
    expect(await starting).toMatch(/Stop cancelled/);
    expect([await read('emission'), await read('diodeVoltage')]).toEqual([false, false]);
  });

  test('says so when Stop does not take', async () => {
    const { write, instrument, setFault } = rig();
    instrument.arm();
    await write('emission', true);
    setFault('forgetful', true);
    expect(await settled(instrument.stop())).toEqual({
      outcome: 'stillOn',
      reason: 'Emission is on.',
    });
    await expect(write('current', 1)).rejects.toThrow(/Emission is on. Arm/);
  });

  test('polling only reads, and readings go stale in silence and recover', async () => {
    const { instrument, setFault } = rig();
    const monitor = new Monitor(device, instrument);
    const staleness = () => new Set(Object.values(monitor.readings()).map((each) => each.isStale));
    void monitor.run();
    await vi.advanceTimersByTimeAsync(6000);
    expect(staleness()).toEqual(new Set([false]));
    expect(instrument.queue.traffic.counts().withoutReads).toBe(0);
    setFault('silent', true);
    await vi.advanceTimersByTimeAsync(6000);
    expect(staleness()).toEqual(new Set([true]));
    setFault('silent', false);
    await vi.advanceTimersByTimeAsync(30_000);
    expect(staleness()).toEqual(new Set([false]));
  });
});
