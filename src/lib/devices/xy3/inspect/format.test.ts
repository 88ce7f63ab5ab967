import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FindingLog } from '$lib/inspection/finding';
import { InputFile } from '$lib/inspection/input-file';
import { corpusBytes, noCorpus } from '../../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../../tests/rigs/reading';
import { commandValue, COMMANDS, describeCommand } from '../forward/commands';
import { generate, INPUTS, tableOf, vcdOf } from '../forward/generate';
import { xy2Word, xy3Word } from '../forward/words';
import { format } from './format';

const csvOf = ({ contents }) =>
  [...format.exports[0].write([contents], () => {})].join('').trim().split('\r\n');
const columnOf = (read, at) =>
  csvOf(read)
    .slice(1)
    .map((row) => row.split(',')[at]);

// Worked by hand: 0x80001 has two ones; 26 ones are 0x1A; the command 0x20003 has three.
const SHORT = '01' + '10000000000000000001' + '10';
const LONG = '11' + '1'.repeat(26) + '1010';
const REFERENCE = '00' + '00100000000000000011' + '11';

/** Levels as [clock, sync, data], four to a bit. The clock runs on while SYNC is high. */
function levelsOf(words) {
  const bit = (sync, data) => [1, 1, 0, 0].map((clock) => [clock, sync, Number(data)]);
  return words.flatMap((word) => [
    ...bit(1, 0),
    ...[...word.padEnd(32, '-')].flatMap((digit) => bit(Number(digit === '-'), digit === '1')),
  ]);
}

/** The channels are in an unusual order and have no telling names. */
const saleae = (levels) =>
  'Time [s],Channel 0,Channel 1,Channel 2,Channel 3\n' +
  levels
    .map(([clock, sync, data], i) => `${(i * 1e-7 - 1e-5).toFixed(9)},${data},1,${sync},${clock}\n`)
    .join('');

function sigrok(levels, more = {}) {
  const samples = Uint8Array.from(
    levels,
    ([clock, sync, data]) => clock | (sync << 1) | (data << 2),
  );
  const parts = Array.from({ length: 12 }, (_, i) => [
    `logic-1-${i + 1}`,
    samples.subarray(i * 50, i < 11 ? i * 50 + 50 : undefined),
  ]);
  const metadata = '[device 1]\nsamplerate=12.5 MHz\nprobe1=D0\nprobe2=D1\nprobe3=D2\nunitsize=1\n';
  return zipSync({
    version: strToU8('2'),
    metadata: strToU8(metadata),
    ...Object.fromEntries(parts.reverse()),
    ...more,
  });
}

test.skipIf(noCorpus).each([
  ['xy2-100_16Mhz_Testfile.sr', 5, 0x7ddf],
  ['xy2-100_4MHz_Testfile.sr', 24, 0x7eb4],
])('the real capture %s', (name, frames, value) => {
  const read = readAs(format, corpusBytes(`logic-captures/${name}`));
  expect(read.summary).toMatchObject({
    frames,
    parityErrors: 0,
    timingFaults: 0,
    protocol: 'XY2-100',
  });
  expect(columnOf(read, 3)).toEqual(Array(frames).fill(String(value)));
});

test('words are built as they are worked by hand', () => {
  expect(xy3Word(24, 'position', 0x80001)).toBe(parseInt(SHORT, 2));
  expect(xy3Word(32, 'position', 2 ** 26 - 1)).toBe(parseInt(LONG, 2));
  expect(xy3Word(24, 'command', commandValue('reference', [0, 1], 0))).toBe(parseInt(REFERENCE, 2));
  expect(commandValue('baud', [], 115_200)).toBe(0xc8004);
  expect(xy2Word(16, 1)).toBe(0b001_0000000000000001_0);
  expect(xy2Word(18, 1)).toBe(0b1_000000000000000001_1);
  expect(describeCommand(0x48004)).toBe('Temperature compensation off: Z');
});

test.each([saleae, sigrok])('finds the bus, and reads both lengths and a command (%#)', (write) => {
  const read = readAs(format, write(levelsOf([SHORT, LONG, REFERENCE, SHORT])));
  expect(read.rules).toEqual([]);
  expect(columnOf(read, 3)).toEqual(['524289', '67108863', '', '524289']);
  expect(columnOf(read, 5)[2]).toBe('Start a reference run: X Y');
});

test('two wrong bits, which an XOR would pass, are a parity fault on their line', () => {
  const read = readAs(
    format,
    saleae(levelsOf([SHORT, SHORT, SHORT.replace('1000', '1110'), SHORT])),
  );
  expect(read.summary).toMatchObject({ frames: 4, parityErrors: 1 });
  expect(read.findings).toMatchObject([{ rule: 'logic-capture/parity', line: 2 + 2 * 132 + 6 }]);
  expect(columnOf(read, 3)[2]).toBe('');
});

test.each([
  [
    'frame-length',
    (levels) => levels.map((each, i) => (i >= 300 && i < 304 ? [0, 0, each[2]] : each)),
  ],
  ['frame-period', (levels) => levels.toSpliced(264, 0, ...Array(40).fill([0, 1, 0]))],
  ['unsteady-data', (levels) => levels.with(302, [0, 0, 1])],
])('reports %s', (rule, spoil) => {
  const read = readAs(format, saleae(spoil(levelsOf(Array(6).fill(SHORT)))));
  expect(read.rules).toEqual([`logic-capture/${rule}`]);
  expect(read.queries.rows('faults', 0, 9).map(({ cells }) => cells[0])).toEqual(['3']);
});

test('an unnamed axis whose parity is always wrong is still found', () => {
  const train = generate({ kind: 'pattern', given: { frames: 20 } });
  train.words[1] = train.words[1].map((word) => word ^ 1);
  const text = [...vcdOf(train)]
    .join('')
    .replace(' X $end', ' D2 $end')
    .replace(' Y $end', ' D3 $end');
  expect(readAs(format, text).summary).toMatchObject({ axes: 2, parityErrors: 20 });
});

const SIX = [0, 1, 2, 3, 4, 5];

/** An XY2-100 bus. Each column is a line and its heading; a line that ends in ~ is inverted. */
function xy2(columns, x = SIX.map((i) => xy2Word(16, 1000 + i))) {
  const rows = x.flatMap((word, frame) =>
    Array.from({ length: 40 }, (_, half) => {
      const bit = (of) => (of >> (19 - (half >> 1))) & 1;
      const y = bit(xy2Word(16, 50_000 + frame));
      return {
        clock: 1 - (half % 2),
        sync: Number(half < 38),
        x: bit(word),
        y,
        junk: bit(2 ** frame * 0x100 - 0x10),
      };
    }),
  );
  const level = (row, line) => (row[line.replace('~', '')] ?? 0) ^ Number(line.endsWith('~'));
  const lines = [{}, ...rows].map((row, i) =>
    [(i * 2.5e-7).toFixed(9), ...Object.keys(columns).map((line) => level(row, line))].join(),
  );
  return [['Time [s]', ...Object.values(columns)].join(), ...lines].join('\n');
}
const unnamed = (lines) => Object.fromEntries(lines.split(' ').map((line, i) => [line, `D${i}`]));

test.each([
  [unnamed('clock sync x~ y'), ['inverted']],
  [unnamed('clock~ sync x y'), ['inverted']],
  [unnamed('clock sync~ x y'), ['inverted']],
  [unnamed('clock~ sync~ x~ y~'), ['inverted']],
  [unnamed('clock~ clock sync~ sync x~ x y y~'), ['paired-channel']],
  [{ clock: 'CLK', sync: 'SYNC', 'x~': 'X-', x: 'X+', 'y~': 'Y-' }, ['paired-channel']],
  [{ clock: 'CLK', sync: 'SYNC', 'x~': 'X+', x: 'X-', y: 'Y' }, ['paired-channel', 'inverted']],
  [{ clock: 'CLK', sync: 'SYNC', x: 'X', y: 'Y', dead: 'Z' }, ['dead-channel']],
  [{ clock: 'CLK', sync: 'SYNC', x: 'X+', dead: 'X-', y: 'Y' }, ['dead-channel']],
  [unnamed('clock sync junk x y'), ['unused-channel']],
])('both axes are read from %j', (columns, rules) => {
  const read = readAs(format, xy2(columns));
  expect(read.rules, JSON.stringify(read.findings)).toEqual(
    rules.map((rule) => `logic-capture/${rule}`),
  );
  expect(columnOf(read, 3)).toEqual(SIX.map((i) => String(1000 + i)));
  expect(columnOf(read, 4)).toEqual(SIX.map((i) => String(50_000 + i)));
});

test('an inverted XY3-100 compatible line is found', () => {
  const levels = levelsOf([SHORT, SHORT, SHORT]).map((each) => each.with(2, 1 - each[2]));
  const read = readAs(format, saleae(levels));
  expect([read.rules, columnOf(read, 3)[1]]).toEqual([['logic-capture/inverted'], '524289']);
});

test.each([
  [16, 1000, 1 << 19],
  [16, 1000, 3 << 18],
  [18, 70_000, 1 << 19],
])('a %d-bit word near %d with the bits %d flipped gives no position', (width, value, bits) => {
  const words = SIX.map((i) => xy2Word(width, value + i) ^ (i === 3 ? bits : 0));
  const read = readAs(format, xy2(unnamed('clock sync x y'), words));
  expect(read.findings).toMatchObject([
    { rule: 'logic-capture/odd-word', message: expect.stringMatching(/^Frame 4.* on X/) },
  ]);
  expect(columnOf(read, 3).slice(2, 5)).toEqual([String(value + 2), '', String(value + 4)]);
});

test('a long run of flipped first bits gives no positions', () => {
  const words = Array.from(
    { length: 20 },
    (_, i) => xy2Word(16, 1000 + i) ^ (i > 4 && i < 12 ? 1 << 19 : 0),
  );
  const read = readAs(format, xy2(unnamed('clock sync x'), words));
  expect(read.rules).toEqual(['logic-capture/odd-word']);
  expect(columnOf(read, 3).slice(4, 13)).toEqual(['1004', ...Array(7).fill(''), '1012']);
});

test('a lasting change to 18 bits is only named, and a position that became a command is a fault', () => {
  const words = [...SIX, ...SIX].map((i, at) => xy2Word(at < 6 ? 16 : 18, 1000 + i));
  expect(readAs(format, xy2(unnamed('clock sync x'), words)).rules).toEqual([
    'logic-capture/width-change',
  ]);
  const flipped = saleae(levelsOf([SHORT, SHORT.replace('01', '00'), SHORT]));
  expect(readAs(format, flipped).rules).toEqual(['logic-capture/odd-word']);
});

test('a CSV may have timestamps, and a column of notes', () => {
  const text = saleae(levelsOf([SHORT, SHORT]))
    .replace(
      /^-?0\.\d+/gm,
      (time) => `2026-03-01T14:05:09${(0.5 + Number(time)).toFixed(9).slice(1)}+00:00`,
    )
    .replace(/^(?=.)/gm, 'Note,');
  expect(readAs(format, text).summary).toMatchObject({ frames: 2, frameRateHz: 75_758 });
});

test('reports a glitch on the clock', () => {
  const text = [...vcdOf(generate({ kind: 'pattern', given: { frames: 4 } }))].join('');
  expect(
    readAs(format, text.replace('#10625\n0a\n', '#10625\n0a\n#10630\n1a\n#10635\n0a\n')).rules,
  ).toContain('logic-capture/clock-glitch');
});

test('an assignment by the user is obeyed', () => {
  const file = new InputFile('a', bytesOf([saleae(levelsOf([SHORT, SHORT]))]));
  const read = (settings) =>
    format.read(file, { findings: new FindingLog(), progress() {}, settings });
  const { key, wiring } = read();
  const contents = read({
    byCapture: { [key]: { ...wiring, axes: [-1, -1, 0, -1, -1], isSigned: true } },
  });
  expect(csvOf({ contents })[0]).toContain(',z,');
  expect(columnOf({ contents }, 3)).toEqual(['-524287', '-524287']);
});

test('every pattern and command comes back from its VCD', () => {
  const choice = (id) => fc.constantFrom(...Object.keys(INPUTS[id].choices));
  const given = fc.record({
    pattern: choice('pattern'),
    layout: choice('layout'),
    axes: fc.integer({ min: 1, max: 5 }),
    frames: fc.integer({ min: 1, max: 30 }),
    rateKhz: fc.integer({ min: 1, max: 1000 }),
  });
  fc.assert(
    fc.property(given, (each) => {
      const train = generate({ kind: 'pattern', given: each });
      const read = readAs(format, bytesOf(vcdOf(train)));
      const words = (text) => text.match(/0x\w+/g);
      expect(read.rules).toEqual([]);
      expect(words(csvOf(read).join())).toEqual(words([...tableOf(train)].join()));
    }),
  );
  for (const [command, { label }] of Object.entries(COMMANDS)) {
    const train = generate({ kind: 'command', given: { command, layout: 'xy3-32' }, baud: 28_800 });
    expect(csvOf(readAs(format, bytesOf(vcdOf(train))))[1]).toContain(label);
  }
});

test('a sigrok file that claims too much is refused, and one cut short is named', () => {
  const zip = sigrok(levelsOf([SHORT]), { 'logic-1-13': [new Uint8Array(9), { level: 0 }] });
  expect(readAs(format, zip.subarray(0, 200)).rules).toEqual(['logic-capture/damaged']);
  new DataView(zip.buffer).setUint32(Buffer.from(zip).lastIndexOf('PK\x01\x02') + 24, 2e9, true);
  expect(readAs(format, zip).rules).toEqual(['logic-capture/past-limit']);
});

test('claims no other table or ZIP', () => {
  for (const other of ['Time [s],a,b,c\n0.1,2.5,3,4\n', zipSync({ 'a.txt': strToU8('a') })]) {
    expect(format.recognise(new InputFile('a', bytesOf([other])))).toBe(false);
  }
});

test('damage never throws', () => {
  const levels = levelsOf([SHORT, LONG]);
  const files = [
    saleae(levels),
    sigrok(levels),
    bytesOf(format.sample().content).subarray(0, 4000),
  ];
  fc.assert(
    fc.property(fc.oneof(...files.map((file) => damaged(bytesOf([file])))), (bytes) => {
      expect(readAs(format, bytes).queries.path(false).d).not.toContain('NaN');
    }),
  );
});
