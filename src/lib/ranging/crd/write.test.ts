import { describe, expect, test } from 'vitest';
import { decodeText } from '$lib/text/encoding';
import { corpusBytes, corpusCases, noCorpus } from '../../../../tests/rigs/corpus';
import { CLEAN_V1, CLEAN_V2 } from '../../../../tests/rigs/crd';
import { bytesOf, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/crd';
import { rangesAsCsv } from './csv';
import { passesAsCrd } from './export';
import { applyRepairs, findRepairs, REPAIRABLE } from './repair';

const textOf = (pieces) => decodeText(bytesOf(pieces));

function repaired(input) {
  const { contents } = readAs(format, input);
  return textOf(applyRepairs(contents, findRepairs(contents)));
}

test.each([
  ['header spacing', CLEAN_V1.replace(/^H.*/gm, (line) => line.replace(/ +/g, ' '))],
  ['letter case', CLEAN_V1.replace('CRD', 'Crd').replace('lageos1', 'LAGEOS1')],
  ['alignment', CLEAN_V1.replace('   lageos1', 'lageos1   ')],
  ['missing footers', CLEAN_V1.replace('\nH8\nH9\n', '')],
  ['a missing H8', CLEAN_V1.replace('H8\n', '')],
  ['extra footers', CLEAN_V1.replace('H8\nH9', 'H8\nH8\nH9\nH9')],
  ['a mark, tabs and blank lines', `\ufeff${CLEAN_V1.replace('60 std', '\n 60\tstd')}\n`],
])('repairs %s', (_, text) => expect(repaired(text)).toBe(CLEAN_V1));

test('adds no footer after a line that is cut short', () => {
  const cut = CLEAN_V1.slice(0, CLEAN_V1.indexOf('5 std'));
  expect(repaired(cut)).toBe(cut);
});

test('a pass exports with the headers that it inherits', () => {
  const { summary, findings } = readAs(
    format,
    bytesOf(passesAsCrd(readAs(format, CLEAN_V2).contents, [1])),
  );
  expect([summary.sessions, summary.ranges, findings]).toEqual([1, 2, []]);
});

test('CSV keeps every digit, and the date turns at midnight', () => {
  const [header, ...rows] = textOf(
    rangesAsCsv([readAs(format, CLEAN_V1).contents], () => {}),
  ).split('\r\n');
  expect(header).toContain('date_utc,record,seconds_of_day,time_of_flight_s');
  expect(rows[0]).toContain('2021-01-26,10,86399.123456789012,0.040000000000');
  expect(rows[1]).toContain('2021-01-27,10,1.5,.05');
});

describe.skipIf(noCorpus)('real files', () => {
  const dataOf = (text) => text.split(/\r?\n/).filter((line) => /^[1-6]\d /.test(line));

  test.each(corpusCases('crd'))('%s is repaired and exported with its data untouched', (name) => {
    const bytes = corpusBytes(`crd/${name}`);
    const mended = repaired(bytes);
    expect(dataOf(mended).join()).toBe(dataOf(decodeText(bytes)).join());
    // These two have version 2 fields, or stray bytes, in a header that cannot hold them.
    const left = readAs(format, mended).rules.filter((rule) => REPAIRABLE.includes(rule));
    if (!/crd201|lageos1.*npt/.test(name)) expect(left).toEqual([]);
    const { contents } = readAs(format, bytes);
    const ranges = (text) =>
      dataOf(text)
        .filter((line) => /^1[01]/.test(line))
        .join();
    expect(ranges(textOf(passesAsCrd(contents, [...contents.passes.keys()])))).toBe(
      ranges(decodeText(bytes)),
    );
  });
});
