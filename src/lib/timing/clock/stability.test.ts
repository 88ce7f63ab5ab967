import { expect, test } from 'vitest';
import { noiseFrom, randomFrom } from '$lib/maths/random';
import { deviationsAt, stabilityOf } from './stability';

function phasesOf(frequencies) {
  let phase = 0;
  return Float64Array.from([0, ...frequencies], (frequency) => (phase += frequency));
}

let n = 1234567890;
const SETS = {
  9: [892, 809, 823, 798, 671, 644, 883, 903, 677],
  1000: Array.from({ length: 1000 }, (_, i) => (n = i ? (16807 * n) % 2147483647 : n) / 2147483647),
};

// NIST SP 1065, section 12.
test.each([
  [9, 1, 91.22945, 91.22945, 91.22945, 52.67135],
  [9, 2, 115.8082, 85.95287, 74.78849, 86.35831],
  [1000, 1, 0.2922319, 0.2922319, 0.2922319, 0.1687202],
  [1000, 10, 0.09965736, 0.09159953, 0.06172376, 0.3563623],
  [1000, 100, 0.03897804, 0.03241343, 0.02170921, 1.253382],
])('the %i-point set at tau %i', (set, tau, ...expected) => {
  const { allan, overlappingAllan, modifiedAllan, timeS } = deviationsAt(
    { phases: phasesOf(SETS[set]), stepS: 1 },
    tau,
  );
  expect(
    [allan, overlappingAllan, modifiedAllan, timeS].map((value) => Number(value.toPrecision(7))),
  ).toEqual(expected);
});

// The same section.
test.each([
  [9, 1, 70.80607, 70.80607],
  [9, 2, 116.798, 85.61487],
  [1000, 1, 0.2943883, 0.2943883],
  [1000, 10, 0.1052754, 0.09581083],
  [1000, 100, 0.0391086, 0.03237638],
])("Hadamard's deviations of the %i-point set at tau %i", (set, tau, plain, overlapping) => {
  const row = deviationsAt({ phases: phasesOf(SETS[set]), stepS: 1 }, tau);
  expect([row.hadamard / plain, row.overlappingHadamard / overlapping]).toEqual(
    [1, 1].map((one) => expect.closeTo(one, 5)),
  );
});

test('the interval holds the true deviation of white frequency noise in two runs of three', () => {
  const random = randomFrom(68);
  const times = Array.from({ length: 257 }, (_, i) => i);
  const hits = Array.from({ length: 300 }, () => {
    const phases = phasesOf(times.slice(1).map(() => noiseFrom(random)));
    const [{ overlappingAllan, intervals }] = stabilityOf(times, [...phases], { tausS: [4] }).rows;
    const [low, high] = intervals.overlappingAllan.map((by) => by * overlappingAllan);
    return low < 0.5 && 0.5 < high;
  });
  expect(hits.filter(Boolean).length / hits.length).toBeCloseTo(0.68, 0.8);
});

test('a gap is counted and never bridged', () => {
  // A steady drift: closing the gap up would show as a large deviation.
  const times = Array.from({ length: 40 }, (_, i) => i * 10).filter(
    (time) => time < 150 || time > 190,
  );
  const { gaps, offGrid, stepS, rows } = stabilityOf([...times, 395], [...times, 0]);
  expect([gaps, offGrid, stepS, rows[0].terms]).toEqual([6, 1, 10, 13 + 18]);
  expect(rows.slice(0, 3).flatMap((row) => [row.overlappingAllan, row.modifiedAllan])).toEqual([
    0, 0, 0, 0, 0, 0,
  ]);
});
