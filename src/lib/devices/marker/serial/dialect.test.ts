// Every example of the RS-232 document. Sums that it leaves as "CRC" are worked out by hand.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { RequestQueue } from '$lib/instrument/queue';
import { createLink } from '$lib/links/link';
import { scripted } from '$lib/links/scripted';
import { settled, useFakeClock } from '../../../../../tests/rigs/clock';
import { protocol as tcp } from '../tcp/protocol';
import { serialDialect } from './dialect';
import { cut, decode, encode } from './frames';
import { protocolFor } from './protocol';
import { serialGroups } from './rows';

useFakeClock();

const protocol = protocolFor(0xfe);
const rows = Object.assign({}, ...serialGroups.map((group) => group.rows));
const run = (id, given) => (marker) => rows[id].wire.run(marker, given, {});
const frame = (body) => toHex(protocol.raw.frame(fromHex(body)));

function markerOn(link, burst = undefined) {
  const queue = new RequestQueue(link, { ...protocol, burst });
  queue.arm();
  return serialDialect(queue, 0xfe, false);
}
const talk = (act, ...script) =>
  settled(act(markerOn(scripted(script.map((exchange) => exchange.map(fromHex))))));

test.each([
  [
    'scales pixel time',
    (m) => m.set('pixelTime', 800),
    undefined,
    ['02 FE 76 00 00 1B 03 20 97 03', frame('76 06 00 00 0320')],
  ],
  [
    'reads field 2',
    (m) => m.readText(2),
    'AB',
    ['02 FE 9D 1B 02 1B 02 9F 03', frame('9D 06 0002 02 4142')],
  ],
  [
    'reads it in UTF-8',
    (m) => m.readText(2),
    'ä',
    ['02 FE 9D 1B 02 1B 02 9F 03', frame('9D 06 0002 FF 01 02 C3A4')],
  ],
  [
    'reads the first text',
    run('readObject', { kind: 8, index: 0 }),
    'Id 5: "A"',
    ['02 FE 9D 08 00 A3 03', frame('9D 06 0005 01 41')],
  ],
  [
    'writes a counter',
    (m) => m.writeCounter(0, 123n),
    undefined,
    ['02 FE 90 00 1B 03 31 32 33 27 03', frame('90 06')],
  ],
  [
    'writes UTF-8',
    (m) => m.writeText(1, 'ä'),
    true,
    [frame('43 01 FF 01 02 C3A4 00'), frame('43 06')],
  ],
  [
    'hears of a full FIFO',
    (m) => m.writeText(0, 'A'),
    false,
    [frame('41 00 01 41 00'), frame('41 15 0000')],
  ],
  [
    'starts for one trigger',
    (m) => m.start(-1),
    undefined,
    [frame('2D 0000000000000000 FFFF'), frame('2D 06')],
  ],
  ['shows the pointer', (m) => m.point(true), undefined, ['02 FE 60 16 74 03', frame('60 06')]],
  [
    'shifts',
    (m) => m.transform('x=5.5y=-3'),
    undefined,
    [frame('65 783D352E35793D2D33'), frame('65 06')],
  ],
  [
    'reads a year high byte first',
    (m) => m.readClock(),
    '2024-03-15 09:30:05',
    ['02 FE 38 36 03', frame('38 06 0F 03 002C 05 09 1E 05 00')],
  ],
  [
    'and low byte first',
    (m) => m.readClock(),
    '2024-03-15 09:30:05',
    ['02 FE 38 36 03', frame('38 06 0F 03 2C00 05 09 1E 05 00')],
  ],
  [
    'takes 57 for an answer to 22',
    run('selectByKey', { key: 'K' }),
    new Uint8Array(),
    [frame('22 4B'), frame('57 06')],
  ],
  [
    'takes 9D for an answer to 9E',
    run('setSequential', { id: 1, value: '5' }),
    new Uint8Array(),
    [frame('9E 0001 01 35'), frame('9D 06')],
  ],
  [
    'takes 24 for an answer to 25',
    run('listNames', { what: 0x25 }),
    'A',
    [frame('25 00'), frame('24 00 41'.padEnd(30, '0'))],
    [frame('25 01'), frame('24 FF')],
  ],
  [
    'sends 260 bytes as three blocks, to old firmware',
    (m) => m.files.upload('a.msf', new Uint8Array(260), { isConfirmed: true, progress() {} }),
    undefined,
    [frame('24 6100000000000000 0003'), frame('24 06 0000')],
    ...[128, 128, 4].map((length, i) => [
      frame(`24 000${i} ${'00'.repeat(length)}`),
      frame(`24 06 000${i}`),
    ]),
    [frame('24 FFFF'), frame('24 06 0000')],
  ],
])('%s', async (_, act, result, ...script) => {
  expect(await talk(act, ...script)).toEqual(result);
});

test.each([
  [(m) => m.trigger(), /did not understand/, ['02 FE 56 54 03', '02 FE 36 34 03']],
  [(m) => m.trigger(), /buffer overran/, ['02 FE 56 54 03', '02 FE 36 15 49 03']],
  [(m) => m.start(0), /does not exist/, [frame('2D 0000000000000000 0000'), frame('2D 15 0C0C')]],
  [(m) => m.fifo.size(), /before 5.0.8/],
])('names the cause of a failure, %#', async (act, message, ...script) => {
  await expect(talk(act, ...script)).rejects.toThrow(message);
});

test('sends 16 bytes at a time, 50 ms apart', async () => {
  const pieces = [];
  const { link } = createLink({
    send: ({ length }) => void pieces.push([length, performance.now()]),
    close() {},
  });
  await expect(
    settled(markerOn(link, protocol.burst).writeText(0, 'A'.repeat(32))),
  ).rejects.toThrow(/unknown/);
  expect(pieces.map(([length, atMs]) => [length, atMs - pieces[0][1]])).toEqual([
    [16, 0],
    [16, 50],
    [8, 100],
  ]);
});

test.each(['9A', '9B'])('%s only reads over TCP, but erases here', (command) => {
  expect([tcp, protocol].map((each) => each.effect(each.raw.frame(fromHex(command))))).toEqual([
    'read',
    'erases',
  ]);
});

test('any data survives escaping', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(0x02, 0x03, 0x1b, 0x00, 0xc1)), (data) => {
      const bytes = encode(0xfe, 0x41, data);
      expect([cut(bytes), [...decode(bytes).data]]).toEqual([
        { kind: 'frame', length: bytes.length },
        data,
      ]);
    }),
  );
});
