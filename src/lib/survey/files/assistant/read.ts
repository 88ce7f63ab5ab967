// The CSV of the vendor's CavwayAssistant. It lists the newest shot first, and writes numbers in the
// Windows locale without quotes, so that a decimal comma splits a number into two cells.
import { parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, type Table } from '$lib/text/table';
import { adopt } from '../../cavway/adopt';
import { MARKS } from '../../cavway/packet';
import { newSurvey, type Reading } from '../../model/survey';
import { RULES, type SurveyBuilder } from '../common/survey-builder';
import { accountForTitles } from '../common/titles';
import { readWindowsTimes } from './windows-time';

const HEADINGS = ['time', 'flag', 'distance', 'azimuth', 'inclination'];
const FLAG = /^(leg|splay|cali)/i;
/** Distance, azimuth, inclination, gravity, field and dip. The vectors after them are whole. */
const DECIMAL_COLUMNS = 6;

const isHeader = (cells: string[]): boolean =>
  HEADINGS.every((each, i) => headingKey(cells[i] ?? '').startsWith(each));

export const findAssistantTable = (text: string): Table | undefined => readTable(text, isHeader);

function numbersOf(cells: string[], columns: number): { numbers: number[]; rest: string[] } {
  const decimals = Math.min(columns, DECIMAL_COLUMNS);
  const isSplit =
    cells.length >= columns + decimals &&
    cells.slice(0, columns + decimals).every((cell) => /^[-−]?\d+$/.test(cell));
  const texts = Array.from({ length: decimals }, (_, i) =>
    isSplit ? `${cells[2 * i]}.${cells[2 * i + 1]}` : (cells[i] ?? ''),
  );
  // A split row that is cut short would pass for one with other numbers.
  const isCutShort =
    !isSplit && /^\d+ \d{3} \d+ \d\d -?\d+ \d\d$/.test(cells.slice(0, 6).join(' '));
  return {
    numbers: texts.map((text) =>
      isCutShort ? NaN : (parseTyped(text.replace(/[٫/]/, '.')) ?? NaN),
    ),
    rest: cells.slice(columns + (isSplit ? decimals : 0)),
  };
}

export function readAssistant({ above, header, rows }: Table, builder: SurveyBuilder): void {
  accountForTitles(above, false, builder);
  const columns = header.cells.slice(2).filter((cell) => cell && !/^error/i.test(cell)).length;
  // The program exports the newest shots and appends them, headings and all, to the file that is there.
  const [earlier, present] = [new Set<string>(), [] as string[]];
  const shots = rows.flatMap(({ line, cells: padded }) => {
    const cells = padded.map((cell) => cell.normalize('NFKC').trim());
    if (isHeader(cells)) {
      for (const text of present.splice(0)) earlier.add(text);
      return [];
    }
    if (earlier.has(cells.join())) {
      builder.report(RULES.repeated, line, 'This shot was saved before. It counts once.');
      return [];
    }
    present.push(cells.join());
    const at = cells.findIndex((cell) => FLAG.test(cell));
    if (at < 0) builder.refuse(line, 'Its flag must be leg, splay or cali.');
    else if (!/^cali/i.test(cells[at])) {
      const time = cells.slice(0, at).join(' ');
      return {
        line,
        time,
        flag: cells[at].toLowerCase(),
        ...numbersOf(cells.slice(at + 1), columns),
      };
    } else
      builder.findings.add(
        RULES.calibration,
        { line },
        'A calibration shot is no part of the survey.',
      );
    return [];
  });
  const { localTimesS, isAmbiguous } = readWindowsTimes(shots.map(({ time }) => time));
  if (isAmbiguous) {
    const message = `In "${shots[0].time}", day and month could be either way round. Set the date of each trip.`;
    builder.findings.add(RULES.badDate, { line: shots[0].line }, message);
  }
  const signed = (degrees: number): number => (degrees >= 270 ? degrees - 360 : degrees);
  const readings = shots.flatMap(({ line, flag, numbers, rest }, i): Reading[] => {
    const [distanceM, azimuthDeg, inclination, gravityG, fieldUt, dip] = numbers;
    const warning = rest
      .filter(Boolean)
      .join(',')
      .replace(/^no error$/i, '');
    const mark = MARKS.find((each) => flag.includes(each));
    const reading: Reading = {
      distanceM,
      azimuthDeg,
      inclinationDeg: signed(inclination),
      localTimeS: localTimesS[i],
      ...(flag.startsWith('leg') && { flag: 'leg' }),
      ...(mark && { mark }),
      ...(warning && { warning }),
      ...(Number.isFinite(gravityG + fieldUt + dip) && {
        sensors: [gravityG, fieldUt, signed(dip)],
      }),
    };
    if (!builder.accepts(reading, line)) return [];
    if (warning)
      builder.findings.add(
        RULES.accuracy,
        { line },
        `The X1 reports: ${warning}. The shot is kept.`,
      );
    if (localTimesS[i] === undefined)
      builder.findings.add(RULES.badDate, { line }, 'The time cannot be read. The shot is kept.');
    return [reading];
  });
  // Someone may have sorted it in a spreadsheet.
  const times = readings.flatMap(({ localTimeS }) => localTimeS ?? []);
  const trend = times.slice(1).reduce((sum, timeS, i) => sum + Math.sign(timeS - times[i]), 0);
  if (trend <= 0) readings.reverse();
  if (earlier.size > 0 && times.length === readings.length)
    readings.sort((a, b) => (a.localTimeS ?? 0) - (b.localTimeS ?? 0));
  const { trips } = adopt(
    newSurvey(''),
    readings.map((reading) => ({ reading })),
  );
  for (const trip of trips) builder.trips.push(isAmbiguous ? { ...trip, date: '' } : trip);
}
