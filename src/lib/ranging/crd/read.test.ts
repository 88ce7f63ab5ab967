import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeText } from '$lib/bytes/text';
import { InputFile } from '$lib/inspection/input-file';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from './format';
import { describeUtc } from './passes';
import { Scanner } from './scanner';

const PASS = `H1 CRD  1 2021  1 27  1
H2 TEST       9999  1  1  4
H3 lageos1     7603901 1155     8820 0 1
H4  0 2021  1 26 23 59 50 2021  1 27  0  0 10  0 0 0 0 1 0 2 0
C0 0 532.000 std
10 86399.123456789012 0.040000000000 std 2 2 0 0 17
10 1.5 .05 std 2 2 0 0 na
H8
H9
`;
const factsOf = (queries, id) =>
  Object.fromEntries(queries.headers(0).find((h) => h.id === id).facts);

test('an epoch keeps all its digits, and codes are explained', () => {
  const { queries, findings } = readAs(format, PASS);
  expect(findings).toEqual([]);
  expect(queries.records(0, '10', 0, 1)).toEqual([
    [
      '6',
      '86399.123456789012',
      '0.040000000000',
      'std',
      '2 ground transmit',
      '2 data',
      '0',
      '0',
      '17',
      '',
    ],
  ]);
  expect(factsOf(queries, 'H4')['Range type']).toBe('2 two-way');
});

test('after midnight, ranges are plotted on the next day', () => {
  const [{ x, y }] = readAs(format, PASS).queries.rangePlot(0, { widthPx: 100 });
  expect([...x].map(describeUtc)).toEqual(['2021-01-26 23:59:59', '2021-01-27 00:00:01']);
  expect(y[0]).toBeCloseTo(5995.84916, 5);
});

test('a draft range record has no stop number before its amplitude', () => {
  const { queries } = readAs(format, PASS.replace('2 2 0 0 17', '2 2 0 17'));
  expect(queries.records(0, '10', 0, 1)[0].slice(7, 9)).toEqual(['', '17']);
});

test('a blank NORAD id in a version 1 header shifts nothing', () => {
  const facts = factsOf(readAs(format, PASS.replace('8820', '    ')).queries, 'H3');
  expect(facts).toMatchObject({ SIC: '1155', 'Target type': '1 passive satellite' });
  expect(facts['NORAD id']).toBeUndefined();
});

test.each([
  ['unknown-record', 5, PASS.replace('C0', 'X7')],
  ['too-few-fields', 7, PASS.replace('.05 std 2 2 0 0 na', '.05')],
  ['not-a-number', 7, PASS.replace('.05', '******')],
  ['missing-session-end', 8, PASS.replace('H8\n', '')],
  ['range-outside-pass', 9, PASS.replace('H9', '10 2 .05 std 2 2 0 0 1\nH9')],
  ['missing-header', 3, PASS.replace(/H2.*\n/, '')],
])('%s is reported on line %i', (rule, line, text) => {
  expect(readAs(format, text).findings).toMatchObject([{ rule: `crd/${rule}`, line }]);
});

test('a cut file gives the ranges before the cut, and never half a number', () => {
  const { summary, findings } = readAs(format, PASS.slice(0, PASS.indexOf('5 std')));
  expect(summary).toMatchObject({ sessions: 1, ranges: 1 });
  expect(findings).toMatchObject([{ rule: 'crd/truncated', line: 7 }]);
});

test('the sample reads without a finding', () => {
  const { summary, findings } = readAs(format, bytesOf(format.sample().content));
  expect(findings).toEqual([]);
  expect(summary).toMatchObject({ sessions: 3, ranges: 6000 });
});

test('the scanner reads numbers as Number does', () => {
  const word = fc.stringMatching(/^[+-]?[0-9]{0,6}\.?[0-9]{0,9}$/).filter(Boolean);
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const scanner = new Scanner(encodeText(words.join(' \t')));
      scanner.scanLine();
      expect([...scanner.numbers.subarray(0, scanner.words)]).toEqual(words.map(Number));
    }),
  );
});

test('damage never throws, in the reader or in its queries', () => {
  fc.assert(
    fc.property(damaged(encodeText(PASS)), (bytes) => {
      const { queries, contents } = readAs(format, bytes);
      contents.passes.forEach((_, pass) => {
        queries.headers(pass);
        queries.rangePlot(pass, { widthPx: 10 });
      });
      for (const [id, count] of Object.entries(queries.recordCounts())) {
        expect(queries.records(undefined, id, 0, 99)).toHaveLength(count);
      }
    }),
    { numRuns: 500 },
  );
});

describe.skipIf(noCorpus)('real files', () => {
  test.each(corpusCases('crd'))('%s', (name, expected) => {
    const bytes = corpusBytes(`crd/${name}`);
    expect(format.recognise(new InputFile(name, bytes))).toBe(true);
    const { contents, queries, summary } = readAs(format, bytes);
    const range = (row) => {
      const [record, secondsOfDay, timeOfFlight] = contents.lines
        .at(contents.ranges.line[row])
        .split(/\s+/);
      expect(contents.ranges.secondsOfDay[row]).toBeCloseTo(Number(secondsOfDay), 9);
      expect(contents.ranges.timeOfFlightS[row]).toBeCloseTo(Number(timeOfFlight), 14);
      return { record, secondsOfDay, timeOfFlight };
    };
    const utc = (text) => {
      const [year, month, ...rest] = text.split(' ').map(Number);
      return year > 0 ? Date.UTC(year, month - 1, ...rest) / 1000 : NaN;
    };
    expect(summary.sessions).toBe(expected.sessions);
    expect(contents.versions).toEqual(expected.versions);
    expect(queries.recordCounts()).toEqual(expected.recordCounts);
    expect(range(0)).toEqual(expected.firstRange);
    expect(range(contents.ranges.count - 1)).toEqual(expected.lastRange);
    expected.sessionList.forEach((session, i) => {
      const pass = contents.passes[i];
      expect(pass).toMatchObject({
        sessionLine: session.h4Line,
        station: session.station,
        pad: session.pad,
        target: session.target,
        dataType: session.dataType,
        startS: utc(session.start),
        endS: utc(session.end),
        endRange: pass.firstRange + session.ranges,
      });
      if (session.ranges === 0) return;
      expect(range(pass.firstRange)).toEqual(session.firstRange);
      expect(range(pass.endRange - 1)).toEqual(session.lastRange);
    });
  });
});
