import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputFile } from '$lib/inspection/input-file';
import { decodeText, encodeText } from '$lib/text/encoding';
import { corpusBytes, corpusText, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format as crd } from '../inspect/crd';
import { format } from '../inspect/lunar';
import { lunarAsCrd, lunarAsCsv } from './export';

// Laid out by the column table. JD 2440587.5 is 1970-01-01 0 h.
const Z = [
  'Z',
  '711',
  '2440587750',
  '    1500',
  ' -3',
  '45',
  '12',
  '20',
  'C',
  '  ',
  ' 12',
  '43178',
  ' 30',
  ' 18',
  ' 12',
  ' 85',
  ' 40',
  'VEGA ',
  ' 12',
  ' 60',
  ' 600',
  '1970',
  ' 1',
  ' 1',
].join('');
const P = [
  'P',
  '011',
  '24405877500000001',
  '71110',
  ' 3',
  'L',
  '1',
  ' 25000000000',
  '   22',
  '  1250',
  '   31',
  '   ',
  '    4',
  '1',
  ' 7982',
  '1970',
  ' 1',
  ' 1',
  '2',
  '1',
  '      -12.34',
  ' 3.14159265',
  ' 0.78539816',
].join('');
const N = `N${P.slice(1, 58)} 17${P.slice(61, 80)}`;
const CARDS = [Z, 'C   0.12  -0.34', P, N, ''].join('\n');
const put = (card, column, text) =>
  CARDS.replace(card, card.slice(0, column - 1) + text + card.slice(column - 1 + text.length));

test('reduces the range and corrects the epoch, to the last digit', () => {
  const { queries, findings, summary, contents } = readAs(format, CARDS);
  expect([findings, summary.shots, summary.normalPoints]).toEqual([[], 1, 1]);
  // 6 h + 8.64 µs + 1500 µs. 2.5 s − 125 ns − 3.1 ns − 2.5 s × 4e-11.
  expect(queries.rows(0, 2)).toEqual([
    [
      '3',
      '1970-01-01 06:00:00.001508640',
      'shot',
      '2.4999998718000',
      '2200.0',
      '',
      '-12.34',
      'Apollo 15',
      'McDonald 2.7 m',
    ],
    [
      '4',
      '1970-01-01 06:00:00.001508640',
      'normal point',
      '2.4999998718000',
      '2200.0',
      '17',
      '',
      'Apollo 15',
      'McDonald 2.7 m',
    ],
  ]);
  expect(contents.runs[0].calibrationsNs).toEqual([0.12, -0.34]);
  expect(decodeText(bytesOf(lunarAsCsv([contents])))).toContain(
    '180.00000,45.00000,798.20,-3.0,45,694.3',
  );
});

test('an epoch before 1970 falls on its own day', () => {
  expect(readAs(format, put(P, 5, '24404345000000000')).queries.rows(0, 1)[0][1]).toBe(
    '1969-08-01 00:00:00.001500000',
  );
});

test.each([
  ['unknown-record', `${CARDS}X\n`],
  ['truncated', CARDS.slice(0, -40)],
  ['bad-field', put(P, 35, 'x')],
  ['missing-header', CARDS.replace(Z, '')],
  ['impossible-range', put(P, 32, '45')],
  ['unknown-reflector', put(P, 28, '7')],
  ['date-mismatch', put(P, 80, '3')],
  ['outside-run', put(Z, 11, '9')],
  ['out-of-order', CARDS.replace(P, `${P}\n${P.replace('77500', '77400')}`)],
  ['unlikely-weather', put(P, 68, '  120')],
  ['accuracy-code', put(Z, 32, 'Q')],
  ['unknown-station', put(P, 22, '12345')],
])('reports %s', (rule, text) => expect(readAs(format, text).rules).toContain(`lunar/${rule}`));

test('the sample is clean, and so is its conversion to CRD', () => {
  const { contents, findings } = readAs(format, bytesOf(format.sample().content));
  const converted = readAs(crd, bytesOf(lunarAsCrd([contents], () => {})));
  expect([findings, converted.findings.filter(({ severity }) => severity === 'error')]).toEqual([
    [],
    [],
  ]);
  expect(converted.summary.ranges).toBe(161);
});

test('damage never throws', () => {
  fc.assert(
    fc.property(damaged(encodeText(CARDS)), (bytes) => {
      const { queries, contents } = readAs(format, bytes);
      expect(queries.rows(0, 9)).toHaveLength(contents.observations.length);
    }),
  );
});

test.skipIf(noCorpus).each([
  ['moon_sum.9001', '7080_apollo15_1990_00.npt.ref', 0, 26, []],
  [
    's25y07d333t0828_103.lu',
    '7080_apollo15_20071129_08_00.crd.ref',
    980,
    2,
    ['lunar/impossible-range'],
  ],
])("%s converts as the ILRS's program does", (name, reference, shots, normalPoints, expected) => {
  const bytes = corpusBytes(`lunar/${name}`);
  expect(format.recognise(new InputFile(name, bytes))).toBe(true);
  const { contents, summary, rules } = readAs(format, bytes);
  expect([summary.shots, summary.normalPoints, rules]).toEqual([shots, normalPoints, expected]);
  const rangesIn = (text) =>
    text
      .split('\n')
      .filter((line) => /^1[01] /.test(line))
      .map((line) => line.split(/ +/).map(Number))
      .sort((a, b) => a[1] - b[1]);
  const [ours, theirs] = [
    decodeText(bytesOf(lunarAsCrd([contents], () => {}))),
    corpusText(`lunar/${reference}`),
  ].map(rangesIn);
  expect(ours.map((words) => [words[0], words[1], words[5]])).toEqual(
    theirs.map((words) => [words[0], words[1], words[5]]),
  );
  // A range that ends in half a picosecond may round either way.
  ours.forEach((words, i) => expect(Math.abs(words[2] - theirs[i][2])).toBeLessThan(1.01e-12));
});
