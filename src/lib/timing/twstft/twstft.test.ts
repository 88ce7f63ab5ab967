import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from '$lib/text/encoding';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { bytesOf, damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/twstft';
import { closuresOf, compare, differencesAsCsv } from './compare';
import { ionosphereNs, sagnacNs } from './corrections';

function daily(local, remote, tw, tail, start = '101200') {
  return `* LAB ${local.slice(0, 3)}
* ES  ${local} LA: N  47 00 00.000      LO: E  15 00 00.000   HT:   538.14 m
* LINK   03 SAT: IS706               NLO: W  53 00 00.000  XPNDR:     0.000 ns
*           SAT-NTX: 12500.0000 MHz  SAT-NRX: 14500.0000 MHz
* CAL   001 TYPE: GPS                MJD: 49640  EST. UNCERT.:    5.000 ns
 ${local}  ${remote} 03 49933 ${start} 299  ${tw} 0.458 300 299  0.000000237687 0.003 ${tail}
`;
}
const a = (tail, start?) => daily('AAA01', 'BBB01', '0.270000000200', tail, start);
const b = (tail) => daily('BBB01', 'AAA01', '0.270000000000', tail);
const tailOf = (s, calr) => `001 ${s} ${calr} 99999.999 9.999 26 42 957`;
const compared = (texts, content?) =>
  compare(
    texts.map((text) => readAs(format, text).contents),
    content,
  );

test.skipIf(noCorpus)("gives the recommendation's three results, and their closure", () => {
  const comparison = compared(
    ['TUG', 'PTB', 'USNO'].map((lab) => corpusBytes(`twstft/TW${lab}49.933`)),
  );
  const rows = decodeText(bytesOf(differencesAsCsv(comparison)))
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  expect(rows.slice(1).map((row) => [...row.slice(0, 4), Number(row[4]).toFixed(1)])).toEqual([
    ['TUG01', 'PTB01', '49933', '10:14:30', '2822.9'],
    ['TUG01', 'USNO01', '49933', '14:04:30', '473.7'],
    ['PTB01', 'USNO01', '49933', '14:36:30', '-2354.9'],
  ]);
  expect(closuresOf(comparison.differences).map(({ ns }) => ns)).toEqual([
    expect.closeTo(2822.9 - 2354.9 - 473.7, 0.8),
  ]);
  expect(new Set(comparison.findings.map(({ rule }) => rule))).toEqual(
    new Set(['twstft/no-partner-file', 'twstft/own-signal']),
  );
});

test('gives the Sagnac terms of TF.1153-4 and the ionosphere term of TF.1153-2', () => {
  const at = (latitudeDeg, longitudeDeg, heightM) =>
    sagnacNs({ latitudeDeg, longitudeDeg, heightM }, 317);
  expect(at(51 + 59 / 60 + 8 / 3600, 4 + 23 / 60 + 17 / 3600, 76.8)).toBeCloseTo(99.1, 2);
  expect(at(38 + 55 / 60 + 14 / 3600, -77 - 4 / 60, 46.9)).toBeCloseTo(-95.22, 2);
  expect(ionosphereNs({ upMhz: 14_500, downMhz: 12_500 }, 100)).toBeCloseTo(-0.22, 2);
  expect(
    compared([a(tailOf(0, 0)), b(tailOf(0, 0))], { AAA01: 100 }).differences[0].ns,
  ).toBeCloseTo(0.1 - 0.11, 2);
});

test.each([
  [1, '5.000', '-5.000', 'calibrated', 5.1],
  [0, '8.000', '2.000', 'calibrated', 3.1],
  [9, '999999999', '999999999', 'uncalibrated', 0.1],
  [5, '5.000', '-5.000', 'unverified', 5.1],
  [2, '5.000', '-5.000', 'not computed', NaN],
])('S = %i', (s, one, two, status, ns) => {
  const [difference] = compared([a(tailOf(s, one)), b(tailOf(s, two))]).differences;
  expect([difference.status, difference.ns.toFixed(3)]).toEqual([status, ns.toFixed(3)]);
});

test('a line with S = 6 is a whole difference, and the table says that it is unverified', () => {
  const comparison = compared([daily('AAA01', 'CCC01', '-0.000000975000', tailOf(6, '33.300'))]);
  expect(comparison.differences[0].ns).toBeCloseTo(-975 + 237.687 + 33.3, 3);
  expect(decodeText(bytesOf(differencesAsCsv(comparison)))).toContain('unverified');
});

test.each([
  ['no partner', [a(tailOf(1, 5))], 1],
  ['another time', [a(tailOf(1, 5), '121200'), b(tailOf(1, -5))], 2],
  ['another switch', [a(tailOf(1, 5)), b(tailOf(5, -5))], 2],
  ['no equation', [a(tailOf(2, 5)), b(tailOf(2, -5))], 2],
])('each track that is left out for %s is named', (_, texts, count) => {
  const named = compared(texts).findings.filter(({ message }) =>
    /^[AB]{3}01 to [AB]{3}01 at 1995-08-04 1[02]:12:00.* is left out/.test(message),
  );
  expect(named).toHaveLength(count);
});

test.each(['99999.999', '9999.999', '999999999', '+99999999', '-9999.999'])(
  '%s is missing',
  (nines) => {
    const { contents, rules } = readAs(format, a(`999 1 ${nines} ${nines} 99999 +99 999 9999`));
    expect(contents.tracks[0]).toMatchObject({
      calibration: NaN,
      calibrationNs: NaN,
      delayVariationNs: NaN,
    });
    expect(rules).toEqual(['twstft/uncalibrated']);
  },
);

test('a type 2 line gives a difference by itself, though its columns touch', () => {
  const text = `* ES7 CRL03 LA: N 35 42 24.344 LO: E 139 29 18.850 HT: 126.38 m
* ES4 NMIJ01LA: N 36 4 0.000 LO: E 140 8 0.000 HT: 90.00 m
* LINK 12 SAT: PAS-8 NLO: E 166 0 0.000 XPNDR: 999999999 ns
* CALR 205 TYPE: CIRCULAR T MJD: 52489 EST. UNCERT.: 10.000 ns
* EARTH-STAT LI MJD STTIME NTL ESm-ESn DRMS SAGNAC UTCm-ESm UTCn-ESn CI S CALR
CRL03 AUS01 12 52530 005600 295-285.86 0.13 43.86 303.05 78.45 205 1 -4.857 99.9 999 9999 99.9 999 9999
CRL03 AUS01 12 52530 010300 294-285.86 0.13 43.86 303.05 78.45 205 0 -4.857 99.9 999 9999 99.9 999 9999`;
  const { findings, contents } = readAs(format, text);
  expect([findings, [...contents.stations.keys()]]).toEqual([[], ['CRL03', 'NMIJ01']]);
  expect(compared([text]).differences.map(({ ns }) => ns.toFixed(3))).toEqual([
    '-66.117',
    '-22.257',
  ]);
});

const GOOD = a(tailOf(1, 5));
test.each([
  ['dangling-link', GOOD.replace('LINK   03', 'LINK   04')],
  ['dangling-calibration', GOOD.replace('CAL   001', 'CAL   002')],
  ['unknown-station', GOOD.replace('ES  AAA01', 'ES  AAA02')],
  ['bad-header', GOOD.replace('N  47', '47')],
  ['missing-result', GOOD.replace('0.270000000200', '9.999999999999')],
  ['duplicate-track', GOOD + GOOD],
  ['inconsistent-track', GOOD.replace('300 299', '300 200')],
  ['other-switch', a(tailOf(2, 5))],
  ['bad-line', GOOD + GOOD.slice(0, -50)],
])('reports %s', (rule, text) => expect(readAs(format, text).rules).toEqual([`twstft/${rule}`]));

test.each([
  ['unpaired-track', [a(tailOf(1, 5), '121200'), b(tailOf(1, -5))]],
  ['switches-differ', [GOOD, b(tailOf(9, -5))]],
  ['calibrations-differ', [GOOD, b(tailOf(1, -7))]],
])('pairing reports %s', (rule, texts) =>
  expect(compared(texts).findings[0].rule).toBe(`twstft/${rule}`),
);

function oneSecond() {
  // 0.27 s − 3 ns × t + 0.01 ns × t², with ±0.5 ns on alternate readings. Two seconds are missing.
  const lines = Array.from({ length: 120 }, (_, t) => {
    const ns = 2.7e8 - 3 * t + 0.01 * t * t + (t % 2 ? 0.5 : -0.5);
    return `49266 ${105_600 + Math.floor(t / 60) * 100 + (t % 60)} ${(ns / 1e9).toFixed(12)}`;
  }).toSpliced(30, 2);
  const delays = [
    'UTC (LAB A) - CLOCK = -0.000000123456 49266 101000',
    'CLOCK - 1PPSREF = 0.000000012345',
    '1PPSREF - 1PPSTX = +0.000000001234',
  ];
  return [
    ...['A4926610.56B', ...delays, 'DATA = 1PPSTX - 1PPSRX'].map((line) => `* ${line}`),
    ...lines,
  ].join('\n');
}

test('a one-second file gives TW, DRMS, SMP, ATL and REFDELAY', () => {
  const { queries, rules, summary } = readAs(format, oneSecond());
  expect([rules, summary.samples]).toEqual([['twstft/gap'], 118]);
  expect(queries.fit()).toMatchObject({
    nominalLengthS: 119,
    measuredNs: expect.closeTo(2.7e8 - 180 + 36, 2),
    rmsNs: expect.closeTo(0.5, 2),
    samples: 118,
    actualLengthS: 119,
    referenceDelayNs: expect.closeTo(-109.877, 3),
  });
  expect(queries.fit(100).measuredNs).toBeCloseTo(2.7e8 - 150 + 25, 2);
});

test('an outlier is left out of the one-second fit, and both results are given', () => {
  const spoiled = oneSecond().replace(/(105700 0\.2699)9/, '$10');
  const { queries, findings } = readAs(format, spoiled);
  const { measuredNs, samples, unclipped } = queries.fit();
  expect([measuredNs, samples]).toEqual([expect.closeTo(2.7e8 - 180 + 36, 1), 117]);
  expect(measuredNs - unclipped.measuredNs).toBeGreaterThan(1000);
  expect(findings.at(-1).message).toContain(unclipped.measuredNs.toFixed(3));
});

test('the sample is clean, and its triangles close within its noise', () => {
  const { contents, findings } = readAs(format, bytesOf(format.sample().content));
  const closures = closuresOf(compare([contents]).differences);
  expect([findings, closures.length]).toEqual([[], 138]);
  expect(Math.max(...closures.map(({ ns }) => Math.abs(ns)))).toBeLessThan(1.5);
});

test('damage never throws', () => {
  fc.assert(
    fc.property(
      fc.oneof(...[GOOD + b(tailOf(1, -5)), oneSecond()].map((text) => damaged(encodeText(text)))),
      (bytes) => {
        const { queries, contents } = readAs(format, bytes);
        queries.residualStability();
        expect(compare([contents]).differences.length).toBeLessThanOrEqual(contents.tracks.length);
      },
    ),
  );
});
