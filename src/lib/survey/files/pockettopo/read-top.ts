// PocketTopo .top, version 3, little-endian: trips, shots, references, and then two drawings.
import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import { decodeText } from '$lib/text/encoding';
import { describeUtc } from '$lib/text/utc';
import type { Sketch } from '../../model/survey';
import { refuse, Refusal, RULES, type SurveyBuilder } from '../common/survey-builder';
import { ShotSink } from './shots';

const VERSION = 3;
const DEGREES_PER_COUNT = 360 / 65536;
const NO_STATION = -0x80000000;
/** Stands for a declination that PocketTopo works out from the loops each time. */
const AUTOMATIC = -0x8000;
/** .NET counts in 100 ns from the year 1. */
const TICKS = { perS: 10_000_000n, before1970S: 62_135_596_800 };
const FLAG = { flipped: 1, comment: 2 };
const ELEMENT = { end: 0, line: 1, crossSection: 3 };
const COLOURS = ['black', 'black', 'grey', 'brown', 'blue', 'red', 'green', 'orange'];
/** Where the screen was scrolled to, and its scale. */
const MAPPING_BYTES = 12;

export const isTop = (bytes: Uint8Array): boolean =>
  hasBytesAt(bytes, 0, [0x54, 0x6f, 0x70]) && bytes[3] < 9;

class Cursor {
  at = 4;
  readonly #view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#view = viewOf(bytes);
  }

  skip(length: number): number {
    if (length < 0 || this.at + length > this.bytes.length)
      refuse('The file is cut short or damaged here.');
    return (this.at += length) - length;
  }

  byte = (): number => this.bytes[this.skip(1)];
  short = (): number => this.#view.getInt16(this.skip(2), true);
  int = (): number => this.#view.getInt32(this.skip(4), true);
  long = (): bigint => this.#view.getBigInt64(this.skip(8), true);

  /** How many follow, each of `leastBytes` or more. */
  count(leastBytes: number): number {
    const count = this.int();
    return count >= 0 && count * leastBytes <= 1e9 ? count : refuse('A count is impossible here.');
  }

  text(): string {
    let length = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80 && shift < 28; shift += 7)
      length |= ((byte = this.byte()) & 0x7f) << shift;
    return decodeText(this.bytes.subarray(this.skip(length), this.at));
  }

  station(): string {
    const id = this.int();
    if (id === NO_STATION) return '';
    return id < 0 ? String(id - NO_STATION - 1) : `${id >> 16}.${id & 0xffff}`;
  }

  /** In metres to the right and upwards. */
  point(): number[] {
    return [this.int() / 1000, -this.int() / 1000];
  }
}

function readTrips(cursor: Cursor, sink: ShotSink, builder: SurveyBuilder): void {
  for (let i = 0, count = cursor.count(11); i < count; i++) {
    const offset = cursor.at;
    const timeS = Number(cursor.long() / TICKS.perS) - TICKS.before1970S;
    const [notes, declination] = [cursor.text(), cursor.short()];
    if (declination === AUTOMATIC)
      builder.report(
        RULES.declination,
        offset,
        "PocketTopo works this trip's declination out from the loops. It is left unknown.",
      );
    const date = Math.abs(timeS) < 4e9 ? describeUtc(timeS).slice(0, 10) : '';
    sink.addTrip(i, date, declination === AUTOMATIC ? 0 : declination * DEGREES_PER_COUNT, notes);
  }
}

/** Returns the first station. */
function readShots(cursor: Cursor, sink: ShotSink): string {
  let first = '';
  for (let i = 0, count = cursor.count(20); i < count; i++) {
    const offset = cursor.at;
    const [from, to, distanceM] = [cursor.station(), cursor.station(), cursor.int() / 1000];
    const [azimuth, inclination, flags] = [cursor.short() & 0xffff, cursor.short(), cursor.byte()];
    cursor.skip(1);
    const trip = cursor.short();
    const comment = flags & FLAG.comment ? cursor.text() : '';
    const [azimuthDeg, inclinationDeg] = [
      azimuth * DEGREES_PER_COUNT,
      inclination * DEGREES_PER_COUNT,
    ];
    const isFlipped = Boolean(flags & FLAG.flipped);
    sink.add(
      {
        from,
        to,
        distanceM,
        azimuthDeg,
        inclinationDeg,
        trip: trip < 0 ? undefined : trip,
        isFlipped,
        comment,
      },
      offset,
    );
    first ||= from;
  }
  return first;
}

/** Returns the first station. The file does not say which grid they are on. */
function readReferences(cursor: Cursor, builder: SurveyBuilder): string {
  let first = '';
  for (let i = 0, count = cursor.count(25); i < count; i++) {
    const [offset, station] = [cursor.at, cursor.station()];
    const [east, north, up] = [cursor.long(), cursor.long(), cursor.int()].map(
      (mm) => Number(mm) / 1000,
    );
    const comment = cursor.text().trim();
    if (!station) continue;
    builder.fix({ station, system: '', at: [east, north, up] }, offset);
    if (comment) builder.note({ station, comment }, offset);
    first ||= station;
  }
  return first;
}

function readSketch(
  cursor: Cursor,
  view: Sketch['view'],
  origin: string,
  builder: SurveyBuilder,
): void {
  const sketch: Sketch = { view, origin, lines: [], crossSections: [] };
  cursor.skip(MAPPING_BYTES);
  for (let element; (element = cursor.byte()) !== ELEMENT.end;) {
    if (element === ELEMENT.line) {
      const pointsM: number[] = [];
      for (let left = cursor.count(8); left > 0; left--) pointsM.push(...cursor.point());
      sketch.lines.push({ colour: COLOURS[cursor.byte()] ?? COLOURS[0], pointsM });
    } else if (element === ELEMENT.crossSection) {
      const [atM, station, direction] = [cursor.point(), cursor.station(), cursor.int()];
      sketch.crossSections.push({
        station,
        atM,
        ...(direction >= 0 && { azimuthDeg: direction * DEGREES_PER_COUNT }),
      });
    } else refuse(`The drawing has an element of the unknown kind ${element}.`);
  }
  if (sketch.lines.length + sketch.crossSections.length === 0) return;
  builder.frame.sketches.push(sketch);
}

export function readTop(bytes: Uint8Array, builder: SurveyBuilder): void {
  builder.placeAt = (offset) => ({ offset });
  const [cursor, sink] = [new Cursor(bytes), new ShotSink(builder)];
  try {
    if (bytes[3] !== VERSION)
      refuse(`Only version ${VERSION} of PocketTopo's file is read, and this is ${bytes[3]}.`);
    readTrips(cursor, sink, builder);
    const first = readShots(cursor, sink);
    const origin = readReferences(cursor, builder) || first;
    sink.unrollFrom(origin);
    cursor.skip(MAPPING_BYTES);
    for (const view of ['plan', 'extended'] as const) readSketch(cursor, view, origin, builder);
    if (bytes.subarray(cursor.at).some(Boolean)) refuse('More follows the drawings.');
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    builder.report(
      RULES.damaged,
      Math.min(cursor.at, bytes.length - 1),
      `${thrown.why} The rest is left out.`,
    );
  }
}
