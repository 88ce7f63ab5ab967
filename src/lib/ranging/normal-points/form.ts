// The ILRS normal point algorithm, from the residuals about a trend.
//
//     residual  · ˙ . · ˙│. · ˙ · .│˙ . ·      Each bin gives one point. It has the epoch of the
//     trend    ────●─────│────●────│──●───     shot ● nearest the bin's mean epoch, and the range
//                bin 1      bin 2    bin 3     trend(●) + the mean residual of the bin.
import { rowsWhere, valuesAt } from '$lib/columns/rows';
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { momentsOf, type Moments } from '$lib/maths/fit';
import type { CrdFile } from '../crd/read';
import { streamsOf, type Stream } from '../crd/streams';
import type { Pass } from '../pass/passes';
import { predictedFlights } from '../residuals/residuals';
import { chanceOf } from '../track/noise';
import { trendOf, type Outline, type Trend } from '../track/trend';

export interface FormingOptions {
  clipSigmas?: number;
  ignoresFilter?: boolean;
  /** By the number of their pass, from 1. */
  outlines?: Partial<Record<number, Outline[]>>;
  binS?: number;
  /** A bin with fewer shots gives no normal point. */
  fewestShots?: number;
}

/** In picoseconds. */
export interface Statistics extends Moments {
  peakLessMean: number;
}

export interface NormalPoint extends Statistics {
  /** The line of the shot whose epoch it takes. */
  line: number;
  timeS: number;
  flightS: number;
  shots: number;
}

export interface Formed {
  stream: Stream;
  trend: Trend;
  binS: number;
  points: NormalPoint[];
  statistics: Statistics;
}

/** The ILRS's bins, by the height in km below which each is used. */
const BINS_S = [
  [550, 5],
  [800, 15],
  [2000, 30],
  [5000, 60],
  [8000, 120],
  [15_000, 180],
  [Infinity, 300],
];
/** A bin gives no point if noise alone would fill it so at least this often. */
const BY_CHANCE = 0.001;

/** For a target that is not listed, the shortest range stands in for the height. */
function usualBinS(pass: Pass, { flightsS, elapsedS }: Stream): number {
  // A lunar session is one bin.
  if (pass.isLunar) return Math.max(1, Math.ceil(elapsedS[elapsedS.length - 1] - elapsedS[0]));
  if (pass.binS !== undefined) return pass.binS;
  const heightKm = (flightsS.reduce((a, b) => Math.min(a, b)) * LIGHT_M_PER_S) / 2000;
  return BINS_S.find(([belowKm]) => heightKm < belowKm)?.[1] ?? 300;
}

/** The peak is the mean, taken again and again within one RMS of itself. */
function statisticsOf(residualsPs: Float64Array): Statistics {
  const moments = momentsOf(residualsPs);
  let peak = moments.mean;
  for (let round = 0; round < 20; round++) {
    let [sum, count] = [0, 0];
    for (let i = 0; i < residualsPs.length; i++) {
      // Without a branch, which could not be foreseen.
      const isNear = Number(Math.abs(residualsPs[i] - peak) <= moments.rms);
      sum += isNear * residualsPs[i];
      count += isNear;
    }
    const next = count > 0 ? sum / count : peak;
    if (Math.abs(next - peak) < 0.01) break;
    peak = next;
  }
  return { ...moments, peakLessMean: peak - moments.mean };
}

function pointOf(
  { lines, timesS, elapsedS, flightsS }: Stream,
  { residualsPs }: Trend,
  shots: Uint32Array,
): NormalPoint {
  const statistics = statisticsOf(valuesAt(residualsPs, shots));
  const sinceS = (i: number): number => timesS[i] - timesS[shots[0]];
  let [meanS, nearest] = [0, shots[0]];
  for (let i = 0; i < shots.length; i++) meanS += sinceS(shots[i]) / shots.length;
  for (let i = 1; i < shots.length && elapsedS[shots[i - 1]] - elapsedS[shots[0]] <= meanS; i++)
    if (Math.abs(sinceS(shots[i]) - meanS) < Math.abs(sinceS(nearest) - meanS)) nearest = shots[i];
  return {
    ...statistics,
    line: lines[nearest],
    timeS: timesS[nearest],
    flightS: flightsS[nearest] + (statistics.mean - residualsPs[nearest]) * 1e-12,
    shots: shots.length,
  };
}

/** The kept shots of each bin that holds more than noise. Bins count from 0 h UTC. */
function binsOf({ secondsOfDay }: Stream, trend: Trend, binS: number): Uint32Array[] {
  const { isKept, isSearched, odds } = trend;
  const binOf = (row: number): number => Math.floor(secondsOfDay[row] / binS);
  const bins: Uint32Array[] = [];
  for (let first = 0, end = 0; first < secondsOfDay.length; first = end) {
    let searched = 0;
    while (end < secondsOfDay.length && binOf(end) === binOf(first)) searched += isSearched[end++];
    const shots = rowsWhere(end - first, (i) => isKept[first + i]);
    for (let i = 0; i < shots.length; i++) shots[i] += first;
    if (chanceOf(shots.length, odds * (searched - shots.length)) < BY_CHANCE) bins.push(shots);
  }
  return bins;
}

export function formNormalPoints(
  file: CrdFile,
  pass: Pass,
  options: FormingOptions = {},
): Formed[] {
  const { isLunar } = pass;
  const outlines = options.outlines?.[file.passes.indexOf(pass) + 1];
  return streamsOf(file, pass).map((stream) => {
    const predict = (): Float64Array | undefined => predictedFlights(file, pass, stream);
    const trend = trendOf(stream, { ...options, outlines, isLunar, predict });
    const binS = options.binS ?? usualBinS(pass, stream);
    const points = binsOf(stream, trend, isLunar && !options.binS ? Infinity : binS)
      .filter(({ length }) => length >= (options.fewestShots ?? 1))
      .map((shots) => pointOf(stream, trend, shots));
    const kept = rowsWhere(trend.isKept.length, (row) => trend.isKept[row]);
    return {
      stream,
      trend,
      binS,
      points,
      statistics: statisticsOf(valuesAt(trend.residualsPs, kept)),
    };
  });
}
