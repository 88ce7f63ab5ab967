import { expect, test } from 'vitest';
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
