// Compass .dat. Whatever its FORMAT says the surveyors used, the file holds feet and degrees, in
// the order length, bearing, inclination, left, up, down, right.
import { parseTyped } from '$lib/text/numbers';
import { dateText, newTrip, type Notes, type Reading, type Trip } from '../../model/survey';
import type { Polar } from '../../model/vector';
import { METRES_PER_FOOT, RULES, type SurveyBuilder } from '../common/survey-builder';

/** Compass has no way to say either, so Fieldbeam says them in comments. */
export const UNKNOWN_DECLINATION = 'Declination unknown.';
export const SPLAY_COMMENT = 'Splay.';
export const NO_DATE = '1 1 1901';

const MISSING_ANGLE = -900;
/** Karst's way to leave an angle out, which Compass accepts. */
const KARST_MISSING_ANGLE = 999;
const SETTINGS =
  /^DECLINATION:\s*\S*|FORMAT:\s*[A-Z]{11,15}\b|CORRECTIONS2?:(\s*[-+]?[\d.,]+){0,3}|DISCOVERY:(\s*\d+){0,3}/gi;
const BACKSIGHT_LETTER: Record<number, number> = { 12: 11, 13: 11, 15: 13 };

interface Section {
  trip: Trip;
  hasBacksights: boolean;
  backCorrections: number[];
}

export const isCompass = (head: string): boolean =>
  /^[ \t]*SURVEY\s+NAME:/im.test(head) && /^[ \t]*(DECLINATION|SURVEY\s+DATE):/im.test(head);

const numbersIn = (text = ''): number[] =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => parseTyped(word) ?? NaN);

function readDate(trip: Trip, text: string, line: number, builder: SurveyBuilder): void {
  const [, date = '', comment = ''] = /DATE:(.*?)(?:COMMENT:(.*))?$/is.exec(text) ?? [];
  trip.notes = comment.trim();
  const [month, day, year] = numbersIn(date);
  if (!date.trim() || (month === 1 && day === 1 && year % 1900 === 1)) return;
  trip.date = dateText(year < 100 ? 1900 + year : year, month, day);
  if (!trip.date)
    builder.findings.add(
      RULES.badDate,
      { line },
      'The date is not month, day and year. It is left unknown.',
    );
}

function readSettings(section: Section, text: string, line: number, builder: SurveyBuilder): void {
  const { trip } = section;
  const [declinationDeg] = numbersIn(/DECLINATION:\s*(\S*)/i.exec(text)?.[1]);
  if (!(Math.abs(declinationDeg) <= 360)) {
    builder.findings.add(
      RULES.badHeader,
      { line },
      'The declination is no angle. It is left unknown.',
    );
  } else if (declinationDeg === 0 && trip.notes.endsWith(UNKNOWN_DECLINATION)) {
    trip.notes = trip.notes.slice(0, -UNKNOWN_DECLINATION.length).trim();
  } else trip.declinationDeg = declinationDeg;

  const rest = text.replace(SETTINGS, '').trim();
  if (rest)
    builder.findings.add(RULES.badHeader, { line }, `"${rest.slice(0, 40)}" is not understood.`);

  const letters = /FORMAT:\s*(\S+)/i.exec(text)?.[1] ?? '';
  section.hasBacksights = letters[BACKSIGHT_LETTER[letters.length]] === 'B';
  const correctionsAfter = (label: RegExp): number[] =>
    numbersIn(label.exec(text)?.[1]).map((value) => (Math.abs(value) <= 360 ? value : 0));
  const [azimuthDeg = 0, inclinationDeg = 0, feet = 0] = correctionsAfter(/CORRECTIONS:(.*)/i);
  if (azimuthDeg || inclinationDeg || feet) {
    trip.corrections = { azimuthDeg, inclinationDeg, distanceM: feet * METRES_PER_FOOT };
  }
  // As Survex has it, the first corrections serve the backsights too if there are no others.
  section.backCorrections = /CORRECTIONS2:/i.test(text)
    ? correctionsAfter(/CORRECTIONS2:(.*)/i)
    : [azimuthDeg, inclinationDeg];
}

function readShot(
  { trip, hasBacksights, backCorrections }: Section,
  text: string,
  line: number,
  builder: SurveyBuilder,
): void {
  const words = text.split(/\s+/);
  const count = hasBacksights ? 9 : 7;
  const numbers = words.slice(2, 2 + count).map((word) => parseTyped(word) ?? NaN);
  if (numbers.length < count || numbers.some(Number.isNaN)) {
    return builder.refuse(line, `It must be two stations and ${count} numbers.`);
  }
  const [, flags = '', remark] =
    /^(?:#\|([^#]*)#)?\s*(.*)$/s.exec(words.slice(2 + count).join(' ')) ?? [];
  const unknown = /[^LPXCS\s]/i.exec(flags)?.[0];
  if (unknown) builder.findings.add(RULES.unused, { line }, `The flag ${unknown} is not known.`);
  const has = (flag: string): boolean => flags.toUpperCase().includes(flag);
  const isSplay = has('S') || (has('L') && remark.startsWith(SPLAY_COMMENT));
  const comment = isSplay ? remark.replace(SPLAY_COMMENT, '').trim() : remark;

  const [feet, azimuthDeg, inclinationDeg] = numbers;
  const [backAzimuth = MISSING_ANGLE, backInclination = MISSING_ANGLE] = numbers.slice(7);
  const given = (angle: number): number =>
    angle <= MISSING_ANGLE || angle === KARST_MISSING_ANGLE ? NaN : angle;
  const either = (first: number, second: number): number => (Number.isNaN(first) ? second : first);
  // The trip's corrections are added to every reading, so a backsight holds the difference.
  const backShift = (i: number, fore = 0): number => (backCorrections[i] ?? 0) - fore;
  const backAz = (given(backAzimuth) + backShift(0, trip.corrections?.azimuthDeg) + 720) % 360;
  const backInc = given(backInclination) + backShift(1, trip.corrections?.inclinationDeg);
  // Turning an inclination round turns the sign of the correction that it will get.
  const turned = (angle: number): number => -angle - 2 * (trip.corrections?.inclinationDeg ?? 0);
  const fore: Polar = {
    distanceM: feet * METRES_PER_FOOT,
    azimuthDeg: either(given(azimuthDeg), (backAz + 180) % 360),
    inclinationDeg: either(given(inclinationDeg), turned(backInc)),
  };
  if (Math.abs(fore.inclinationDeg) === 90 || feet === 0) fore.azimuthDeg ||= 0;
  if (feet === 0) fore.inclinationDeg ||= 0;

  const [left, up, down, right] = numbers
    .slice(3, 7)
    .map((size) => (size < 0 || size >= 999 ? null : size * METRES_PER_FOOT));
  const notes: Notes = {
    start: words[0],
    ...(!isSplay && { end: words[1] }),
    ...(comment && { comment }),
  };
  if ([left, up, down, right].some((size) => size !== null))
    notes.passageM = [left, up, down, right];
  if (!isSplay && has('L')) notes.role = has('P') ? 'surface' : 'duplicate';
  else if (has('P')) notes.isUnplotted = true;
  const state = has('X') ? { isExcluded: true } : {};
  const reading: Reading = { ...fore, kind: isSplay ? 'splay' : 'leg', notes, ...state };
  builder.add(trip, reading, line);

  const hasBoth = given(azimuthDeg) + backAz >= 0 || !Number.isNaN(given(inclinationDeg) + backInc);
  if (!hasBoth || isSplay || !builder.places.has(reading)) return;
  const back = {
    distanceM: fore.distanceM,
    azimuthDeg: either(backAz, (fore.azimuthDeg + 180) % 360),
    inclinationDeg: either(backInc, turned(fore.inclinationDeg)),
  };
  builder.add(trip, { ...back, kind: 'leg', notes: { isBacksight: true }, ...state }, line);
}

export function readCompass(text: string, builder: SurveyBuilder): void {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replaceAll('\x1a', ''));
  const NAME = /^SURVEY\s+NAME:/i;
  let section: Section | undefined;
  let part: 'title' | 'header' | 'team' | 'shots' = 'title';
  let title: { text: string; line: number } | undefined;
  /** Each survey has one line for the cave's name. Any other line out there is reported. */
  const dropTitle = (): void => {
    if (title) {
      const message = `"${title.text.slice(0, 40)}" belongs to no survey, so it was skipped.`;
      builder.findings.add(RULES.unknownLine, { line: title.line }, message);
    }
    title = undefined;
  };
  lines.forEach((whole, index) => {
    const [content, line] = [whole.trim(), index + 1];
    if (/^\s*\f/.test(whole)) part = 'title';
    if (NAME.test(content)) {
      const trip = newTrip({ name: content.replace(NAME, '').trim() });
      builder.trips.push(trip);
      builder.name ||= title?.text;
      title = undefined;
      [section, part] = [{ trip, hasBacksights: false, backCorrections: [] }, 'header'];
    } else if (!content) return;
    else if (
      !section ||
      part === 'title' ||
      // Where the form feed is lost, a title stands right after the shots. It has no seven numbers.
      (NAME.test(lines[index + 1]?.trim() ?? '') && !/(\s+-?[\d.]+){7}/.test(content.slice(0, 400)))
    ) {
      dropTitle();
      title = { text: content, line };
    } else if (/^SURVEY\s+DATE:/i.test(content)) readDate(section.trip, content, line, builder);
    else if (/^SURVEY\s+TEAM:/i.test(content)) part = 'team';
    else if (/^DECLINATION:/i.test(content)) {
      readSettings(section, content, line, builder);
      part = 'shots';
    } else if (/^FROM\s+TO\s+LEN/i.test(content)) {
      section.hasBacksights ||= /AZM2/i.test(content);
      part = 'shots';
    } else if (part === 'team') {
      section.trip.team = content
        .split(/[,;]/)
        .flatMap((name) => name.trim() || [])
        .join(', ');
      part = 'header';
    } else readShot(section, content, line, builder);
  });
  dropTitle();
}
