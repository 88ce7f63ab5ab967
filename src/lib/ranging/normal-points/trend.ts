import { fitPolynomial, momentsOf } from '$lib/maths/fit';
import { SECONDS_PER_DAY } from '$lib/text/utc';

export interface Trend {
  /** Observed less fitted time of flight, for every shot. */
  residualsPs: Float64Array;
  isKept: Uint8Array;
  kept: number;
  degree: number;
  rmsPs: number;
}

const HIGHEST_DEGREE = 24;
const MOST_ROUNDS = 25;
/** Below the last digit of a CRD range there is only rounding, which is not worth clipping. */
const LEAST_CLIP_PS = 1;

/** The months at whose start a leap second had just been added. */
const LEAP_MONTHS =
  '1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01';
const LEAP_MIDNIGHTS = new Set(LEAP_MONTHS.split(' ').map((month) => Date.parse(month) / 1000));

/** The true seconds from one midnight to another that is at most a day away. */
export function secondsBetween(midnight: number, later: number): number {
  const isOverLeap =
    Math.abs(later - midnight) === SECONDS_PER_DAY && LEAP_MIDNIGHTS.has(Math.max(midnight, later));
  return later - midnight + (isOverLeap ? Math.sign(later - midnight) : 0);
}

/**
 * Fits a trend to the candidates, drops those beyond `clipSigmas` times the RMS, and repeats until
 * nothing changes. The polynomial is fitted to the square of the time of flight: a range has a sharp
 * bend at closest approach, but its square is nearly a parabola.
 */
export function fitTrend(
  timesS: Float64Array,
  flightsS: Float64Array,
  isCandidate: Uint8Array,
  clipSigmas: number,
): Trend {
  const squares = flightsS.map((flight) => flight * flight);
  let isKept = isCandidate;
  for (let round = 1; ; round++) {
    const kept = isKept.reduce((sum, each) => sum + each, 0);
    const highest = Math.min(HIGHEST_DEGREE, Math.max(Math.floor(kept / 3), Math.min(2, kept - 1)));
    const { residuals, degree } = fitPolynomial(timesS, squares, isKept, [
      Math.min(2, highest),
      highest,
    ]);
    const residualsPs = residuals.map(
      (excess, i) => (1e12 * excess) / (flightsS[i] + Math.sqrt(squares[i] - excess)),
    );
    const used = isKept;
    const { rms } = momentsOf(residualsPs.filter((_, i) => used[i]));
    const limitPs = Math.max(clipSigmas * rms, LEAST_CLIP_PS);
    const next = isCandidate.map((is, i) => Number(is && Math.abs(residualsPs[i]) <= limitPs));
    const isDone =
      round === MOST_ROUNDS || !next.includes(1) || next.every((is, i) => is === used[i]);
    if (isDone) return { residualsPs, isKept, kept, degree, rmsPs: rms };
    isKept = next;
  }
}

/** Why the trend cannot be trusted, if it cannot. */
export function doubtAbout({ kept, degree }: Trend): string | undefined {
  if (kept < Math.max(30, 10 * (degree + 1))) {
    return `Too few shots to trust the fit: ${kept} for a trend of degree ${degree}.`;
  }
  return degree === HIGHEST_DEGREE
    ? 'The trend may not follow this pass: it needed the highest degree.'
    : undefined;
}
