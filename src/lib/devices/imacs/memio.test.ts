import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeText, latin1 } from '$lib/text/encoding';
import { damaged } from '../../../../tests/rigs/reading';
import { readMemio } from './memio';
import { SAMPLE_MEMIO } from './sample';

const HEADER = ['Element', 'Offset', 'Length/Bit', 'Description', 'Unit/Selections', 'Format'];
// Section 4 gives the first row, and the selections of the third.
const IO = [
  'Wasserkrei_Wassertemp_AI_TVorlaufRohEx',
  '32',
  '2',
  'Vorlauf-Roh',
  '°C',
  '6 Digits, 2 Dezimalen',
];
const BIT = ['Pumpe', '4', 'Bit 9', 'Pumpe an', '', ''];
const CHOICE = ['Modus', '6', '1', 'Betriebsart', '0 = UNDEF, 1 = INAKTIV, 2 = AKTIV', ''];

const quoted = (cells, delimiter) =>
  cells.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter);
const sections = (line) =>
  [
    line(['IOs:']),
    line(HEADER),
    line(IO),
    line(BIT),
    '',
    line(['Systempar.:']),
    line(HEADER),
    line(CHOICE),
  ].join('\r\n');

test.each([
  ['tabs', sections((cells) => cells.join('\t'))],
  ['runs of tabs', sections((cells) => cells.filter(Boolean).join('\t\t'))],
  ['spaces', sections((cells) => cells.map((cell) => cell.padEnd(42)).join(''))],
  ['commas', sections((cells) => quoted(cells, ','))],
  [
    'semicolons, padded by a spreadsheet',
    `sep=;\n${sections((cells) => quoted([...cells, ...HEADER.slice(cells.length).fill('')], ';'))}`,
  ],
  [
    'headings as the document draws them',
    [['- IOs:', ...HEADER], ['', ...IO], BIT, ['- Systempar.:', ...HEADER], CHOICE]
      .map((cells) => cells.join('\t'))
      .join('\n'),
  ],
  [
    'a column for the area, last to first',
    [
      ['Area', ...HEADER],
      ['IO', ...IO],
      ['IO', ...BIT],
      ['System', ...CHOICE],
    ]
      .map((cells) => cells.toReversed().join(';'))
      .join('\n'),
  ],
])('reads a map with %s', (_, text) => {
  expect(readMemio(text)).toEqual({
    elements: [
      {
        area: 'io',
        name: IO[0],
        offset: 32,
        length: 2,
        description: 'Vorlauf-Roh',
        unit: '°C',
        decimals: 2,
        digits: 6,
      },
      {
        area: 'io',
        name: 'Pumpe',
        offset: 5,
        length: 1,
        bit: 1,
        description: 'Pumpe an',
        decimals: 0,
      },
      {
        area: 'system',
        name: 'Modus',
        offset: 6,
        length: 1,
        description: 'Betriebsart',
        choices: { 0: 'UNDEF', 1: 'INAKTIV', 2: 'AKTIV' },
        decimals: 0,
      },
    ],
    skipped: [],
  });
});

test('lists what it leaves out, and why', () => {
  const { elements, skipped } = readMemio(
    'A  1  2  Early\nFlags\nB  70000  2\nC  1  500\nD  0x10  4  Fine  s  123.45\nby radCASE',
  );
  expect(elements).toMatchObject([{ name: 'D', offset: 16, decimals: 2 }]);
  expect(skipped.map(({ line, reason }) => `${line} ${reason}`)).toEqual(
    [/^1 No heading/, /^3 The offset/, /^4 The length/, /^6 It has no/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test('puts no value in the area above when it does not know a heading', () => {
  const { elements, skipped } = readMemio('Parameter:\nA  2  2\nKalibrierdaten:\nB  2  2');
  expect([elements.map(({ name }) => name), skipped.at(-1).line]).toEqual([['A'], 4]);
  expect(
    readMemio('Area,Element,Offset,Length\nParameter,A,2,2\nKali,B,2,2').elements,
  ).toHaveLength(1);
});

test('gives only places that can be asked for, whatever the damage', () => {
  fc.assert(
    fc.property(damaged(encodeText(SAMPLE_MEMIO)), (bytes) => {
      const isWithin = ({ offset, length }) =>
        offset >= 0 && offset <= 0xffff && length > 0 && length < 240;
      expect(readMemio(latin1(bytes)).elements.every(isWithin)).toBe(true);
    }),
  );
});
