import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeText } from '$lib/text/encoding';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { damaged, readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/cpf';
import { interpolator, orbitTime } from '../pass/orbit';
import { overflights } from './overflights';
import { sampleCpf } from './sample';

const GOOD = sampleCpf();

/** A circle over the equator of an Earth that stands still, once in four hours. */
const circleAt = (s) => [Math.cos, Math.sin, () => 0].map((f) => 12e6 * f((s * Math.PI) / 7200));
const circle = (rowOf = (s) => `10 0 60830 ${s} 0`) =>
  GOOD.replace(/(^10 .*\n)+/m, () =>
    Array.from(
      { length: 200 },
      (_, i) =>
        `${rowOf(120 * i)} ${circleAt(120 * i)
          .map((m) => m.toFixed(3))
          .join(' ')}\n`,
    ).join(''),
  );

test.skipIf(noCorpus).each([
  ['lageos2_cpf_160213_5441.sgf', 9207002, NaN],
  ['blits_cpf_120626_6801.hts', 904907, NaN],
  ['lageos1_cpf_180613_16401.hts', 7603901, 0.251],
])('%s is read whole, with no finding', (name, ilrsId, centreOfMassM) => {
  const bytes = corpusBytes(`ranging/${name}`);
  const { contents, summary, findings } = readAs(format, bytes);
  expect([findings, contents.orbit]).toMatchObject([[], { ilrsId, centreOfMassM }]);
  expect(summary.positions).toBe(String(Buffer.from(bytes)).match(/^10 /gm).length);
});

test('interpolates to a millimetre, and gives nothing near the ends', () => {
  const positionAt = interpolator(readAs(format, circle()).contents.orbit);
  fc.assert(
    fc.property(fc.double({ min: 480, max: 23_000, noNaN: true }), (s) => {
      expect(Math.hypot(...positionAt(s).map((m, i) => m - circleAt(s)[i]))).toBeLessThan(0.0015);
    }),
  );
  expect([positionAt(470)[0], positionAt(23_500)[0]]).toEqual([NaN, NaN]);
});

test('a pass lasts as long as the geometry says', () => {
  const passes = overflights(readAs(format, circle()).contents.orbit, [-6_378_137, 0, 0], 0);
  const aboveS = (2 * Math.acos(6_378_137 / 12e6) * 7200) / Math.PI;
  expect(passes[0].setS - passes[0].riseS).toBeCloseTo(aboveS, -1.3);
  expect(passes[0].highestDeg).toBeGreaterThan(89.7);
});

test('after a leap second, UTC is a second behind the times of the file', () => {
  const rowOf = (s) => (s < 12_000 ? `10 0 57753 ${74_400 + s} 0` : `10 0 57754 ${s - 12_000} 1`);
  const { orbit } = readAs(format, circle(rowOf)).contents;
  const newYearS = Date.UTC(2017, 0, 1) / 1000;
  expect([orbitTime(orbit, newYearS - 86_400, 86_400.5), orbitTime(orbit, newYearS, 0.5)]).toEqual([
    86_400.5, 86_401.5,
  ]);
});

test.each([
  ['truncated', GOOD.replace(/^99\n/m, '')],
  ['bad-header', GOOD.replace('CPF 2', 'CPF 3')],
  ['gap', GOOD.replace(/^10 0 60830 3000\..*\n/m, '')],
  ['out-of-order', GOOD.replace(/^10 0 60830 3000\..*\n/m, '$&$&')],
  ['jump', GOOD.replace(/(30000\.0+ 0 )(\S+)/, (_, start, x) => `${start}${Number(x) + 100}`)],
  ['not-earth-fixed', GOOD.replace('300 1 1 0', '300 1 1 2')],
  ['lunar', GOOD.replace(/^10 0(.*\n)/gm, '10 1$110 2$130 1 0 0 0 25\n')],
])('reports %s', (rule, text) => expect(readAs(format, text).rules).toEqual([`cpf/${rule}`]));

test('damage never throws', () => {
  fc.assert(
    fc.property(damaged(encodeText(GOOD)), (bytes) => {
      expect(readAs(format, bytes).summary.positions).toBeLessThanOrEqual(288);
    }),
  );
});
