// The ILRS normal point algorithm, from the residuals about a trend.
//
//     residual  · ˙ . · ˙│. · ˙ · .│˙ . ·      Each bin gives one point. It has the epoch of the
//     trend    ────●─────│────●────│──●───     shot ● nearest the bin's mean epoch, and the range
//                bin 1      bin 2    bin 3     trend(●) + the mean residual of the bin.
import { LIGHT_M_PER_S } from '$lib/maths/constants';
import { momentsOf, type Moments } from '$lib/maths/fit';
import type { CrdFile } from '../crd/read';
import { midnightOf, type Pass } from '../pass/passes';
import { streamsOf, trendOf, type Stream } from './streams';
import type { Trend } from './trend';

export interface FormingOptions {
  clipSigmas?: number;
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
const LUNAR_BIN_S = 900;

/** For a target that is not listed, the shortest range stands in for the height. */
function usualBinS(pass: Pass, { flightsS }: Stream): number {
  if (pass.isLunar) return LUNAR_BIN_S;
  const heightKm = (flightsS.reduce((a, b) => Math.min(a, b)) * LIGHT_M_PER_S) / 2000;
  return pass.binS ?? BINS_S.find(([belowKm]) => heightKm < belowKm)?.[1] ?? 300;
}

/** The peak is the mean, taken again and again within one RMS of itself. */
function statisticsOf(residualsPs: Float64Array): Statistics {
  const moments = momentsOf(residualsPs);
  let peak = moments.mean;
  for (let round = 0; round < 20; round++) {
    const near = residualsPs.filter((residual) => Math.abs(residual - peak) <= moments.rms);
    const next = near.length > 0 ? near.reduce((a, b) => a + b) / near.length : peak;
    if (next === peak) break;
    peak = next;
  }
  return { ...moments, peakLessMean: peak - moments.mean };
}

function pointOf(
  { lines, timesS, flightsS }: Stream,
  { residualsPs }: Trend,
  shots: number[],
): NormalPoint {
  const statistics = statisticsOf(Float64Array.from(shots, (i) => residualsPs[i]));
  const sinceS = (i: number): number => timesS[i] - timesS[shots[0]];
  const meanS = shots.reduce((sum, i) => sum + sinceS(i), 0) / shots.length;
  const nearest = shots.reduce((best, i) =>
    Math.abs(sinceS(i) - meanS) < Math.abs(sinceS(best) - meanS) ? i : best,
  );
  return {
    ...statistics,
    line: lines[nearest],
    timeS: timesS[nearest],
    flightS: flightsS[nearest] + (statistics.mean - residualsPs[nearest]) * 1e-12,
    shots: shots.length,
  };
}

export function formNormalPoints(
  file: CrdFile,
  pass: Pass,
  options: FormingOptions = {},
): Formed[] {
  return streamsOf(file, pass).map((stream) => {
    const trend = trendOf(pass, stream, options.clipSigmas);
    const binS = options.binS ?? usualBinS(pass, stream);
    const bins = new Map<number, number[]>();
    stream.secondsOfDay.forEach((secondsOfDay, i) => {
      if (!trend.isKept[i]) return;
      // Bins count from 0 h UTC.
      const binStartS = midnightOf(pass, secondsOfDay) + Math.floor(secondsOfDay / binS) * binS;
      const shots = bins.get(binStartS);
      if (shots) shots.push(i);
      else bins.set(binStartS, [i]);
    });
    const points = [...bins.values()]
      .filter(({ length }) => length >= (options.fewestShots ?? 1))
      .map((shots) => pointOf(stream, trend, shots));
    const statistics = statisticsOf(trend.residualsPs.filter((_, i) => trend.isKept[i]));
    return { stream, trend, binS, points, statistics };
  });
}
