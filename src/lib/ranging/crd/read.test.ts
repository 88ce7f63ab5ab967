import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputFile } from '$lib/inspection/input-file';
import { encodeText } from '$lib/text/encoding';
import { describeUtc } from '$lib/text/utc';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { CLEAN_V1 as PASS, CLEAN_V2 } from '../../../../tests/rigs/crd';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/crd';
import { streamsOf } from './streams';
import { Scanner } from '../records/scanner';
import { linesWith } from './pass-records';

const factsOf = (queries, id) =>
  Object.fromEntries(queries.headers(0).find((h) => h.id === id).facts);

test('an epoch keeps all its digits, and codes are explained', () => {
  const { queries, findings } = readAs(format, PASS);
  expect(findings).toEqual([]);
  expect(queries.records(0, '10', 0, 1)).toEqual([
    [
      '9',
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

test('a cut file gives the ranges before the cut, and never half a number', () => {
  const { summary, findings } = readAs(format, PASS.slice(0, PASS.indexOf('5 std')));
  expect(summary).toMatchObject({ sessions: 1, ranges: 1 });
  expect(findings).toContainEqual(expect.objectContaining({ rule: 'crd/truncated', line: 10 }));
});

test('the sample passes the checks, from a station that is in no list', () => {
  const { summary, rules } = readAs(format, bytesOf(format.sample().content));
  expect(rules).toEqual(['crd/station-not-checked']);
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
    fc.property(fc.oneof(damaged(encodeText(PASS)), damaged(encodeText(CLEAN_V2))), (bytes) => {
      const { queries, contents } = readAs(format, bytes);
      contents.passes.forEach((_, pass) => {
        queries.headers(pass);
        queries.histogram(pass, {});
        queries.rangePlot(pass, { widthPx: 10 });
      });
      queries.repairs(9);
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
    const rangeLines = linesWith(contents, ['10', '11'], 1, contents.lines.count);
    const range = (row) => {
      const [record, secondsOfDay, timeOfFlight] = contents.lines.at(rangeLines[row]).split(/\s+/);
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
    expect(range(contents.ranges - 1)).toEqual(expected.lastRange);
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
      const first = streamsOf(contents, pass).find(
        ({ lines }) => lines[0] === rangeLines[pass.firstRange],
      );
      expect(first.secondsOfDay[0]).toBeCloseTo(Number(session.firstRange.secondsOfDay), 9);
      expect(first.flightsS[0]).toBeCloseTo(Number(session.firstRange.timeOfFlight), 14);
      expect(range(pass.firstRange)).toEqual(session.firstRange);
      expect(range(pass.endRange - 1)).toEqual(session.lastRange);
    });
  });
});

test('a line that ends as an earlier one did reads as it does when it is scanned in full', () => {
  const number = fc.stringMatching(/^ {0,2}\d{1,5}\.\d{1,13}$/);
  const flight = fc.stringMatching(/^[03]\.0\d{0,12}$/);
  const tail = fc.constantFrom(
    'std 2 2 0 0 17',
    'std 2 1 0 0 17',
    'std 2 7 0 0 1',
    'red 2 2 0 0 17',
    's,d 2 0 0 0 1',
    'std 2',
  );
  const read = (rows, gap) => {
    // A plus sign changes no value, but keeps a line from being matched.
    const lines = rows.map(
      ([epoch, ...rest]) => `10 ${epoch.replace(/\d/, `${gap}$&`)} ${rest.join(' ')}\n`,
    );
    const { contents, findings } = readAs(
      format,
      PASS.replace(/(^10 .*\n)+/m, lines.join('')) + '00\n'.repeat(200),
    );
    const csv = String(Buffer.from(bytesOf(format.exports[0].write([contents], () => {}))));
    const streams = streamsOf(contents, contents.passes[0]);
    return [findings.map(({ rule, line }) => [rule, line]), csv.replace(/'?\+/g, ''), streams];
  };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(number, flight, tail), { minLength: 8, maxLength: 19 }),
      (rows) => {
        expect(read(rows, '')).toEqual(read(rows, '+'));
      },
    ),
  );
});
