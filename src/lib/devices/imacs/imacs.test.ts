import { expect, test } from 'vitest';
import { concatBytes } from '$lib/bytes/bytes';
import { fromHex, toHex } from '$lib/bytes/hex';
import { configured, rowsOf } from '$lib/instrument/device';
import { connect } from '$lib/instrument/instrument';
import { scripted } from '$lib/links/scripted';
import { onSimulator, started } from '../../../../tests/rigs/bench';
import { settled, useFakeClock } from '../../../../tests/rigs/clock';
import { device } from './device';
import { cut, decode, encode } from './frames';
import { SAMPLE_MEMIO } from './sample';

useFakeClock();

const reply = (command, detail, data) => concatBytes([[0xaa], encode(0, 1, command, detail, data)]);
const head = (...sizes) => [0, 1, ...sizes.flatMap((size) => [size & 0xff, size >> 8]), 0, 0];
/** The three requests are the document's. */
const GREETING = [
  [fromHex('00 01 00 94 00 15'), reply(0x94, 0, new Uint8Array(12))],
  [fromHex('00 01 00 12 00 97'), reply(0x12, 0, [...head(40, 8, 0, 8), ...new Uint8Array(56)])],
  [fromHex('00 01 00 99 00 10'), reply(0x99, 0, [...head(0, 0, 8, 8), ...new Uint8Array(16)])],
];

async function scriptedRun(id, given, ...script) {
  const link = scripted([
    ...GREETING,
    ...script.map((exchange) =>
      exchange.map((each) => (typeof each === 'string' ? fromHex(each) : each)),
    ),
  ]);
  const instrument = connect(device, link);
  await settled(instrument.driver.identify());
  instrument.arm();
  return settled(instrument.run(rowsOf(device).get(id), true, given));
}

test('the worked example of section 4.1', async () => {
  const [request, answer] = ['03 01 00 13 01 20 00 02 70', 'AA 02 00 01 13 01 30 06 5D'];
  expect(
    await scriptedRun('readPart', { area: 'io', offset: 32, length: 2 }, [request, answer]),
  ).toBe('30 06 (1584)');
  const { describe } = configured(device, { memio: SAMPLE_MEMIO }).protocol;
  expect(describe(fromHex(answer), 'received', fromHex(request)).summary).toBe(
    'Supply temperature: 15.84 °C',
  );
});

// Laid out by the tables of sections 3.5 to 3.8, with the sums worked out by hand.
test.each([
  ['writeParameter', '10 01 00 8F 00 02000000 34120000 02000000 00000000 C0', 3],
  ['writeSystem', '10 01 00 95 00 02000000 34120000 02000000 00000000 BA', 4],
  ['writeProcess', '0C 01 00 91 00 02000000 34120000 02000000 C2', 5],
  ['writeFlag', '0C 01 00 89 00 02000000 34120000 02000000 CA', 2],
])('%s is acknowledged by a lone AA, and read back', async (id, request, area) => {
  const readBack = [encode(1, 0, 0x13, area, [2, 0, 2]), reply(0x13, area, [0x34, 0x12])];
  expect(
    await scriptedRun(id, { offset: 2, length: 2, value: 0x1234 }, [request, 'AA'], readBack),
  ).toBe('Read back 34 12 (4660)');
});

test('reads an extended header, and a length that looks like the acknowledgement', () => {
  for (const frame of ['AA 02 00 01 13 81 00 30 06 DD', 'AA 02 00 01 13 81 01 05 30 06 D7'].map(
    fromHex,
  )) {
    expect(cut(frame)).toEqual({ kind: 'frame', length: frame.length });
    expect([decode(frame).detail, toHex(decode(frame).data)]).toEqual([1, '30 06']);
  }
  const long = reply(0x13, 1, new Uint8Array(0xaa).fill(0xaa));
  for (const frame of [long, long.subarray(1)]) {
    expect([cut(frame).length, decode(frame).data.length]).toEqual([frame.length, 0xaa]);
  }
});

test('a failed read of several blocks starts again at block 0', async () => {
  const rig = onSimulator(device);
  let isLost = false;
  rig.line.carry = (bytes, deliver) =>
    bytes[5] === 1 && !isLost ? (isLost = true) : deliver(bytes);
  const process = await rig.task('memory', 'process');
  expect(rig.sent().map(({ bytes }) => bytes[4])).toEqual([0, 1, 0, 1]);
  expect([process.length, process[96] | (process[97] << 8)]).toEqual([100, 5210]);
  rig.setFault('blocks', true);
  await expect(rig.task('memory', 'process')).rejects.toThrow(/reply was damaged/);
});

test('ignores another address on the bus', () => {
  expect(device.protocol.answers(encode(0, 2, 0x94, 0), fromHex('00 01 00 94 00 15'))).toBe(false);
});

test('writes a bit and keeps its neighbours, and notices a write that did not take', async () => {
  const rig = await started(device, { memio: SAMPLE_MEMIO });
  await expect(rig.write('Water_Restart@parameter+8.1', false)).rejects.toThrow(/Arm/);
  rig.instrument.arm();
  await rig.write('Water_Restart@parameter+8.1', false);
  expect(await rig.run('readPart', { area: 'parameter', offset: 8, length: 1 })).toBe('01 (1)');
  await expect(rig.run('writeSystem', { offset: 39, length: 2, value: 1 }, true)).rejects.toThrow(
    /beyond the 40 bytes/,
  );
  rig.setFault('forgetful', true);
  await expect(rig.write('Water_Target@parameter+2:2', 20)).rejects.toThrow(/reads back 18.0 °C/);
});

test('does not use the map of another program', async () => {
  const { session } = await started(device, {
    memio: SAMPLE_MEMIO,
    memioFor: 'Software 1, parameters v7, system v4',
  });
  expect([...rowsOf(session.device).keys()].filter((id) => id.includes('@'))).toEqual([]);
});
