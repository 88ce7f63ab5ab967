// Compass .dat. Whatever its FORMAT says the surveyors used, the file holds feet and degrees, in
// the order length, bearing, inclination, left, up, down, right.
import type { InputFile } from '$lib/inspection/input-file';
import { parseTyped } from '$lib/text/numbers';
import { isRead, NO_CORRECTIONS, samePolars } from '../../model/sights';
import { dateText, type Notes, type Reading, type Trip } from '../../model/survey';
import { membersOf, memberText } from '../../model/team';
import { isTooLong, linesOf, passageOf } from '../common/reading';
import { METRES_PER_FOOT, RULES, type SurveyBuilder } from '../common/survey-builder';

/** A .dat file has no way to say these, so Fieldbeam says them in comments. */
export const UNKNOWN_DECLINATION = 'Declination unknown.';
export const SPLAY_COMMENT = 'Splay.';
export const NAMED_SPLAY_COMMENT = 'Named splay.';
export const FIX_COMMENT = 'Fixed at';
export const NO_DATE = '1 1 1901';

const MISSING_ANGLE = -900;
/** Karst's way to leave an angle out, which Compass accepts. */
const KARST_MISSING_ANGLE = 999;
const SETTINGS =
  /^DECLINATION:\s*\S*|FORMAT:\s*[A-Z]{11,15}\b|CORRECTIONS2?:(\s*[-+]?[\d.,]+){0,3}|DISCOVERY:(\s*\d+){0,3}|PREFIX:\s*$/gi;
/** East, north and height, their standard deviations, and the system if there is one. */
const FIX = new RegExp(`^${FIX_COMMENT}((?: -?[\\d.]+){6})(?: in (.+))?$`);
/** Compass holds a shot with the flag C as it is, and Survex does so to a millimetre. */
const HELD_M2 = [1e-6, 1e-6, 1e-6];
const BACKSIGHT_LETTER: Record<number, number> = { 12: 11, 13: 11, 15: 13 };

/** What a project, or the file's own ending, says of how it is read. */
export interface Surroundings {
  path?: string;
  stationOf?(name: string): string;
  /** A .clp has the corrections in its shots already, and still lists them. */
  isClosed?: boolean;
  idleFlags?: string;
  /** In place of what each survey says. */
  isSizeAtEnd?: boolean;
  /** The project lists the fixes, so those in comments would count twice. */
  hasFixes?: boolean;
}

export const isClosedFile = ({ name }: InputFile): boolean => /\.clp$/i.test(name);

interface Section extends Surroundings {
  trip: Trip;
  hasBacksights: boolean;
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
  section.hasBacksights = /[BC]/.test(letters[BACKSIGHT_LETTER[letters.length]] ?? '');
  section.isSizeAtEnd ??= letters.length > 12 && letters.endsWith('T');
  if (section.isClosed) return;
  const correctionsAfter = (label: RegExp): number[] =>
    numbersIn(label.exec(text)?.[1]).map((value) => (Math.abs(value) <= 360 ? value : 0));
  const [azimuthDeg = 0, inclinationDeg = 0, feet = 0] = correctionsAfter(/CORRECTIONS:(.*)/i);
  const corrections = { azimuthDeg, inclinationDeg, distanceM: feet * METRES_PER_FOOT };
  if (!samePolars(corrections, NO_CORRECTIONS)) trip.corrections = corrections;
  // As Survex has it, the first corrections serve the backsights too if there are no others.
  if (!/CORRECTIONS2:/i.test(text)) return;
  const [backAzimuth = 0, backInclination = 0] = correctionsAfter(/CORRECTIONS2:(.*)/i);
  const back = { ...corrections, azimuthDeg: backAzimuth, inclinationDeg: backInclination };
  if (!samePolars(back, corrections)) trip.backCorrections = back;
}

function readShot(
  { trip, hasBacksights, isSizeAtEnd, idleFlags, hasFixes, stationOf = (name) => name }: Section,
  text: string,
  line: number,
  builder: SurveyBuilder,
): void {
  const words = text.split(/\s+/);
  const count = hasBacksights ? 9 : 7;
  const numbers = words.slice(2, 2 + count).map((word) => parseTyped(word) ?? NaN);
  if (numbers.length < count || numbers.some(Number.isNaN)) {
    return void builder.refuse(line, `It must be two stations and ${count} numbers.`);
  }
  const [, flags = '', remark] =
    /^(?:#\|([^#]*)#)?\s*(.*)$/s.exec(words.slice(2 + count).join(' ')) ?? [];
  const unknown = /[^LPXCS\s]/i.exec(flags)?.[0];
  if (unknown) builder.findings.add(RULES.unused, { line }, `The flag ${unknown} is not known.`);
  const has = (flag: string): boolean =>
    flags.toUpperCase().includes(flag) && !idleFlags?.includes(flag);
  const isSplay = has('S') || (has('L') && remark.startsWith(SPLAY_COMMENT));
  const isNamedSplay = has('L') && remark.startsWith(NAMED_SPLAY_COMMENT);
  const comment = remark.replace(isSplay ? SPLAY_COMMENT : NAMED_SPLAY_COMMENT, '').trim();

  const start = stationOf(words[0]);
  const fix = words[0] === words[1] && FIX.exec(remark);
  if (fix && hasFixes) return;
  if (fix) {
    const [x, y, z, ...errors] = numbersIn(fix[1]);
    const deviationsM = errors.some(Boolean)
      ? ([errors[0], errors[1], errors[2]] as const)
      : undefined;
    return builder.fix({ station: start, system: fix[2] ?? '', at: [x, y, z], deviationsM }, line);
  }

  const angle = (i: number): number =>
    numbers[i] > MISSING_ANGLE && numbers[i] !== KARST_MISSING_ANGLE ? numbers[i] : NaN;
  const fore = {
    distanceM: numbers[0] * METRES_PER_FOOT,
    azimuthDeg: angle(1),
    inclinationDeg: angle(2),
  };
  const back = { distanceM: NaN, azimuthDeg: angle(7), inclinationDeg: angle(8) };
  const slopes = [angle(2), angle(8)].filter((each) => !Number.isNaN(each));
  const isPlumb = slopes.length > 0 && slopes.every((each) => Math.abs(each) === 90);
  // A shot of no length joins two names, whatever the tape's correction.
  const style =
    fore.distanceM === 0 && trip.corrections ? 'reduced' : isPlumb ? 'plumb' : undefined;

  const [left, up, down, right] = numbers
    .slice(3, 7)
    .map((size) => (size < 999 ? size * METRES_PER_FOOT : NaN));
  const passageM = passageOf(left, right, up, down);
  const notes: Notes = {
    start,
    ...(!isSplay && { end: stationOf(words[1]) }),
    ...(comment && { comment }),
  };
  if (passageM) notes[isSizeAtEnd && !isSplay ? 'endPassageM' : 'passageM'] = passageM;
  if (!isSplay && has('L'))
    notes.role = isNamedSplay ? 'splay' : has('P') ? 'surface' : 'duplicate';
  else if (has('P')) notes.isUnplotted = true;
  if (has('C')) notes.covariance = HELD_M2;
  const reading: Reading = {
    ...fore,
    ...(isRead(back) && { back }),
    ...(style && { style }),
    kind: isSplay ? 'splay' : 'leg',
    notes,
    ...(has('X') && { isExcluded: true }),
  };
  builder.add(trip, reading, line);
}

export function readCompass(text: string, builder: SurveyBuilder, around: Surroundings): void {
  const { path } = around;
  const lines = linesOf(text);
  const [firstTrip, firstFix] = [builder.trips.length, builder.frame.fixes.length];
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
    if (isTooLong(whole, line, builder)) return;
    if (/^\s*\f/.test(whole)) part = 'title';
    if (NAME.test(content)) {
      const trip = builder.newTrip({
        name: content.replace(NAME, '').trim(),
        section: path || undefined,
      });
      if (!path) builder.name ||= title?.text;
      title = undefined;
      [section, part] = [{ ...around, trip, hasBacksights: false }, 'header'];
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
      section.trip.team = membersOf(content).map(memberText).join(', ');
      part = 'header';
    } else readShot(section, content, line, builder);
  });
  dropTitle();
  // Where Fieldbeam has written fixes, its declinations allow for the grid already.
  if (builder.frame.fixes.slice(firstFix).some(({ system }) => system))
    for (const trip of builder.trips.slice(firstTrip)) trip.isOnGrid = true;
}
