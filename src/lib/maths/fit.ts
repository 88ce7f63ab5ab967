export interface Fit {
  /** `y` less the polynomial, for every point, used or not. */
  residuals: Float64Array;
  degree: number;
}

export interface Polynomial {
  degree: number;
  at(x: Float64Array): Float64Array;
}

/** This many higher degrees in a row must fail to do better before the search ends. */
const PATIENCE = 5;

/**
 * A least-squares polynomial. Of the degrees in the given range it takes the one that the Bayesian
 * information criterion prefers.
 *
 * It builds polynomials that are orthogonal over the points (Forsythe's recurrence), so there
 * is no matrix to go singular at a high degree or across a gap. With x scaled to u in [−1, 1]:
 *
 *     p₀ = 1,   pₖ₊₁ = (u − Σu·pₖ² / Σpₖ²) pₖ − (Σpₖ² / Σpₖ₋₁²) pₖ₋₁
 *
 * Each degree then takes Σr·pₖ / Σpₖ² times pₖ off the residuals r, and scores n ln Σr² + k ln n.
 */
export function polynomialThrough(
  x: Float64Array,
  y: Float64Array,
  [lowest, highest]: readonly [number, number],
): Polynomial {
  const { length } = x;
  let from = Infinity;
  let to = -Infinity;
  for (let i = 0; i < length; i++) {
    from = Math.min(from, x[i]);
    to = Math.max(to, x[i]);
  }
  const [middle, scale] = [(from + to) / 2, 2 / (to - from || 1)];
  const residuals = y.slice();
  const terms: number[] = [];
  const best = { degree: 0, score: Infinity };
  let [current, previous] = [new Float64Array(length).fill(1), new Float64Array(length)];
  let previousNorm = 1;

  for (let degree = 0; degree <= Math.min(highest, length - 1); degree++) {
    let [norm, along, moment] = [0, 0, 0];
    for (let i = 0; i < length; i++) {
      norm += current[i] * current[i];
      along += current[i] * residuals[i];
      moment += current[i] * current[i] * (x[i] - middle) * scale;
    }
    // There are no more distinct values of x than this degree.
    if (!(norm > previousNorm * 1e-20)) break;
    const [weight, centre, pull] = [along / norm, moment / norm, norm / previousNorm];
    let squares = 0;
    for (let i = 0; i < length; i++) {
      residuals[i] -= weight * current[i];
      squares += residuals[i] * residuals[i];
      previous[i] = ((x[i] - middle) * scale - centre) * current[i] - pull * previous[i];
    }
    terms.push(weight, centre, pull);
    [current, previous, previousNorm] = [previous, current, norm];
    const score = length * Math.log(squares) + degree * Math.log(length);
    if (degree <= lowest || score < best.score) Object.assign(best, { degree, score });
    else if (degree >= best.degree + PATIENCE) break;
  }

  const kept = Float64Array.from(terms.slice(0, 3 * (best.degree + 1)));
  return { degree: best.degree, at: (places) => valuesOf(kept, middle, scale, places) };
}

/** `terms` holds the weight, the centre and the pull of each degree in turn. */
function valuesOf(
  terms: Float64Array,
  middle: number,
  scale: number,
  x: Float64Array,
): Float64Array {
  const values = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const u = (x[i] - middle) * scale;
    let current = 1;
    let previous = 0;
    let sum = 0;
    for (let k = 0; k < terms.length; k += 3) {
      sum += terms[k] * current;
      const next = (u - terms[k + 1]) * current - terms[k + 2] * previous;
      previous = current;
      current = next;
    }
    values[i] = sum;
  }
  return values;
}

/** The same through the points whose `isUsed` is 1. */
export function fitPolynomial(
  x: Float64Array,
  y: Float64Array,
  isUsed: Uint8Array,
  degrees: readonly [number, number],
): Fit {
  const [usedX, usedY] = [x, y].map((values) => values.filter((_, i) => isUsed[i]));
  const { degree, at } = polynomialThrough(usedX, usedY, degrees);
  return { degree, residuals: at(x).map((value, i) => y[i] - value) };
}

export const medianOf = (values: ArrayLike<number>): number =>
  Float64Array.from(values).sort()[values.length >> 1];

/** The median, and a standard deviation from the median distance to it, which outliers hardly move. */
export function robustSpread(values: Float64Array): { centre: number; sigma: number } {
  const centre = medianOf(values);
  return { centre, sigma: 1.4826 * medianOf(values.map((value) => Math.abs(value - centre))) };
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
  const { length } = values;
  let [mean, second, third, fourth] = [0, 0, 0, 0];
  for (let i = 0; i < length; i++) mean += values[i];
  mean /= length;
  for (let i = 0; i < length; i++) {
    const square = (values[i] - mean) * (values[i] - mean);
    second += square;
    third += square * (values[i] - mean);
    fourth += square * square;
  }
  [second, third, fourth] = [second / length, third / length, fourth / length];
  return {
    mean,
    rms: Math.sqrt(second),
    skew: third / second ** 1.5,
    kurtosis: fourth / second ** 2 - 3,
  };
}
