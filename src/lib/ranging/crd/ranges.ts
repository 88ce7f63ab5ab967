import { grown } from '$lib/columns/grow';

export const FILTER = { unknown: 0, noise: 1, data: 2 } as const;

/**
 * Records 10 and 11 as columns, for plots and fits. A double cannot hold an epoch to the
 * picosecond, so whatever is shown or exported is taken from the record's `line` instead.
 */
export class Ranges {
  count = 0;
  line: Uint32Array;
  secondsOfDay: Float64Array;
  timeOfFlightS: Float64Array;
  filter: Uint8Array;
  /** A position in the file's `configurations`. */
  configuration: Uint8Array;

  constructor(capacity: number) {
    this.line = new Uint32Array(capacity);
    this.secondsOfDay = new Float64Array(capacity);
    this.timeOfFlightS = new Float64Array(capacity);
    this.filter = new Uint8Array(capacity);
    this.configuration = new Uint8Array(capacity);
  }

  /** @param numbers the record's words as numbers */
  add(line: number, numbers: Float64Array, filter: number, configuration: number): void {
    const row = this.count++;
    if (row === this.line.length) this.#grow();
    this.line[row] = line;
    this.secondsOfDay[row] = numbers[1];
    this.timeOfFlightS[row] = numbers[2];
    this.filter[row] = filter;
    this.configuration[row] = configuration;
  }

  #grow(): void {
    this.line = grown(this.line);
    this.secondsOfDay = grown(this.secondsOfDay);
    this.timeOfFlightS = grown(this.timeOfFlightS);
    this.filter = grown(this.filter);
    this.configuration = grown(this.configuration);
  }
}
