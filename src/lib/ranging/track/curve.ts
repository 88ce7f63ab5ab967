// A smooth curve through some of the shots of a pass.
import { firstRowPast, rowsWhere, valuesAt } from '$lib/columns/rows';
import { polynomialThrough, robustSpread } from '$lib/maths/fit';

/** In order of time. */
export interface Shots {
  timesS: Float64Array;
  flightsS: Float64Array;
  /** With a prediction, the curve has only to follow what that leaves. */
  predictedS?: Float64Array;
  /** Where the degree follows from the geometry, as for the Moon. */
  degree?: number;
}

export interface Curve {
  degree: number;
  /** Observed less fitted time of flight, in picoseconds. */
  residualsOf(shots: Shots): Float64Array;
}

export interface Majority {
  curve: Curve;
  rows: Uint32Array;
  sigmaPs: number;
}

export const HIGHEST_DEGREE = 32;
/** Below the last digit of a CRD range there is only rounding, which is not worth clipping. */
export const LEAST_CLIP_PS = 1;
export const MOST_ROUNDS = 25;
const TIME_SLOTS = 200;

export function someOf(shots: Shots, rows: Uint32Array): Shots {
  const { timesS, flightsS, predictedS, degree } = shots;
  if (rows.length === timesS.length) return shots;
  return {
    timesS: valuesAt(timesS, rows),
    flightsS: valuesAt(flightsS, rows),
    predictedS: predictedS && valuesAt(predictedS, rows),
    degree,
  };
}

/** About `most` rows, as even in time as can be: a burst must not crowd out a thin stretch. */
function thinned({ timesS }: Shots, most: number): Uint32Array {
  const { length } = timesS;
  const slotS = (timesS[length - 1] - timesS[0]) / (TIME_SLOTS - 1);
  const slots = Array.from({ length: TIME_SLOTS }, (_, i) =>
    [i - 0.5, i + 0.5].map((edge) =>
      firstRowPast(0, length, (row) => timesS[row] > timesS[0] + edge * slotS),
    ),
  );
  [slots[0][0], slots[TIME_SLOTS - 1][1]] = [0, length];
  const quota = Math.ceil(most / slots.filter(([first, end]) => end > first).length);
  const rows = new Uint32Array(most + TIME_SLOTS + 1);
  let count = 0;
  for (const [first, end] of slots) {
    const taken = Math.min(quota, end - first);
    for (let i = 0; i < taken; i++) rows[count++] = first + (i * (end - first)) / taken;
  }
  if (rows[count - 1] !== length - 1) rows[count++] = length - 1;
  return rows.subarray(0, count);
}

export const sampleOf = (shots: Shots, most: number): Shots =>
  shots.timesS.length <= most ? shots : someOf(shots, thinned(shots, most));

/**
 * Without a prediction, the polynomial is fitted to the square of the time of flight: a range has a
 * sharp bend at closest approach, but its square is nearly a parabola.
 */
export function curveThrough(shots: Shots, cap = HIGHEST_DEGREE): Curve {
  const { timesS, flightsS, predictedS } = shots;
  const { length } = timesS;
  const y = new Float64Array(length);
  for (let i = 0; i < length; i++)
    y[i] = predictedS ? flightsS[i] - predictedS[i] : flightsS[i] * flightsS[i];
  const due = Math.min(shots.degree ?? 2, length - 1);
  const affordable = Math.max(due, Math.floor(length / 3));
  const highest = Math.min(cap, affordable, shots.degree ?? Infinity);
  const { degree, at } = polynomialThrough(timesS, y, [Math.min(due, highest), highest]);
  return {
    degree,
    residualsOf({ timesS: times, flightsS: flights, predictedS: predicted }) {
      const values = at(times);
      for (let i = 0; i < values.length; i++) {
        const fittedS = predicted ? predicted[i] + values[i] : Math.sqrt(Math.max(0, values[i]));
        values[i] = (flights[i] - fittedS) * 1e12;
      }
      return values;
    },
  };
}

export const isSame = (one: Uint32Array, two: Uint32Array): boolean =>
  one.length === two.length && one.every((row, i) => row === two[i]);

/**
 * Follows the majority of the shots. The degree is let up slowly from `stiffest`, so that the curve
 * has left a stretch of outliers before it is supple enough to follow them.
 */
export function robustCurve(shots: Shots, stiffest = HIGHEST_DEGREE): Majority {
  const { length } = shots.timesS;
  // The scatter of few shots is known so poorly that a good one can seem far out.
  const sigmas = length < 100 ? 6 : 4;
  let rows = rowsWhere(length, () => true);
  for (let round = 0; ; round++) {
    const cap = Math.min(HIGHEST_DEGREE, stiffest + 2 * round);
    const curve = curveThrough(someOf(shots, rows), cap);
    const residualsPs = curve.residualsOf(shots);
    const { centre, sigma } = robustSpread(valuesAt(residualsPs, rows));
    const sigmaPs = sigma * Math.sqrt(rows.length / Math.max(1, rows.length - curve.degree - 1));
    const limitPs = Math.max(sigmas * sigmaPs, LEAST_CLIP_PS);
    const next = rowsWhere(length, (row) => Math.abs(residualsPs[row] - centre) <= limitPs);
    const isSettled = isSame(next, rows) && (cap === HIGHEST_DEGREE || cap > curve.degree + 4);
    if (isSettled || round === MOST_ROUNDS || next.length <= curve.degree)
      return { curve, rows, sigmaPs };
    rows = next;
  }
}
