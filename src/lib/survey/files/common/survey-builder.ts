// What the readers of survey files share.
import { defineRules, type FindingLog, type Place } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { counted } from '$lib/text/numbers';
import { faultOf, MOST_READINGS, type Reading, type Trip } from '../../model/survey';

export const RULES = defineRules('survey', {
  badReading: 'error',
  badHeader: 'error',
  openQuote: 'error',
  noShots: 'error',
  tooLarge: 'error',
  unknownLine: 'error',
  notObeyed: 'error',
  unused: 'warning',
  badDate: 'warning',
  accuracy: 'warning',
  badLoop: 'warning',
  notConnected: 'warning',
  disagreement: 'warning',
  listedTwice: 'warning',
  noHeadings: 'warning',
  calibration: 'note',
  title: 'note',
});

export const METRES_PER_FOOT = 0.3048;

export const surveyNameOf = ({ name }: InputFile): string =>
  name.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '');

/** Checks readings on their way into trips, and remembers the place of each. */
export class SurveyBuilder {
  readonly trips: Trip[] = [];
  readonly places = new Map<Reading, Place>();
  name?: string;
  readonly #stations = new Set<string | undefined>();

  constructor(readonly findings: FindingLog) {}

  refuse(line: number, why: string): void {
    this.findings.add(RULES.badReading, { line }, `The shot is left out. ${why}`);
  }

  /** Whether the reading can be used. If not, that is reported. */
  accepts(reading: Reading, line: number): boolean {
    const fault = faultOf(reading);
    if (fault) this.refuse(line, fault);
    else if (this.places.size < MOST_READINGS)
      return Boolean(this.places.set(reading, { line, file: this.findings.file }));
    else
      this.findings.add(
        RULES.tooLarge,
        { line },
        `Only ${counted(MOST_READINGS, 'shot')} are read. Split the file.`,
      );
    return false;
  }

  /** For a reading that names its stations. One that repeats the leg before is averaged with it. */
  add(trip: Trip, reading: Reading, line: number): void {
    if (!this.accepts(reading, line)) return;
    const { notes = {}, kind } = reading;
    const before = trip.readings.at(-1);
    reading.joins =
      kind === 'leg' &&
      before?.kind === 'leg' &&
      (['start', 'end', 'isBacksight', 'role'] as const).every(
        (key) => before.notes?.[key] === notes[key],
      );
    this.#stations.add(notes.start);
    if (notes.end && this.#stations.has(notes.end) && !reading.joins) notes.isTie = true;
    this.#stations.add(notes.end);
    trip.readings.push(reading);
  }
}
