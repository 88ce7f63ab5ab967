// What the readers of survey files share.
import { defineRules, type FindingLog, type Place, type Rule } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { counted, grouped } from '$lib/text/numbers';
import type { Row } from '../../model/rows';
import { parentOf } from '../../model/sections';
import { meanOfSights } from '../../model/sights';
import { faultOf, LONGEST_SHOT_M, newFrame, newSurvey, newTrip } from '../../model/survey';
import { tripIdOf, withDistinctIds } from '../../model/survey';
import type {
  Fix,
  Reading,
  Section,
  StationNote,
  Survey,
  Trip,
  TripFacts,
  Tube,
} from '../../model/survey';
import type { Polar } from '../../model/vector';
import { faultOfFix } from '../../place/site';
import { Stations } from './stations';

export const RULES = defineRules('survey', {
  badReading: 'error',
  badHeader: 'error',
  badFix: 'error',
  badBlock: 'error',
  damaged: 'error',
  openQuote: 'error',
  noShots: 'error',
  tooLarge: 'error',
  unknownLine: 'error',
  notObeyed: 'error',
  unused: 'warning',
  badDate: 'warning',
  accuracy: 'warning',
  suspicious: 'warning',
  badLoop: 'warning',
  coarse: 'warning',
  declination: 'warning',
  notConnected: 'warning',
  disagreement: 'warning',
  listedTwice: 'warning',
  noHeadings: 'warning',
  calibration: 'note',
  repeated: 'note',
  notShown: 'note',
  title: 'note',
});

export const METRES_PER_FOOT = 0.3048;
export const LONGEST_PATH = 200;
/** With passage sizes and comments, twice as many do not fit in 512 MB of heap. */
const MOST_SHOTS = 250_000;
const MOST_FIXES = 10_000;

export const surveyNameOf = ({ name }: InputFile): string =>
  name.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '');

export const quotedStart = (text: string): string => `"${text.trim().slice(0, 40)}"`;

/** Ends the reading of one line. Its message says what is wrong with it. */
export class Refusal {
  constructor(readonly why: string) {}
}

/** Ends the reading of the whole survey. It has been reported. */
export class TooLarge extends Error {}

export function refuse(why: string): never {
  // It is no Error, because a file may have a million bad lines, and each stack costs time.
  throw new Refusal(why);
}

/** Only the figures that were read. */
function faultOfSight({ distanceM, azimuthDeg, inclinationDeg }: Polar): string | undefined {
  return faultOf({
    distanceM: distanceM || 0,
    azimuthDeg: azimuthDeg || 0,
    inclinationDeg: inclinationDeg || 0,
  });
}

/** A clinometer that counts from the zenith reads up to 180°, and its correction says so. */
const isFromZenith = ({ corrections }: TripFacts): boolean =>
  Math.abs(corrections?.inclinationDeg ?? 0) > 45;

/** Checks readings on their way into trips, and remembers the place of each. */
export class SurveyBuilder {
  readonly trips: Trip[] = [];
  readonly frame = newFrame();
  name?: string;
  count = 0;
  /** Of the files that have been included. */
  includedBytes = 0;
  /** Turns the number that a reader gives for a line into a place. */
  placeAt = (line: number): Place => ({ line, file: this.findings.file });
  /** Goes before a message, where a place cannot say which line it is. */
  labelAt?: (line: number) => string;
  readonly placesOfFacts = new Map<Fix | string[], Place>();
  /** For each reading that follows a `*solve`, where the last one stands. */
  readonly solvesBefore = new Map<Reading, Place>();
  #solve?: Place;
  readonly #lines = new Map<Trip, { lines: number[]; files: (string | undefined)[] }>();
  readonly #stations = new Stations();
  readonly #sections = new Map<string, Section>();
  readonly #fixed = new Set<string>();
  #facts = 0;

  constructor(readonly findings: FindingLog) {}

  report(rule: Rule, line: number, message: string): void {
    this.findings.add(rule, this.placeAt(line), (this.labelAt?.(line) ?? '') + message);
  }

  refuse(line: number, why: string): false {
    this.report(RULES.badReading, line, `The shot is left out. ${why}`);
    return false;
  }

  /** Reports a refusal as that of a shot or, if its text is given, of a command. */
  caught(thrown: unknown, line: number, command?: string): void {
    if (!(thrown instanceof Refusal)) throw thrown;
    if (command === undefined) this.refuse(line, thrown.why);
    else this.report(RULES.notObeyed, line, `${quotedStart(command)} is not obeyed. ${thrown.why}`);
  }

  /** Makes it known, with those around it. */
  section(path: string, title?: string): string {
    if (path.length > LONGEST_PATH)
      refuse(`A survey's whole name may have ${LONGEST_PATH} letters.`);
    const fresh: Section[] = [];
    for (let each = path; each && !this.#sections.has(each); each = parentOf(each)) {
      fresh.unshift({ path: each });
      this.#sections.set(each, fresh[0]);
    }
    this.#countFacts(fresh.length);
    this.frame.sections.push(...fresh);
    const section = title ? this.#sections.get(path) : undefined;
    if (section) section.title = title;
    return path;
  }

  /** Its whole name. Station `1.2` of `a` and station `2` of `a.1` get different ones. */
  station(path: string, local: string): string {
    return this.#stations.named(path, local).name;
  }

  isShot(name: string): boolean {
    return this.#stations.find(name)?.isShot === true;
  }

  newTrip(facts: Partial<TripFacts>): Trip {
    this.#countFacts(1);
    const trip = newTrip(facts);
    this.trips.push(trip);
    return trip;
  }

  /** Whether a whole reading can be used. If not, that is reported. */
  accepts(reading: Reading, line: number): boolean {
    const fault = faultOf(reading);
    if (fault) return this.refuse(line, fault);
    this.#checkRoom(++this.count, 'shots', line);
    return true;
  }

  /**
   * For a reading that names its stations. One that repeats the leg before is averaged with it.
   * @param isLenient for the formats whose programs take a figure beyond its range, with a warning
   */
  add(trip: Trip, reading: Reading, line: number, isLenient = false): boolean {
    const { back, notes = {}, kind, style } = reading;
    const { distanceM, azimuthDeg, inclinationDeg } = meanOfSights({ fore: reading, back });
    if (!(Math.abs(distanceM) <= LONGEST_SHOT_M))
      return this.refuse(line, `The length must be a number from 0 to ${LONGEST_SHOT_M} m.`);
    if (Number.isNaN(azimuthDeg) && style !== 'plumb' && distanceM !== 0)
      return this.refuse(line, 'Only a plumb may have no azimuth.');
    const fault = faultOfSight(reading) ?? (back && faultOfSight(back));
    const isWild = Math.abs(reading.azimuthDeg) > 720 || Math.abs(inclinationDeg) > 180;
    if (fault && (!isLenient || isWild)) return this.refuse(line, fault);
    this.#checkRoom(++this.count, 'shots', line);
    if (fault && !(isFromZenith(trip) && inclinationDeg > 90))
      this.report(RULES.suspicious, line, `${fault} The shot is kept as it stands. Check it.`);

    const before = trip.readings.at(-1);
    const earlier = before?.notes;
    reading.joins =
      kind === 'leg' &&
      before?.kind === 'leg' &&
      earlier?.end === notes.end &&
      earlier?.start === notes.start &&
      earlier?.isBacksight === notes.isBacksight &&
      earlier?.role === notes.role &&
      this.solvesBefore.get(before) === this.#solve;
    if (this.#solve) this.solvesBefore.set(reading, this.#solve);
    this.#markShot(notes.start);
    if (this.#markShot(notes.end) && !reading.joins) notes.isTie = true;
    trip.readings.push(reading);
    let places = this.#lines.get(trip);
    if (!places) this.#lines.set(trip, (places = { lines: [], files: [] }));
    places.lines.push(line);
    places.files.push(this.findings.file);
    return true;
  }

  solve(line: number): void {
    this.#solve = this.placeAt(line);
  }

  fix(fix: Fix, line: number): void {
    const fault = faultOfFix(fix);
    if (fault) return this.report(RULES.badFix, line, `The fix is left out. ${fault}`);
    if (this.frame.fixes.length >= MOST_FIXES)
      return this.report(
        RULES.tooLarge,
        line,
        `Only ${counted(MOST_FIXES, 'fix', 'fixes')} are read.`,
      );
    if (this.#fixed.size === this.#fixed.add(JSON.stringify(fix)).size) return;
    this.frame.fixes.push(fix);
    this.placesOfFacts.set(fix, this.placeAt(line));
  }

  equate(names: string[], line: number): void {
    if (new Set(names).size < 2) return;
    this.#countFacts(names.length, line);
    this.frame.equates.push(names);
    this.placesOfFacts.set(names, this.placeAt(line));
  }

  note(note: StationNote, line: number): void {
    this.#countFacts(1, line);
    this.frame.stationNotes.push(note);
  }

  /** Adds to a tube, or begins one. */
  extend(tube: Tube | undefined, sizes: Tube[number], line: number): Tube | undefined {
    this.#countFacts(1, line);
    if (tube) tube.push(sizes);
    else this.frame.tubes.push((tube = [sizes]));
    return tube;
  }

  placeOf({ trip, first }: Pick<Row, 'trip' | 'first'>): Place {
    const { lines, files } = this.#lines.get(this.trips[trip]) ?? {};
    const place = this.placeAt(lines?.[first] ?? 1);
    const file = files?.[first];
    return file ? { ...place, file } : place;
  }

  survey(name: string): Survey {
    for (const trip of this.trips) trip.id = tripIdOf(trip.readings[0], trip.date);
    return { ...newSurvey(this.name || name, withDistinctIds(this.trips)), ...this.frame };
  }

  /** Whether a shot had the station already. */
  #markShot(name: string | undefined): boolean {
    if (!name) return false;
    const station = this.#stations.find(name) ?? this.#stations.named('', name);
    const wasShot = station.isShot;
    station.isShot = true;
    return wasShot;
  }

  #checkRoom(count: number, what: string, line = 1): void {
    if (count <= MOST_SHOTS) return;
    const message = `The limit is ${grouped(MOST_SHOTS)} ${what}, so nothing is read. Split the survey.`;
    this.report(RULES.tooLarge, line, message);
    throw new TooLarge();
  }

  #countFacts(count: number, line?: number): void {
    this.#checkRoom((this.#facts += count), 'surveys, trips, equates and notes', line);
  }
}
