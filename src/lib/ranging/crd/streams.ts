import { grown } from '$lib/columns/grow';
import { midnightOf, type Pass } from '../pass/passes';
import { secondsBetween } from '../pass/time';
import { codeOf } from '../records/records';
import { RangeTails } from '../records/range-tails';
import { Scanner, WordTable } from '../records/scanner';
import { known, recordsIn } from './pass-records';
import type { CrdFile } from './read';

/**
 * The shots of one pass in one system configuration, in order of time: each colour has its own
 * refraction and trend. A double cannot hold an epoch to the picosecond, so what is written is taken
 * from its line.
 */
export interface Stream {
  configuration: string;
  /** Such as "532 nm". */
  label: string;
  wavelengthNm: number;
  lines: Uint32Array;
  secondsOfDay: Float64Array;
  /** Seconds since 1970, good enough to plot. */
  timesS: Float64Array;
  /** Since the midnight before the first shot. A satellite moves millimetres in the last bit of `timesS`. */
  elapsedS: Float64Array;
  flightsS: Float64Array;
  epochEvents: Uint8Array;
  /** 1 unless the station marked the shot as noise. */
  isCandidate: Uint8Array;
  /** The station has marked every shot, as data or as noise. */
  isFiltered: boolean;
}

const [RANGE, NORMAL_POINT] = ['10', '11'].map(codeOf);
const WORD = { secondsOfDay: 1, flight: 2, configuration: 3, event: 4, filter: 5 };
const FILTER = { noise: 1, data: 2 };
const UNKNOWN_EVENT = 255;
/** Room for all of a pass is made for this many colours, and the others grow as they need. */
const USUAL_STREAMS = 2;

class Shots {
  count = 0;
  lines: Uint32Array<ArrayBuffer>;
  secondsOfDay: Float64Array<ArrayBuffer>;
  flightsS: Float64Array<ArrayBuffer>;
  events: Uint8Array<ArrayBuffer>;
  filter: Uint8Array<ArrayBuffer>;

  constructor(room: number) {
    this.lines = new Uint32Array(room);
    [this.secondsOfDay, this.flightsS] = [new Float64Array(room), new Float64Array(room)];
    [this.events, this.filter] = [new Uint8Array(room), new Uint8Array(room)];
  }

  add(line: number, secondsOfDay: number, flightS: number, event: number, filter: number): void {
    const row = this.count++;
    if (row === this.lines.length) {
      [this.lines, this.filter] = [grown(this.lines), grown(this.filter)];
      [this.secondsOfDay, this.flightsS] = [grown(this.secondsOfDay), grown(this.flightsS)];
      this.events = grown(this.events);
    }
    this.lines[row] = line;
    this.secondsOfDay[row] = secondsOfDay;
    this.flightsS[row] = flightS;
    this.events[row] = event >= 0 ? event : UNKNOWN_EVENT;
    this.filter[row] = filter;
  }
}

function columnsOf(
  pass: Pass,
  shots: Shots,
): Omit<Stream, 'configuration' | 'label' | 'wavelengthNm'> {
  const { count, secondsOfDay, filter } = shots;
  const [timesS, elapsedS] = [new Float64Array(count), new Float64Array(count)];
  const isCandidate = new Uint8Array(count);
  const origin = midnightOf(pass, secondsOfDay[0]);
  let [isFiltered, isInOrder] = [true, true];
  for (let i = 0; i < count; i++) {
    const midnight = midnightOf(pass, secondsOfDay[i]);
    timesS[i] = midnight + secondsOfDay[i];
    elapsedS[i] = secondsBetween(origin, midnight) + secondsOfDay[i];
    isCandidate[i] = Number(filter[i] !== FILTER.noise);
    isFiltered &&= filter[i] !== 0;
    if (i > 0 && elapsedS[i] < elapsedS[i - 1]) isInOrder = false;
  }
  const order = isInOrder ? [] : [...elapsedS.keys()].sort((a, b) => elapsedS[a] - elapsedS[b]);
  function sorted<T extends Uint8Array | Uint32Array | Float64Array>(column: T): T {
    const own = column.subarray(0, count);
    return (isInOrder ? own : own.map((_, i) => own[order[i]])) as T;
  }
  return {
    lines: sorted(shots.lines),
    secondsOfDay: sorted(secondsOfDay),
    timesS: sorted(timesS),
    elapsedS: sorted(elapsedS),
    flightsS: sorted(shots.flightsS),
    epochEvents: sorted(shots.events),
    isCandidate: sorted(isCandidate),
    isFiltered,
  };
}

/** Reads the ranges of one pass. A file keeps none, so that a month of them needs no more memory. */
export function streamsOf(file: CrdFile, pass: Pass): Stream[] {
  const scanner = new Scanner(file.lines.text);
  const { numbers } = scanner;
  const configurations = new WordTable();
  const found: Shots[] = [];
  const tails = new RangeTails<{ shots: Shots; event: number; filter: number }>(file.lines.text);
  for (let line = pass.sessionLine; line <= pass.lastLine; line++) {
    const code = file.codes[line - 1];
    if (code !== RANGE && code !== NORMAL_POINT) continue;
    scanner.position = file.lines.starts[line - 1];
    const tail = tails.match(scanner.position);
    if (tail && tails.flightS > 0) {
      tail.shots.add(line, tails.secondsOfDay, tails.flightS, tail.event, tail.filter);
      continue;
    }
    scanner.scanLine();
    if (scanner.words <= WORD.filter) continue;
    const secondsOfDay = scanner.numberAt(WORD.secondsOfDay);
    const flightS = scanner.numberAt(WORD.flight);
    if (!(flightS > 0 && Number.isFinite(flightS + secondsOfDay))) continue;
    const index = configurations.indexOf(scanner, WORD.configuration);
    found[index] ??= new Shots(index < USUAL_STREAMS ? pass.endRange - pass.firstRange : 0);
    const filter = code === RANGE ? numbers[WORD.filter] : FILTER.data;
    found[index].add(line, secondsOfDay, flightS, numbers[WORD.event], filter);
    tails.learn({ shots: found[index], event: numbers[WORD.event], filter });
  }

  const systems = recordsIn(file, pass, 'C0');
  return found.map((shots, index): Stream => {
    const id = configurations.words[index];
    const nm = known(systems.find((system) => system.configuration === id)?.wavelength_nm);
    const label = nm ? `${Math.round(nm)} nm${found.length > 1 ? ` (${id})` : ''}` : id;
    return { configuration: id, label, wavelengthNm: nm, ...columnsOf(pass, shots) };
  });
}
