// The ILRS normal point algorithm, from the residuals about a trend.
//
//     residual  · ˙ . · ˙│. · ˙ · .│˙ . ·      Each bin gives one point. It has the epoch of the
//     trend    ────●─────│────●────│──●───     shot ● nearest the bin's mean epoch, and the range
//                bin 1      bin 2    bin 3     trend(●) + the mean residual of the bin.
import { firstRowPast, marksIn } from '$lib/columns/rows';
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
const TIE_S = 1e-9;

/** For a target that is not listed, the shortest range stands in for the height. */
function usualBinS(pass: Pass, { flightsS, elapsedS }: Stream): number {
  // A lunar session is one bin.
  if (pass.isLunar) return Math.max(1, Math.ceil(elapsedS[elapsedS.length - 1] - elapsedS[0]));
  if (pass.binS !== undefined) return pass.binS;
  let shortestS = Infinity;
  for (let i = 0; i < flightsS.length; i++) if (flightsS[i] < shortestS) shortestS = flightsS[i];
  const heightKm = (shortestS * LIGHT_M_PER_S) / 2000;
  return BINS_S.find(([belowKm]) => heightKm < belowKm)?.[1] ?? 300;
}

function meanNear(values: Float64Array, centre: number, reach: number): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    // Without a branch, which could not be foreseen.
    const isNear = Number(Math.abs(values[i] - centre) <= reach);
    sum += isNear * values[i];
    count += isNear;
  }
  return count > 0 ? sum / count : centre;
}

/** The peak is the mean, taken again and again within one RMS of itself. */
function statisticsOf(residualsPs: Float64Array): Statistics {
  const moments = momentsOf(residualsPs);
  let peak = moments.mean;
  for (let round = 0; round < 20; round++) {
    const next = meanNear(residualsPs, peak, moments.rms);
    if (Math.abs(next - peak) < 0.01) break;
    peak = next;
  }
  return { ...moments, peakLessMean: peak - moments.mean };
}

/** Where a bin starts and ends among the kept shots. */
type Bin = [first: number, end: number];

function nearestToMean(elapsedS: Float64Array, rows: Uint32Array): number {
  const firstS = elapsedS[rows[0]];
  let sumS = 0;
  for (let i = 0; i < rows.length; i++) sumS += elapsedS[rows[i]] - firstS;
  const offS = (row: number): number => elapsedS[row] - firstS - sumS / rows.length;
  const after = firstRowPast(0, rows.length - 1, (i) => offS(rows[i]) >= 0);
  const before = Math.max(0, after - 1);
  // Of two that are as near, as in a bin of two, the earlier.
  return rows[offS(rows[after]) + offS(rows[before]) < -TIE_S ? after : before];
}

function pointOf(
  { lines, timesS, elapsedS, flightsS }: Stream,
  { residualsPs, keptRows, keptPs }: Trend,
  [first, end]: Bin,
): NormalPoint {
  const statistics = statisticsOf(keptPs.subarray(first, end));
  const nearest = nearestToMean(elapsedS, keptRows.subarray(first, end));
  return {
    ...statistics,
    line: lines[nearest],
    timeS: timesS[nearest],
    flightS: flightsS[nearest] + (statistics.mean - residualsPs[nearest]) * 1e-12,
    shots: end - first,
  };
}

/** Each bin that holds more than noise. Bins count from 0 h UTC. */
function binsOf({ secondsOfDay, elapsedS }: Stream, trend: Trend, binS: number): Bin[] {
  const { keptRows, isSearched, odds } = trend;
  const binOf = (row: number): number => Math.floor(secondsOfDay[row] / binS);
  const bins: Bin[] = [];
  for (let row = 0, first = 0; row < elapsedS.length;) {
    const isPast = (at: number): boolean =>
      binOf(at) !== binOf(row) || elapsedS[at] - elapsedS[row] > binS;
    const endRow = Math.max(row + 1, firstRowPast(row, elapsedS.length, isPast));
    const end = firstRowPast(first, keptRows.length, (i) => keptRows[i] >= endRow);
    const rejected = marksIn(isSearched.subarray(row, endRow)) - (end - first);
    if (chanceOf(end - first, odds * rejected) < BY_CHANCE) bins.push([first, end]);
    [row, first] = [endRow, end];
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
      .filter(([first, end]) => end - first >= (options.fewestShots ?? 1))
      .map((bin) => pointOf(stream, trend, bin));
    return { stream, trend, binS, points, statistics: statisticsOf(trend.keptPs) };
  });
}
