// Allan, modified Allan, time and Hadamard deviation of a series of time differences (NIST SP 1065).
// A gap is never bridged: each term that would need a missing value is left out.
//
// All rest on the second difference over τ = m steps, dᵢ = xᵢ₊₂ₘ − 2xᵢ₊ₘ + xᵢ, which is blind to a
// constant offset of time or rate:
//
//     ADEV² = mean(dᵢ²) / 2τ²      MDEV² = mean((dᵢ + … + dᵢ₊ₘ₋₁)²) / 2m²τ²      TDEV = τ MDEV / √3
//
// The third difference is blind to a steady drift too:   HDEV² = mean((dᵢ₊ₘ − dᵢ)²) / 6τ²
import { polynomialThrough } from '$lib/maths/fit';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import { degreesOfFreedom, intervalFor, noiseAt, type Estimator } from './confidence';

export interface Grid {
  /** In seconds, with NaN in the gaps. */
  phases: Float64Array;
  /** For phases that were summed from frequencies: how many of those are missing before each. */
  breaks?: Uint32Array;
  stepS: number;
  gaps: number;
  /** Points that lie between the steps, or on one that is taken, and were left out. */
  offGrid: number;
}

export interface Deviations {
  tauS: number;
  allan: number;
  overlappingAllan: number;
  modifiedAllan: number;
  timeS: number;
  hadamard: number;
  overlappingHadamard: number;
  /** How many terms the overlapping Allan deviation rests on, and the modified one. */
  terms: number;
  modifiedTerms: number;
  /** What each is multiplied by for the ends of its 68 % interval. */
  intervals: Record<Kind, [low: number, high: number]>;
  /** The exponent of the noise that those assume. */
  noise: number;
}

const ESTIMATORS = {
  allan: { order: 2, isOverlapping: false },
  overlappingAllan: { order: 2, isOverlapping: true },
  modifiedAllan: { order: 2, isOverlapping: true, isModified: true },
  timeS: { order: 2, isOverlapping: true, isModified: true },
  hadamard: { order: 3, isOverlapping: false },
  overlappingHadamard: { order: 3, isOverlapping: true },
} satisfies Record<string, Estimator>;

export type Kind = keyof typeof ESTIMATORS;

export const MOST_STEPS = 2e6;

/** Puts a series in time order on its usual spacing. Undefined if it has too few points for one. */
export function onGrid(
  timesS: readonly number[],
  phasesS: readonly number[],
  knownStepS?: number,
): Grid | undefined {
  const spacings = timesS
    .slice(1)
    .map((time, i) => time - timesS[i])
    .filter((spacing) => spacing > 0);
  if (spacings.length < 2) return undefined;
  const stepS = knownStepS ?? spacings.sort((a, b) => a - b)[(spacings.length - 1) >> 1];
  const length = Math.round((timesS[timesS.length - 1] - timesS[0]) / stepS) + 1;
  if (!(length <= MOST_STEPS)) return undefined;
  const phases = new Float64Array(length).fill(NaN);
  let offGrid = 0;
  timesS.forEach((time, i) => {
    const steps = (time - timesS[0]) / stepS;
    const at = Math.round(steps);
    if (Math.abs(steps - at) <= 0.25 && Number.isNaN(phases[at])) phases[at] = phasesS[i];
    else offGrid++;
  });
  return { phases, stepS, gaps: length - (timesS.length - offGrid), offGrid };
}

/** The values less a polynomial in time, and that polynomial's highest derivative. */
export function withoutTrend(
  values: Float64Array,
  stepS: number,
  degree: 0 | 1 | 2,
): { rest: Float64Array; slope: number } {
  const timesS = values.map((_, i) => i * stepS);
  const [x, y] = [timesS, values].map((column) =>
    column.filter((_, i) => !Number.isNaN(values[i])),
  );
  const { at } = polynomialThrough(x, y, [degree, degree]);
  const halfS = timesS[timesS.length - 1] / 2;
  const [first, middle, last] = at(Float64Array.of(0, halfS, 2 * halfS));
  const slope = degree === 2 ? (last - 2 * middle + first) / halfS ** 2 : (last - middle) / halfS;
  return { rest: at(timesS).map((fitted, i) => values[i] - fitted), slope };
}

/** Sums frequencies to phases. How far the phase ran during a missing one is not known. */
export function summed(frequencies: Float64Array, stepS: number): Pick<Grid, 'phases' | 'breaks'> {
  const [phases, breaks] = [
    new Float64Array(frequencies.length + 1),
    new Uint32Array(frequencies.length + 1),
  ];
  frequencies.forEach((frequency, i) => {
    phases[i + 1] = phases[i] + (frequency || 0) * stepS;
    breaks[i + 1] = breaks[i] + Number(Number.isNaN(frequency));
  });
  return { phases, breaks };
}

function meanSquare(values: Float64Array, stride = 1): { mean: number; terms: number } {
  let [sum, terms] = [0, 0];
  for (let i = 0; i < values.length; i += stride) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i] * values[i];
    terms++;
  }
  return { mean: sum / terms, terms };
}

/** Sums of `m` neighbours, or NaN where one of them is. */
function runningSums(values: Float64Array, m: number): Float64Array {
  let [sum, unbroken] = [0, 0];
  return values.map((value, i) => {
    if (Number.isNaN(value)) [sum, unbroken] = [0, 0];
    else sum += value - (++unbroken > m ? values[i - m] : 0);
    return unbroken >= m ? sum : NaN;
  });
}

/** At an averaging time of `m` steps. A deviation without any term is NaN. */
export function deviationsAt(
  { phases, breaks, stepS }: Pick<Grid, 'phases' | 'breaks' | 'stepS'>,
  m: number,
): Deviations {
  const tauS = m * stepS;
  const second = phases
    .subarray(2 * m)
    .map((phase, i) =>
      breaks?.[i] === breaks?.[i + 2 * m] ? phase - 2 * phases[i + m] + phases[i] : NaN,
    );
  const third = second.subarray(m).map((difference, i) => difference - second[i]);
  const modified = meanSquare(runningSums(second, m));
  const squares: Record<Kind, [ReturnType<typeof meanSquare>, divisor: number]> = {
    allan: [meanSquare(second, m), 2 * tauS ** 2],
    overlappingAllan: [meanSquare(second), 2 * tauS ** 2],
    modifiedAllan: [modified, 2 * (m * tauS) ** 2],
    timeS: [modified, 6 * m ** 2],
    hadamard: [meanSquare(third, m), 6 * tauS ** 2],
    overlappingHadamard: [meanSquare(third), 6 * tauS ** 2],
  };
  // Past the longest time at which the noise can be told, it is taken to stay as it was there.
  const noise = noiseAt(phases, Math.max(1, Math.min(m, Math.floor(phases.length / 40)))) ?? 0;
  const byKind = <T>(valueOf: (kind: Kind) => T): Record<Kind, T> =>
    Object.fromEntries(
      (Object.keys(squares) as Kind[]).map((kind) => [kind, valueOf(kind)]),
    ) as Record<Kind, T>;
  return {
    tauS,
    ...byKind((kind) => Math.sqrt(squares[kind][0].mean / squares[kind][1])),
    terms: squares.overlappingAllan[0].terms,
    modifiedTerms: modified.terms,
    intervals: byKind((kind) =>
      intervalFor(degreesOfFreedom(ESTIMATORS[kind], noise, m, squares[kind][0].terms)),
    ),
    noise,
  };
}

export interface StabilityChoices {
  /** Without them, each octave and one day. */
  tausS?: readonly number[];
  removesDrift?: boolean;
}

export interface Stability extends Omit<Grid, 'phases' | 'breaks'> {
  rows: Deviations[];
  /** Of the fractional frequency, if it was removed. */
  driftPerDay?: number;
  /** Why an averaging time that was asked for has no row. */
  refusals: string[];
}

/** `values` are phases in seconds, or fractional frequencies, in the place of the grid's phases. */
export function stabilityOn(
  grid: Grid,
  isFrequency: boolean,
  choices: StabilityChoices = {},
): Stability {
  const { phases: values, stepS, gaps, offGrid } = grid;
  const { tausS, removesDrift } = choices;
  // Even without the drift, an offset is taken off, which would cost digits in the sums.
  const degree = isFrequency ? (removesDrift ? 1 : 0) : 2;
  const { rest, slope } =
    isFrequency || removesDrift ? withoutTrend(values, stepS, degree) : { rest: values, slope: 0 };
  const series = { stepS, ...(isFrequency ? summed(rest, stepS) : { phases: rest }) };
  const octaves = Array.from(
    { length: Math.log2(series.phases.length - 1) },
    (_, i) => stepS * 2 ** i,
  );
  const refusals: string[] = [];
  const rows = new Map<number, Deviations>();
  for (const tauS of tausS ?? [...octaves, SECONDS_PER_DAY]) {
    const m = Math.round(tauS / stepS);
    const isWhole = m >= 1 && Math.abs(tauS / stepS - m) < 1e-6 * m;
    const row = isWhole && 2 * m < series.phases.length ? deviationsAt(series, m) : undefined;
    if (row?.terms) rows.set(m, row);
    else if (!isWhole)
      refusals.push(`${tauS} s is no multiple of the ${stepS} s between the points.`);
    else refusals.push(`The series has no unbroken stretch for ${tauS} s, which needs twice that.`);
  }
  return {
    stepS,
    gaps,
    offGrid,
    rows: [...rows.values()].sort((a, b) => a.tauS - b.tauS),
    driftPerDay: removesDrift ? slope * SECONDS_PER_DAY : undefined,
    refusals: tausS ? refusals : [],
  };
}

export function stabilityOf(
  timesS: readonly number[],
  phasesS: readonly number[],
  choices?: StabilityChoices,
): Stability | undefined {
  const grid = onGrid(timesS, phasesS);
  return grid && stabilityOn(grid, false, choices);
}
