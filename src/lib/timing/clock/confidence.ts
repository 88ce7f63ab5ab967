// How far a deviation can be trusted. Its square is a mean of M squared terms that are correlated, so
// it is about chi-squared with fewer degrees of freedom (Greenhall and Riley, 2003):
//
//     edf = M / Σₖ (1 − |k| / M) ρₖ²
//
// A term is a filter on the phase, so its correlation ρ follows from the taps of the filter and the
// generalised autocovariance of the power-law noise.
import { polynomialThrough } from '$lib/maths/fit';

/** By the exponent of the frequency's spectrum. */
export const NOISE_NAMES: Record<number, string> = {
  2: 'white PM',
  1: 'flicker PM',
  0: 'white FM',
  [-1]: 'flicker FM',
  [-2]: 'random-walk FM',
};

const FEWEST_TO_IDENTIFY = 30;
const MOST_LAGS = 3000;
/** What lies outside one standard deviation, on each side. */
const TAIL = 0.158655;

const logOf = (t: number): number => (t === 0 ? 0 : Math.log(t));

/** Of the phase, at a lag of `t` steps. Summing the phase lowers the exponent by 2. */
const AUTOCOVARIANCES: Record<number, (t: number) => number> = {
  2: (t) => Number(t === 0),
  1: (t) => (t === 0 ? 1.5 : -Math.log(t)),
  0: (t) => -t,
  [-1]: (t) => t * t * logOf(t),
  [-2]: (t) => t ** 3,
  [-3]: (t) => -(t ** 4) * logOf(t),
  [-4]: (t) => -(t ** 5),
};

/** A filter's taps convolved with themselves, from the middle out, by the order of its difference. */
const SELF_TAPS: Record<number, number[]> = { 2: [6, -4, 1], 3: [20, -15, 6, -1] };

export interface Estimator {
  /** 2 for Allan's, 3 for Hadamard's. */
  order: 2 | 3;
  isOverlapping: boolean;
  isModified?: boolean;
}

export function degreesOfFreedom(
  estimator: Estimator,
  noise: number,
  m: number,
  terms: number,
): number {
  const { isOverlapping, isModified } = estimator;
  // A second difference of averages is a third difference of the summed phase.
  const order = isModified ? 3 : estimator.order;
  const autocovariance = AUTOCOVARIANCES[isModified ? noise - 2 : noise];
  const covariance = (lag: number): number =>
    SELF_TAPS[order].reduce(
      (sum, tap, j) =>
        sum +
        (j ? tap : tap / 2) * (autocovariance(lag + j * m) + autocovariance(Math.abs(lag - j * m))),
      0,
    );
  const stride = isOverlapping ? 1 : m;
  const lags = Math.min(terms - 1, ((order + 2) * m) / stride);
  const isSmooth = isModified || noise <= 0;
  const skip = isSmooth ? Math.ceil(lags / MOST_LAGS) || 1 : 1;
  const variance = covariance(0);
  let sum = skip;
  for (let k = skip; k <= lags; k += skip)
    sum += 2 * skip * (1 - k / terms) * (covariance(k * stride) / variance) ** 2;
  return Math.max(1, terms / sum);
}

/** The chance that chi-squared stays under `x`, by the series of the incomplete gamma function. */
function chiSquaredBelow(x: number, degrees: number): number {
  const [a, half] = [degrees / 2, x / 2];
  const z = a + 7;
  let logGamma = (z - 0.5) * Math.log(z) - z + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * z);
  for (let k = 1; k < 7; k++) logGamma -= Math.log(a + k);
  let sum = 0;
  for (let [k, term] = [1, 1]; term > 1e-12; term *= half / (a + k++)) sum += term;
  return sum * Math.exp(a * Math.log(half) - half - logGamma);
}

/** What a deviation is multiplied by for the ends of its 68 % interval. */
export function intervalFor(degrees: number): [low: number, high: number] {
  const quantile = (side: number): number => {
    // Wilson and Hilferty's form is within a thousandth from here on.
    if (degrees > 30)
      return degrees * (1 - 2 / (9 * degrees) + side * Math.sqrt(2 / (9 * degrees))) ** 3;
    let [low, high] = [0, 60];
    for (let round = 0; round < 30; round++) {
      const middle = (low + high) / 2;
      if (chiSquaredBelow(middle, degrees) < (side < 0 ? TAIL : 1 - TAIL)) low = middle;
      else high = middle;
    }
    return low;
  };
  return [Math.sqrt(degrees / quantile(1)), Math.sqrt(degrees / quantile(-1))];
}

/**
 * By the autocorrelation at lag 1 (NIST SP 1065, 5.5): the phase is differenced until it is
 * stationary. Undefined if there are too few points at this averaging time.
 */
export function noiseAt(phases: Float64Array, m: number): number | undefined {
  const every = Float64Array.from(
    { length: Math.ceil(phases.length / m) },
    (_, i) => phases[i * m],
  );
  const places = every.map((_, i) => i);
  const [x, y] = [places, every].map((values) => values.filter((_, i) => !Number.isNaN(every[i])));
  if (x.length < FEWEST_TO_IDENTIFY) return undefined;
  let series = polynomialThrough(x, y, [2, 2])
    .at(places)
    .map((fitted, i) => every[i] - fitted);
  for (let differences = 0; ; differences++) {
    let [product, square] = [0, 0];
    for (let i = 1; i < series.length; i++) {
      if (Number.isNaN(series[i] + series[i - 1])) continue;
      product += series[i] * series[i - 1];
      square += (series[i] ** 2 + series[i - 1] ** 2) / 2;
    }
    if (square === 0) return undefined;
    const delta = product / (square + product);
    if (delta < 0.25 || differences === 2)
      return Math.max(-2, Math.min(2, 2 - Math.round(2 * delta) - 2 * differences));
    const before = series;
    series = before.subarray(1).map((value, i) => value - before[i]);
  }
}
