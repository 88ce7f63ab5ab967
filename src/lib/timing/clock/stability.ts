// Allan, modified Allan and time deviation of a series of time differences (NIST SP 1065).
// A gap is never bridged: each term that would need a missing value is left out.
//
// All rest on the second difference over τ = m steps, dᵢ = xᵢ₊₂ₘ − 2xᵢ₊ₘ + xᵢ, which is blind to a
// constant offset of time or rate:
//
//     ADEV² = mean(dᵢ²) / 2τ²      MDEV² = mean((dᵢ + … + dᵢ₊ₘ₋₁)²) / 2m²τ²      TDEV = τ MDEV / √3

export interface Grid {
  /** In seconds, with NaN in the gaps. */
  phases: Float64Array;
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
  /** How many terms the overlapping Allan deviation rests on, and the modified one. */
  terms: number;
  modifiedTerms: number;
}

const MOST_STEPS = 2e6;

/** Puts a series in time order on its usual spacing. Undefined if it has too few points for one. */
export function onGrid(timesS: readonly number[], phasesS: readonly number[]): Grid | undefined {
  const spacings = timesS
    .slice(1)
    .map((time, i) => time - timesS[i])
    .filter((spacing) => spacing > 0);
  if (spacings.length < 2) return undefined;
  const stepS = spacings.sort((a, b) => a - b)[(spacings.length - 1) >> 1];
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

function meanSquare(values: Float64Array): { mean: number; terms: number } {
  const present = values.filter((value) => !Number.isNaN(value));
  return {
    mean: present.reduce((sum, value) => sum + value * value, 0) / present.length,
    terms: present.length,
  };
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
  { phases, stepS }: Pick<Grid, 'phases' | 'stepS'>,
  m: number,
): Deviations {
  const tauS = m * stepS;
  const second = phases.subarray(2 * m).map((phase, i) => phase - 2 * phases[i + m] + phases[i]);
  const [overlapping, modified] = [second, runningSums(second, m)].map(meanSquare);
  const modifiedAllan = Math.sqrt(modified.mean / 2) / (m * tauS);
  return {
    tauS,
    allan: Math.sqrt(meanSquare(second.filter((_, i) => i % m === 0)).mean / 2) / tauS,
    overlappingAllan: Math.sqrt(overlapping.mean / 2) / tauS,
    modifiedAllan,
    timeS: (tauS * modifiedAllan) / Math.sqrt(3),
    terms: overlapping.terms,
    modifiedTerms: modified.terms,
  };
}

export interface Stability extends Omit<Grid, 'phases'> {
  /** At each octave. */
  rows: Deviations[];
}

export function stabilityOf(
  timesS: readonly number[],
  phasesS: readonly number[],
): Stability | undefined {
  const grid = onGrid(timesS, phasesS);
  if (!grid) return undefined;
  const { phases, ...spacing } = grid;
  const rows: Deviations[] = [];
  for (let m = 1; 2 * m < phases.length; m *= 2) rows.push(deviationsAt(grid, m));
  return { ...spacing, rows: rows.filter(({ terms }) => terms > 0) };
}
