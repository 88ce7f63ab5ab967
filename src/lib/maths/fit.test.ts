import { expect, test } from 'vitest';
import { fitPolynomial, momentsOf } from './fit';

const all = (length) => new Uint8Array(length).fill(1);

test("gives the line of Anscombe's first data set, y = 3 + 0.5 x", () => {
  const x = Float64Array.of(10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5);
  const y = Float64Array.of(8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68);
  const { residuals } = fitPolynomial(x, y, all(11), [1, 1]);
  x.forEach((_, i) => expect(y[i] - residuals[i]).toBeCloseTo(3 + 0.5 * x[i], 2));
});

test('leaves out unused points, and still gives their residuals', () => {
  const x = Float64Array.from({ length: 50 }, (_, i) => 1e9 + i);
  const y = x.map((_, i) => i ** 3 - 7 * i + (i === 20 ? 1000 : 0));
  const isUsed = all(50).fill(0, 20, 21);
  expect(fitPolynomial(x, y, isUsed, [0, 8]).residuals[20]).toBeCloseTo(1000, 6);
});

test('gives the moments of a fair die', () => {
  const { mean, rms, skew, kurtosis } = momentsOf(Float64Array.of(1, 2, 3, 4, 5, 6));
  [3.5, Math.sqrt(35 / 12), 0, -222 / 175].forEach((due, i) =>
    expect([mean, rms, skew, kurtosis][i]).toBeCloseTo(due, 12),
  );
});
