import { expect, test } from 'vitest';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { readAs } from '../../../../tests/rigs/reading';
import { pointsFrom } from '../../../../tests/rigs/show';
import { sampleFrames } from '../ilda/sample';
import { format } from '../inspect/ilda';
import { decodeAll } from '../ilda/read';
import { BLANKED } from './points';
import { checkScanner } from './scanner-check';

const ring = (count) =>
  Array.from({ length: count }, (_, i) => [
    9000 * Math.sin((2 * Math.PI * i) / count),
    9000 * Math.cos((2 * Math.PI * i) / count),
    0xff,
  ]);
const repeat = (count, row) => Array(count).fill(row);
const kindsOf = (frames, pointsPerS = 30_000) =>
  checkScanner(
    frames.map((points, at) => ({ points, at, pointsPerS })),
    { ratedPointsPerS: 30_000 },
  ).problems.map(({ kind, at }) => `${kind} ${at}`);

test.each([
  [[], ring(1500), 30_000],
  [['flicker 0'], ring(1501), 30_000],
  [
    ['still 0'],
    [
      [-8000, 0, 0xff],
      [8000, 0, 0xff],
    ],
    30_000,
  ],
  [
    ['jump 0', 'still 0'],
    [
      [-8000, 0, 0xff],
      [8000, 0, 0xff],
    ],
    40_000,
  ],
  [['still 0'], [...repeat(4, [-30_000, 0, 0xff]), ...repeat(4, [30_000, 0, 0xff])], 30_000],
  [['still 0'], [...ring(100), ...repeat(160, [0, 0, 0xff])], 30_000],
  [[], [...ring(100), ...repeat(160, [0, 0, BLANKED])], 30_000],
  [
    ['still 0'],
    [
      [0, 0, 0xff],
      [5000, 0, BLANKED],
    ],
    30_000,
  ],
])('finds %j', (kinds, rows, pointsPerS) => {
  expect(kindsOf([pointsFrom(rows)], pointsPerS)).toEqual(kinds);
});

test('names the worst frame, and passes the sample', () => {
  expect(kindsOf([2000, 3000, 2500].map(ring).map(pointsFrom))).toEqual(['flicker 1']);
  expect(kindsOf(sampleFrames())).toEqual([]);
});

test.skipIf(noCorpus)(
  'the ILDA test pattern passes at the rated speed, and not at three times that',
  () => {
    const { points } = decodeAll(readAs(format, corpusBytes('ilda/ildatest.ild')).contents);
    expect([kindsOf([points]), kindsOf([points], 90_000)]).toEqual([[], ['jump 0']]);
  },
);
