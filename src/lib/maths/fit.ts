export interface Fit {
  /** `y` less the polynomial, for every point, used or not. */
  residuals: Float64Array;
  degree: number;
}

/** This many higher degrees in a row must fail to do better before the search ends. */
const PATIENCE = 5;

/**
 * A least-squares polynomial through the points whose `isUsed` is 1. Of the degrees in the given
 * range it takes the one that the Bayesian information criterion prefers.
 *
 * It builds polynomials that are orthogonal over the used points (Forsythe's recurrence), so there
 * is no matrix to go singular at a high degree or across a gap. With x scaled to u in [−1, 1]:
 *
 *     p₀ = 1,   pₖ₊₁ = (u − Σu·pₖ² / Σpₖ²) pₖ − (Σpₖ² / Σpₖ₋₁²) pₖ₋₁
 *
 * Each degree then takes Σr·pₖ / Σpₖ² times pₖ off the residuals r, and scores n ln Σr² + k ln n.
 */
export function fitPolynomial(
  x: Float64Array,
  y: Float64Array,
  isUsed: Uint8Array,
  [lowest, highest]: readonly [number, number],
): Fit {
  const { length } = x;
  let [from, to, count] = [Infinity, -Infinity, 0];
  for (let i = 0; i < length; i++) {
    if (!isUsed[i]) continue;
    from = Math.min(from, x[i]);
    to = Math.max(to, x[i]);
    count++;
  }
  const u = x.map((value) => (2 * value - from - to) / (to - from || 1));
  const residuals = y.slice();
  const best = { residuals: y.slice(), degree: 0, score: Infinity };
  let [current, previous] = [new Float64Array(length).fill(1), new Float64Array(length)];
  let previousNorm = 1;

  for (let degree = 0; degree <= Math.min(highest, count - 1); degree++) {
    let [norm, along, moment] = [0, 0, 0];
    for (let i = 0; i < length; i++) {
      if (!isUsed[i]) continue;
      norm += current[i] * current[i];
      along += current[i] * residuals[i];
      moment += current[i] * current[i] * u[i];
    }
    // There are no more distinct values of x than this degree.
    if (!(norm > previousNorm * 1e-20)) break;
    const [weight, centre, pull] = [along / norm, moment / norm, norm / previousNorm];
    let squares = 0;
    for (let i = 0; i < length; i++) {
      residuals[i] -= weight * current[i];
      if (isUsed[i]) squares += residuals[i] * residuals[i];
      previous[i] = (u[i] - centre) * current[i] - pull * previous[i];
    }
    [current, previous, previousNorm] = [previous, current, norm];
    const score = count * Math.log(squares) + degree * Math.log(count);
    if (degree <= lowest || score < best.score) {
      best.residuals.set(residuals);
      Object.assign(best, { degree, score });
    } else if (degree >= best.degree + PATIENCE) break;
  }
  return best;
}

export interface Moments {
  mean: number;
  /** About the mean, with the count as its divisor. */
  rms: number;
  skew: number;
  /** Less 3, so that it is 0 for a normal distribution. */
  kurtosis: number;
}

export function momentsOf(values: Float64Array): Moments {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  let [second, third, fourth] = [0, 0, 0];
  for (const value of values) {
    const square = (value - mean) * (value - mean);
    second += square / values.length;
    third += (square * (value - mean)) / values.length;
    fourth += (square * square) / values.length;
  }
  return {
    mean,
    rms: Math.sqrt(second),
    skew: third / second ** 1.5,
    kurtosis: fourth / second ** 2 - 3,
  };
}
