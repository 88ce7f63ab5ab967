// Every example of the TCP document.
import { expect, test } from 'vitest';
import { fromHex, toHex } from '$lib/bytes/hex';
import { RequestQueue } from '$lib/instrument/queue';
import { scripted } from '$lib/links/scripted';
import { settled, useFakeClock } from '../../../../../tests/rigs/clock';
import { explainAlarmWord, explainMask, explainSecondMask } from '../model/alarms';
import { statusIn } from '../model/status';
import { packBitmap } from './bitmap';
import { tcpDialect } from './dialect';
import { cut, encode } from './frames';
import { protocol } from './protocol';
import { tcpGroups } from './rows';

useFakeClock();

const STATUS =
  '05000000 07000000 00000000 00000001 40E20100 00000000 48080200 8E000000 74657374 00000000 09000000 00000000';
const GET_STATUS = ['02 02 70 00 03', `02 32 70 00 ${STATUS} 03`];
const rows = Object.assign({}, ...tcpGroups.map((group) => group.rows));
const run =
  (id, given = {}) =>
  (marker) =>
    rows[id].wire.run(marker, given, { isConfirmed: true });
const text = (letters) => Buffer.from(letters).toString('hex');

async function talk(act, ...script) {
  const link = scripted(script.map((exchange) => exchange.map(fromHex)));
  const queue = new RequestQueue(link, protocol);
  queue.arm();
  const result = await settled(act(tcpDialect(queue)));
  expect(link.sent).toHaveLength(script.length);
  return result;
}

test.each([
  [
    'writes a counter',
    (m) => m.writeCounter(3, 7n),
    undefined,
    ['02 0E 90 00 03000000 00000000 07000000 03', '02 06 90 00 03000000 03'],
  ],
  [
    'reads a counter',
    (m) => m.readCounter(3),
    '7',
    ['02 06 92 00 03000000 03', '02 0E 92 00 03000000 07000000 00000000 03'],
  ],
  [
    'reads one that is not set',
    (m) => m.readCounter(3),
    '',
    ['02 06 92 00 03000000 03', '02 0E 92 00 FFFF0000 00000000 00000000 03'],
  ],
  [
    'sets repeats',
    run('repeats', { field: 2, repeats: 8, done: 3 }),
    undefined,
    ['02 0E 93 00 02000000 08000000 03000000 03', '02 06 93 00 02000000 03'],
  ],
  [
    'starts',
    (m) => m.start(0),
    undefined,
    GET_STATUS,
    ['02 16 2D 00 00000000 00000000 00000000 74657374 00000000 03', '02 06 2D 00 F1FF0000 03'],
  ],
  ['stops', (m) => m.stop(), undefined, ['02 02 2E 00 03', '02 02 2E 00 03']],
  [
    'selects',
    (m) => m.select('test.msf'),
    undefined,
    ['02 0A 57 00 74657374 00000000 03', '02 02 57 00 03'],
  ],
  [
    'writes text',
    (m) => m.writeText(0, 'ABCDEFG'),
    true,
    ['02 04 41 01 09 00 00 00 41 42 43 44 45 46 47 03', '02 04 41 01 01 00 01 03'],
  ],
  [
    'hears of a full FIFO',
    (m) => m.writeText(0, 'A'),
    false,
    ['02 04 41 01 03 00 00 00 41 03', '02 04 41 01 01 00 00 03'],
  ],
  [
    'hears it past a short count',
    (m) => m.writeText(0, 'A'),
    false,
    ['02 04 41 01 03 00 00 00 41 03', '02 04 41 01 01 00 01 00 03'],
  ],
  [
    'writes UTF-8',
    (m) => m.writeText(1, 'ä'),
    true,
    ['02 04 43 01 04 00 00 01 C3A4 03', '02 04 43 01 01 00 01 03'],
  ],
  ['triggers', (m) => m.trigger(), undefined, ['02 02 56 00 03', '02 02 56 00 03']],
  ['leaves', (m) => m.leave(), undefined, ['02 02 F0 00 03', '02 02 F0 00 03']],
  [
    'reads the year from 1980',
    (m) => m.readClock(),
    '2024-03-15 09:30:05',
    [
      '02 02 38 00 03',
      '02 1E 38 00 0F000000 03000000 2C000000 05000000 09000000 1E000000 05000000 03',
    ],
  ],
  [
    'writes it in full',
    (m) => m.writeClock('2024-03-15 09:30:05'),
    undefined,
    [
      '02 1E 39 00 0F000000 03000000 E8070000 05000000 09000000 1E000000 05000000 03',
      '02 06 39 00 00000000 03',
    ],
  ],
  [
    'scales pixel time',
    (m) => m.set('pixelTime', 800),
    undefined,
    ['02 0E 76 00 00000000 00000000 20030000 03', '02 0E 76 00 00000000 00000000 20030000 03'],
  ],
  [
    'shifts',
    (m) => m.transform('x=5.5y=-3'),
    undefined,
    [`02 04 65 01 09 00 ${text('x=5.5y=-3')} 03`, '02 04 65 01 01 00 06 03'],
  ],
  [
    'rotates',
    (m) => m.transform('x=3.8y=-5.2p=45x0=-70y0=50'),
    undefined,
    [`02 04 65 01 1A 00 ${text('x=3.8y=-5.2p=45x0=-70y0=50')} 03`, '02 04 65 01 01 00 06 03'],
  ],
  [
    'takes 30 for an answer to 21',
    (m) => m.get('motion'),
    2,
    ['02 0A 21 00 08000000 00000000 03', '02 06 30 00 02000000 03'],
  ],
  [
    'takes 63 for an answer to 64',
    run('fifoFill', { fifo: 0x64, field: 1 }),
    'Size 9, waiting 4',
    ['02 0E 64 00 01000000 00000000 01000000 03', '02 06 63 00 09000000 01000000 04000000 03'],
  ],
  ['reloads the table', run('reloadTable'), new Uint8Array(), ['02 02 79 00 03', '02 02 79 00 03']],
  [
    'enters a licence key',
    run('setLicence', { key: 'FA01320000FF78ED' }),
    undefined,
    [
      '02 26 73 00 01000000 FA000000 01000000 32000000 00000000 00000000 FF000000 78000000 ED000000 03',
      '02 06 73 00 01000000 03',
    ],
  ],
  [
    'uploads',
    (m) => m.files.upload('a.msf', Uint8Array.of(2, 3), { isConfirmed: true, progress() {} }),
    undefined,
    [`02 12 61 00 02000000 000F0000 ${text('a.msf')} 000000 03`, '02 02 61 00 03'],
    ['02 03', '02 06 81 00 01000000 03'],
    ['02 06 81 00 00000000 03', '02 06 81 00 00000000 03'],
  ],
  [
    'downloads',
    (m) => m.files.download('a.msf', { progress() {} }),
    Uint8Array.of(2, 3),
    [`02 12 61 00 00000000 00F00000 ${text('a.msf')} 000000 03`, '02 06 61 00 02000000 03'],
    ['02 06 81 00 00000000 03', '02', '03'],
    ['02 06 81 00 01000000 03'],
  ],
])('%s', async (_, act, result, ...script) => {
  expect(await talk(act, ...script)).toEqual(result);
});

test.each([
  [(m) => m.trigger(), /ignored the trigger/, ['02 02 56 00 03', '02 06 56 00 15 00 00 00 03']],
  [(m) => m.trigger(), /outcome is unknown/, ['02 02 56 00 03']],
  [(m) => m.point(true), /busy/, ['02 06 60 00 16000000 03', '02 06 60 00 15 00 00 00 03']],
  [(m) => m.writeText(0, ''), /refused/, ['02 04 41 01 02 00 00 00 03', '02 04 15 00 00 00 03']],
  [(m) => m.transform('x=1'), /reload/, ['02 04 65 01 03 00 783D31 03', '02 02 65 01 01 00 15 03']],
  [(m) => m.draw(), /refused/, ['02 02 85 00 03', '02 02 15 00 03']],
  [
    (m) => m.start(0),
    /alarm is active/,
    GET_STATUS,
    ['02 16 2D 00 00000000 00000000 00000000 74657374 00000000 03', '02 06 2D 00 48080000 03'],
  ],
])('names the cause of a failure, %#', async (act, message, ...script) => {
  await expect(talk(act, ...script)).rejects.toThrow(message);
});

test('two fields in one frame', () => {
  expect(toHex(encode(0x141, fromHex('00 00 414243 00 01 444546')), '')).toBe(
    '020441010A000000414243000144454603',
  );
  expect(cut(fromHex('02 04 41 01 01 00 02 03'))).toEqual({ kind: 'frame', length: 8 });
});

test.each([40, 44, 48])('reads a status of %i bytes', async (length) => {
  const reply = `02 ${toHex([length + 2])} 70 00 ${toHex(fromHex(STATUS).subarray(0, length))} 03`;
  const status = await talk((m) => m.status(), [GET_STATUS[0], reply]);
  expect(status).toEqual({
    goodMarks: 5,
    marks: 7,
    messagePort: 0,
    mode: 0,
    activity: 1,
    totalMarks: 123_456,
    copies: 0,
    alarmWord: 0x20848,
    markMs: 142,
    message: 'test',
    mask: length > 40 ? 9 : undefined,
  });
  expect([explainAlarmWord(status.alarmWord), explainMask(9)]).toEqual([
    ['Interlock is open'],
    ['Interlock is open', 'Shutter is closed'],
  ]);
});

test('reads the big-endian extended status, with its second mask only when that is valid', () => {
  expect(toHex(encode(0x170))).toBe('02 04 70 01 00 00 03');
  const extended = (mask) =>
    statusIn(
      fromHex(
        `${'00000000'.repeat(3)} 03000004 ${'00000000'.repeat(4)} ${mask} 00000000 ${text('logo.xml').padEnd(64, '0')} 00000040 0000059C`,
      ),
      'big',
    );
  expect(extended('80000001')).toMatchObject({
    activity: 3,
    mode: 4,
    message: 'logo.xml',
    mask: 1,
    secondMask: 0x40,
    fieldUsePermille: 412,
  });
  expect([extended('00000001').secondMask, explainSecondMask(0x40)]).toEqual([
    0,
    ['Processor is too hot'],
  ]);
});

test.each(['F0 30313132 05', 'F1 30313132 05 02030000', 'FF 30313132 05 00000000 0102'])(
  'takes the greeting %s whole',
  (greeting) => {
    expect(cut(fromHex(greeting))).toEqual({ kind: 'frame', length: fromHex(greeting).length });
  },
);

test('packs a bitmap from the bottom left, most significant bit first, with no padding', () => {
  const greys = Uint8Array.of(0, 255, 255, 255, 255, 255, 255, 0, 0);
  expect(toHex(packBitmap(greys, 3, 1))).toBe('62 00');
  expect([...packBitmap(greys, 3, 8)]).toEqual([255, 0, 0, 255, 255, 255, 0, 255, 255]);
});
