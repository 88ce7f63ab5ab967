import { expect, test } from 'vitest';
import { simulatedPass } from '../../../../tests/rigs/passes';
import { readAs } from '../../../../tests/rigs/reading';
import { format } from '../inspect/crd';
import { formNormalPoints } from './form';
import { normalPointsAsCrd } from './write';

function formed(pass, options?) {
  const { text, flightAt } = simulatedPass(pass);
  const { contents } = readAs(format, text);
  const [{ points, trend, stream }] = formNormalPoints(contents, contents.passes[0], options);
  const missesPs = points.map(({ line, flightS }) =>
    Math.abs(1e12 * (flightS - flightAt(Number(contents.lines.at(line).split(' ')[1])))),
  );
  return { contents, points, trend, stream, flightAt, worstPs: Math.max(...missesPs) };
}

test.each([
  ['no noise, low and dense', { noise: 0, heightKm: 480, spanS: 300 }, 10],
  ['55 % noise', { noise: 0.55 }, 17],
  ['90 % noise', {}, 17],
  ['90 % noise, high', { heightKm: 5900, spanS: 2400, seed: 2 }, 20],
  ['90 % noise and an echo', { echo: 0.25, seed: 3 }, 17],
  ['90 % noise, all marked as data', { flagOf: () => 2, seed: 4 }, 17],
  ['an echo that is marked as data', { noise: 0, echo: 0.06, flagOf: () => 2 }, 17],
  ['90 % noise in a gate of 10 ns', { gateNs: 10, drift: 0 }, 17],
  ['90 % noise, searched in a sample', { shots: 50_000 }, 17],
  [
    'a faint start that a small sample misses',
    { shots: 50_000, isClear: (share) => share > 0.2 || Math.round(share * 50_000) % 5 === 0 },
    17,
  ],
  ['clouds', { isClear: (share) => share < 0.3 || share > 0.58, seed: 5 }, 12],
])('with %s, every point is within 10 ps of the truth', (_, pass, fewest) => {
  const { points, trend, worstPs } = formed(pass);
  expect(points.length).toBeGreaterThanOrEqual(fewest);
  expect(worstPs).toBeLessThan(10);
  expect(trend.rmsPs).toBeCloseTo(20, -0.8);
});

test.each([{ noise: 0, heightKm: 480, spanS: 300 }, {}, { isClear: (share) => share < 0.3 }])(
  'a good pass gets no warning',
  (pass) => expect(formed(pass).trend.doubts).toEqual([]),
);

test.each([
  [{ noise: 0, sigmaPs: 1500, shots: 2000 }, /implausible/],
  [{ noise: 1, gateNs: 1, drift: 0, shots: 2000 }, /no peak/],
  [{ gateNs: 2, drift: 0, seed: 2 }, /so dense/],
  [{ noise: 0.5, echo: 0.5, shots: 4000 }, /echo/],
  [{ noise: 0, jumpNs: 2, shots: 4000 }, /does not follow/],
])('a doubtful pass says so: %o', (pass, doubt) =>
  expect(formed(pass).trend.doubts.join()).toMatch(doubt),
);

test('a pass with no signal gives no points, and is an error if it is the only one', () => {
  const { contents, points } = formed({ noise: 1, shots: 4000 });
  expect(points).toEqual([]);
  expect(() => normalPointsAsCrd([contents], 2, () => {})).toThrow(/No track/);
  const warnings = [];
  const good = formed({ noise: 0, shots: 500 }).contents;
  const text = normalPointsAsCrd([contents, good], 2, (each) => warnings.push(each));
  expect([text.match(/^H4/gm).length, warnings]).toEqual([1, [expect.stringMatching(/No track/)]]);
});

test('an outline round the weaker of two tracks picks that one', () => {
  const pass = { noise: 0.3, echo: 0.7, shots: 4000 };
  const { stream, worstPs } = formed(pass);
  expect(worstPs).toBeCloseTo(6500, -2);
  const [fromS, toS] = [stream.timesS[0] - 1, stream.timesS.at(-1) + 1];
  const outline = [
    [fromS, 5000],
    [toS, 5000],
    [toS, 8000],
    [fromS, 8000],
  ];
  expect(formed(pass, { outlines: { 1: [outline] } }).worstPs).toBeLessThan(15);
});

test('a track in a narrow gate, with noise nearly as dense, keeps all its bins', () => {
  const { points, worstPs } = formed({ gateNs: 3, drift: 0 });
  expect([points.length, worstPs < 10]).toEqual([18, true]);
});
