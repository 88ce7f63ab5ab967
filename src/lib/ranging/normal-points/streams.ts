import { grown } from '$lib/columns/grow';
import { known, recordsIn } from '../crd/pass-records';
import type { CrdFile } from '../crd/read';
import { midnightOf, type Pass } from '../pass/passes';
import { codeOf } from '../records/records';
import { Scanner, WordTable } from '../records/scanner';
import { fitTrend, secondsBetween, type Trend } from './trend';

/**
 * The shots of one pass in one system configuration: each colour has its own refraction and trend.
 * A double cannot hold an epoch to the picosecond, so what is written is taken from its line.
 */
export interface Stream {
  configuration: string;
  /** Such as "532 nm". */
  label: string;
  lines: Uint32Array;
  secondsOfDay: Float64Array;
  /** Seconds since 1970, good enough to plot. */
  timesS: Float64Array;
  flightsS: Float64Array;
  /** 1 unless the station marked the shot as noise. */
  isCandidate: Uint8Array;
  /** The station has marked every shot, as data or as noise. */
  isFiltered: boolean;
}

export const USUAL_CLIP_SIGMAS = 2.5;
/** Shots that a station has marked as data are clipped already. Only gross outliers go. */
const FILTERED_CLIP_SIGMAS = 5;

const [RANGE, NORMAL_POINT] = ['10', '11'].map(codeOf);
const WORD = { secondsOfDay: 1, flight: 2, configuration: 3, filter: 5 };
const FILTER = { noise: 1, data: 2 };

class Shots {
  count = 0;
  lines = new Uint32Array();
  secondsOfDay = new Float64Array();
  flightsS = new Float64Array();
  filter = new Uint8Array();

  add(line: number, secondsOfDay: number, flightS: number, filter: number): void {
    const row = this.count++;
    if (row === this.lines.length) {
      [this.lines, this.filter] = [grown(this.lines), grown(this.filter)];
      [this.secondsOfDay, this.flightsS] = [grown(this.secondsOfDay), grown(this.flightsS)];
    }
    this.lines[row] = line;
    this.secondsOfDay[row] = secondsOfDay;
    this.flightsS[row] = flightS;
    this.filter[row] = filter;
  }
}

/** Reads the ranges of one pass. A file keeps none, so that a month of them needs no more memory. */
export function streamsOf(file: CrdFile, pass: Pass): Stream[] {
  const scanner = new Scanner(file.lines.text);
  const configurations = new WordTable();
  const found: Shots[] = [];
  for (let line = pass.sessionLine; line <= pass.lastLine; line++) {
    const code = file.codes[line - 1];
    if (code !== RANGE && code !== NORMAL_POINT) continue;
    scanner.position = file.lines.starts[line - 1];
    scanner.scanLine();
    if (scanner.words <= WORD.filter) continue;
    const secondsOfDay = scanner.numberAt(WORD.secondsOfDay);
    const flightS = scanner.numberAt(WORD.flight);
    if (!(flightS > 0 && Number.isFinite(flightS + secondsOfDay))) continue;
    const shots = (found[configurations.indexOf(scanner, WORD.configuration)] ??= new Shots());
    shots.add(
      line,
      secondsOfDay,
      flightS,
      code === RANGE ? scanner.numbers[WORD.filter] : FILTER.data,
    );
  }

  const systems = recordsIn(file, pass, 'C0');
  return found.map((shots, index): Stream => {
    const id = configurations.words[index];
    const nm = known(systems.find((system) => system.configuration === id)?.wavelength_nm);
    const secondsOfDay = shots.secondsOfDay.subarray(0, shots.count);
    const filter = shots.filter.subarray(0, shots.count);
    return {
      configuration: id,
      label: nm ? `${Math.round(nm)} nm${found.length > 1 ? ` (${id})` : ''}` : id,
      lines: shots.lines.subarray(0, shots.count),
      secondsOfDay,
      timesS: secondsOfDay.map((seconds) => midnightOf(pass, seconds) + seconds),
      flightsS: shots.flightsS.subarray(0, shots.count),
      isCandidate: filter.map((flag) => Number(flag !== FILTER.noise)),
      isFiltered: !filter.includes(0),
    };
  });
}

/** Without `clipSigmas`, the station's own filtering is trusted where it has done any. */
export function trendOf(pass: Pass, stream: Stream, clipSigmas?: number): Trend {
  const { secondsOfDay, flightsS, isCandidate, isFiltered } = stream;
  const origin = midnightOf(pass, secondsOfDay[0]);
  // Seconds since 1970 are too coarse: a satellite moves millimetres in their last bit.
  const elapsedS = secondsOfDay.map(
    (seconds) => secondsBetween(origin, midnightOf(pass, seconds)) + seconds,
  );
  return fitTrend(
    elapsedS,
    flightsS,
    isCandidate,
    clipSigmas ?? (isFiltered ? FILTERED_CLIP_SIGMAS : USUAL_CLIP_SIGMAS),
  );
}
