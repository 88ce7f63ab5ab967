import { expect, test } from 'vitest';
import { fromHex } from '$lib/bytes/hex';
import { connect } from '$lib/instrument/instrument';
import { scripted } from '$lib/links/scripted';
import { encodeText, latin1 } from '$lib/text/encoding';
import { passes, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { explainFault, faultRecordsIn } from './faults';
import { cut, encode } from './frames';
import { parametersIn } from './parameters';
import { modulation, PARAMETERS } from './settings';

useFakeClock();

test("the documents' two frames", () => {
  const wire = fromHex(
    '46 45 46 45 46 45 36 38 46 46 46 46 33 34 30 30 30 30 30 30 33 30 30 45 35 35 0D',
  );
  expect(encode(0xffff, 0x34)).toEqual(wire);
  expect(latin1(encode(0x0123, 0x31, fromHex('1122334455667788')))).toBe(
    'FEFEFE6801233100000811223344556677886BEA55\r',
  );
  // The English text's copy of the first has lost digits.
  expect(cut(encodeText('FEFEFE68FFFF3400000300E5\r')).kind).toBe('damaged');
});

test.each([
  ['04 00 0002 12345678', { id: 2, type: '32-bit', value: 0x12345678 }],
  ['83 00 0002 00000000', { id: 2, type: 'The laser has no such parameter', value: undefined }],
  ['00 21 0004 00000080', { id: 4, owner: 0x21, value: 0x80 }],
  ['02 00 0004 12345678', { type: '16-bit', value: 0x5678 }],
  ['01 20 0001 000000FE', { value: -2 }],
  ['03 20 0001 FFFF8000', { value: -32768 }],
  ['05 20 0001 FFFFFFFF', { value: -1 }],
  ['06 20 0083 41CC0000', { value: 25.5 }],
  ['07 30 0085 80000040', { value: 0x80000040 }],
  ['82 00 0002 00000000', { type: 'Out of range', value: undefined }],
])('reads the parameter %s', (bytes, parameter) => {
  expect(parametersIn(fromHex(bytes))).toMatchObject([parameter]);
});

test('explains faults, and reads their records', () => {
  expect(explainFault(0x2104_0053)).toEqual([
    'Power supply 3 has failed',
    'Monitor board 2, sensor 1 is too hot',
  ]);
  const record = '07 0040 0000 18 03 0F 09 1E';
  const expected = {
    total: 9,
    records: [{ number: 7, time: '2024-03-15 09:30', faults: ['Interlock is open'] }],
  };
  expect(faultRecordsIn(fromHex(`00000009 00000001 ${record}`))).toEqual(expected);
  expect(faultRecordsIn(fromHex(`00000009 01 ${record}`))).toEqual(expected);
  expect(() => faultRecordsIn(fromHex(`00000009 00000002 ${record}`))).toThrow(/not laid out/);
});

test('sends modulation as three big-endian floats', async () => {
  const instrument = connect(
    device,
    scripted([
      ['FEFEFE68FFFF6000000C447A00004248000041200000161A55\r', 'FEFEFE68FFFFE0000000C03755\r'],
    ]),
  );
  instrument.arm();
  await expect(
    settled(instrument.run(modulation, false, { frequency: 1000, duty: 50, power: 10 })),
  ).resolves.toBeUndefined();
});

test('asks in the kind that the laser reports, and takes its status as a bit field', async () => {
  const instrument = connect(
    device,
    scripted([
      [/^FEFEFE68FFFF34/, encode(1, 0xb4, encodeText('RFL\0'))],
      [/^FEFEFE68FFFF30/, encode(1, 0xb0, fromHex('06 30 0090 41CC0000'))],
      [/^FEFEFE68FFFF3100001C00300085/, encode(1, 0xb1, fromHex('07 30 0085 00000040'))],
    ]),
  );
  expect(await settled(instrument.driver.identify())).toEqual([
    ['Model', 'RFL'],
    ['Kind', 'QCW'],
  ]);
  expect(await settled(instrument.read(PARAMETERS.get(0x85)))).toBe(0x40);
});

test('shows the bytes of a reply in the odd layout, and does not call Stop confirmed', async () => {
  const odd = [/^FEFEFE68FFFF62/, 'FEFEFE680000FFE2000000E1A055\r'];
  expect(await settled(connect(device, scripted([odd, odd, odd])).stop())).toEqual({
    outcome: 'notConfirmed',
    reason: expect.stringMatching(/FEFEFE680000FFE2/),
  });
});

test('never asks for 009E unless the user confirms it', async () => {
  const rig = await started(device);
  await passes(20_000);
  await expect(rig.run('readParameter', { id: '9e' })).rejects.toThrow(/would clear/);
  expect(rig.sent().filter(({ bytes }) => /20009E/.test(latin1(bytes)))).toEqual([]);
  expect(await rig.read('hoursOn')).toBe(4312);
  expect(await rig.run('clearHours', {}, true)).toMatch(/read 0/);
});

test('reads the whole fault history, and any parameter', async () => {
  const rig = await started(device);
  rig.setFault('hot', true);
  const records = await rig.task('faultHistory');
  expect(records.map(({ number }) => number)).toEqual(Array.from({ length: 13 }, (_, i) => i + 1));
  expect(await rig.run('readParameter', { id: '0002' })).toBe(
    'Upper temperature limit: 45.0 °C (float)',
  );
  await expect(rig.run('readParameter', { id: '1234' })).rejects.toThrow(/no such parameter/);
});
