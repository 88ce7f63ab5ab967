import { grown } from '$lib/columns/grow';
import { defineRules, type FindingLog, type Place } from '$lib/inspection/finding';
import { grouped } from '$lib/text/numbers';

export const RULES = defineRules('logic-capture', {
  damaged: 'error',
  pastLimit: 'error',
  badLine: 'error',
  noFrames: 'error',
  parity: 'error',
  frameLength: 'error',
  oddWord: 'error',
  unknownWord: 'warning',
  inverted: 'warning',
  unusedChannel: 'warning',
  deadChannel: 'warning',
  widthChange: 'warning',
  legsDiffer: 'warning',
  unsteadyData: 'warning',
  clockGlitch: 'warning',
  framePeriod: 'warning',
  manyChannels: 'note',
  pairedChannel: 'note',
  otherChannel: 'note',
  notRead: 'note',
  lowSampleRate: 'note',
});

export const MOST_CHANNELS = 32;
/** Three or four seconds of a running bus. */
export const MOST_CHANGES = 20_000_000;

/** Every moment at which a channel changes, with the level of all channels as bits. */
export class Signals {
  names: string[] = [];
  count = 0;
  timesS = new Float64Array(1024);
  levels = new Int32Array(1024);
  /** The line of the file, or 0 where it has none. */
  lines = new Uint32Array(1024);
  /** Known only for a sampled capture. */
  sampleRateHz?: number;
  isFull = false;
  readonly #findings: FindingLog;

  constructor(findings: FindingLog) {
    this.#findings = findings;
  }

  /** A second entry for one moment takes the place of the first. */
  add(timeS: number, levels: number, line = 0): void {
    if (this.count > 0 && this.timesS[this.count - 1] === timeS) this.count--;
    if (this.isFull || (this.count > 0 && this.levels[this.count - 1] === levels)) return;
    if (this.count === MOST_CHANGES) return this.#refuse();
    if (this.count === this.levels.length) {
      const length = Math.min(2 * this.count, MOST_CHANGES);
      this.timesS = grown(this.timesS, length);
      this.levels = grown(this.levels, length);
      this.lines = grown(this.lines, length);
    }
    this.timesS[this.count] = timeS;
    this.levels[this.count] = levels;
    this.lines[this.count++] = line;
  }

  placeOf(change: number): Place {
    return this.lines[change] ? { line: this.lines[change] } : { offset: 0 };
  }

  /** Keeps the first channels, if there are too many. */
  limited<T>(channels: T[], place: Place): T[] {
    if (channels.length <= MOST_CHANNELS) return channels;
    const message = `Only ${MOST_CHANNELS} of its ${channels.length} channels are read. If the bus is not among them, export fewer.`;
    this.#findings.add(RULES.manyChannels, place, message);
    return channels.slice(0, MOST_CHANNELS);
  }

  #refuse(): void {
    this.isFull = true;
    const message = `Only the first ${grouped(MOST_CHANGES)} changes are read, which is the limit. Export the rest as a capture of its own.`;
    this.#findings.add(RULES.pastLimit, this.placeOf(this.count - 1), message);
  }
}
