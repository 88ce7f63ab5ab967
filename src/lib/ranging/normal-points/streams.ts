import { known, recordsIn } from '../crd/pass-records';
import { midnightOf, type Pass } from '../crd/passes';
import { FILTER } from '../crd/ranges';
import type { CrdFile } from '../crd/read';
import { fitTrend, secondsBetween, type Trend } from './trend';

/** The shots of one pass in one system configuration. Each colour has its own refraction and trend. */
export interface Stream {
  configuration: string;
  /** Such as "532 nm". */
  label: string;
  /** Rows of the file's ranges. */
  rows: Uint32Array;
  /** Seconds since 1970, good enough to plot. */
  timesS: Float64Array;
  flightsS: Float64Array;
  /** 1 unless the station marked the shot as noise. */
  isCandidate: Uint8Array;
}

export const USUAL_CLIP_SIGMAS = 2.5;
/** Shots that a station has marked as data are clipped already. Only gross outliers go. */
const FILTERED_CLIP_SIGMAS = 5;

export function streamsOf(file: CrdFile, pass: Pass): Stream[] {
  const { secondsOfDay, timeOfFlightS, filter, configuration } = file.ranges;
  const systems = recordsIn(file, pass, 'C0');
  const present = [...new Set(configuration.subarray(pass.firstRange, pass.endRange))];
  const streams = present.map((index): Stream => {
    const id = file.configurations[index] ?? '';
    const nm = known(systems.find((system) => system.configuration === id)?.wavelength_nm);
    const most = pass.endRange - pass.firstRange;
    const [timesS, flightsS] = [new Float64Array(most), new Float64Array(most)];
    const [rows, isCandidate] = [new Uint32Array(most), new Uint8Array(most)];
    let count = 0;
    for (let row = pass.firstRange; row < pass.endRange; row++) {
      const [seconds, flightS] = [secondsOfDay[row], timeOfFlightS[row]];
      if (configuration[row] !== index || !(flightS > 0 && Number.isFinite(flightS + seconds)))
        continue;
      timesS[count] = midnightOf(pass, seconds) + seconds;
      flightsS[count] = flightS;
      isCandidate[count] = Number(filter[row] !== FILTER.noise);
      rows[count++] = row;
    }
    return {
      configuration: id,
      label: nm ? `${Math.round(nm)} nm${present.length > 1 ? ` (${id})` : ''}` : id,
      rows: rows.slice(0, count),
      timesS: timesS.slice(0, count),
      flightsS: flightsS.slice(0, count),
      isCandidate: isCandidate.slice(0, count),
    };
  });
  return streams.filter(({ rows }) => rows.length > 0);
}

/** Without `clipSigmas`, the station's own filtering is trusted where it has done any. */
export function trendOf(file: CrdFile, pass: Pass, stream: Stream, clipSigmas?: number): Trend {
  const { secondsOfDay, filter } = file.ranges;
  const { rows, flightsS, isCandidate } = stream;
  const origin = midnightOf(pass, secondsOfDay[rows[0]]);
  // Seconds since 1970 are too coarse: a satellite moves millimetres in their last bit.
  const elapsedS = new Float64Array(rows).map(
    (row) => secondsBetween(origin, midnightOf(pass, secondsOfDay[row])) + secondsOfDay[row],
  );
  const isFiltered = rows.every((row) => filter[row] !== FILTER.unknown);
  return fitTrend(
    elapsedS,
    flightsS,
    isCandidate,
    clipSigmas ?? (isFiltered ? FILTERED_CLIP_SIGMAS : USUAL_CLIP_SIGMAS),
  );
}
