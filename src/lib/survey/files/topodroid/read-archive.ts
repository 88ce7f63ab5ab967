// TopoDroid's ZIP archive. Its `survey.sql` has one row of the app's database on each line.
import { unzipSync } from 'fflate';
import { hasBytesAt } from '$lib/bytes/bytes';
import { checkText } from '$lib/inspection/text-limits';
import { decodeText } from '$lib/text/encoding';
import { byteSize } from '$lib/text/numbers';
import type { Trip } from '../../model/survey';
import { spanOf } from '../common/dates';
import { isTooLong, LARGEST_FILE_BYTES, linesOf, numberOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { addRecords, type ShotRecord } from './records';
import { addFix, stationOf } from './shots';

const DUMP = 'survey.sql';
const ROW = /^INSERT into (\w+) values\((.*)\)\s*;?$/is;
/** Some versions leave out a comma here and there. */
const CELL = /"((?:[^"\\]|\\.|"(?!\s*(?:,|$|[-\d])))*)"|[^\s,"]+/gs;
const NO_DECLINATION_DEG = 720;
const NO_HEIGHT_M = -999;

export const isZip = (bytes: Uint8Array): boolean => hasBytesAt(bytes, 0, [0x50, 0x4b, 3, 4]);
export const isTopoDroidDump = (head: string): boolean =>
  /^INSERT into surveys values\(/im.test(head);

function dumpSizeOf(bytes: Uint8Array): number | undefined {
  let size: number | undefined;
  try {
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => (name === DUMP && (size = originalSize), false),
    });
  } catch {
    // The floor says what is wrong with an archive that no format claims.
  }
  return size;
}

export const isTopoDroidArchive = (bytes: Uint8Array): boolean =>
  isZip(bytes) && dumpSizeOf(bytes) !== undefined;

export function readTopoDroidDump(text: string, builder: SurveyBuilder): void {
  let trip: Trip | undefined;
  const records: ShotRecord[] = [];
  let isDiving = false;
  const station = (word = ''): string => stationOf(builder, trip?.section ?? '', word);

  function readSurvey([
    ,
    name = '',
    date = '',
    team = '',
    declination,
    notes = '',
    ,
    ,
    mode,
  ]: string[]): void {
    endSurvey();
    builder.name ??= name;
    trip = builder.newTrip({
      name,
      team,
      notes,
      date: spanOf([date])?.date ?? '',
      section: builder.section(name),
    });
    isDiving = mode === '1';
    if (Math.abs(numberOf(declination)) < NO_DECLINATION_DEG)
      trip.declinationDeg = numberOf(declination);
  }

  function readShot(cells: string[], line: number): void {
    if (!trip) refuse('No survey comes before it.');
    const [distanceM, azimuthDeg, inclinationDeg, extend, flag, kind, status] = [
      4, 5, 6, 11, 12, 13, 14,
    ].map((i) => numberOf(cells[i]));
    const [id, from, to, comment = ''] = [
      cells[1],
      station(cells[2]),
      station(cells[3]),
      cells[15],
    ];
    const polar = { distanceM, azimuthDeg, inclinationDeg };
    records.push({ ...polar, id, from, to, extend, flag, kind, status, comment, line });
  }

  function endSurvey(): void {
    if (trip) addRecords(builder, trip, records.splice(0), isDiving);
  }

  function readRow(table: string, cells: string[], texts: string[], line: number): void {
    if (table === 'surveys') readSurvey(cells);
    else if (table === 'shots') readShot(cells, line);
    else if (table === 'stations')
      builder.note({ station: station(texts[0]), comment: texts[1] }, line);
    else if (table === 'fixeds') {
      // The height above the sea comes after that above the ellipsoid.
      const [longitude, latitude, ellipsoidM, seaM] = cells.slice(3, 7).map(numberOf);
      if (cells[8] !== '1')
        addFix(
          builder,
          station(cells[2]),
          [longitude, latitude, seaM > NO_HEIGHT_M ? seaM : ellipsoidM],
          line,
        );
    } else if (table === 'plots')
      builder.report(
        RULES.notShown,
        line,
        `The sketch ${quotedStart(cells[2] ?? '')} is not read.`,
      );
    else
      builder.report(
        RULES.notShown,
        line,
        `The table ${quotedStart(table)} holds no shots, and is not read.`,
      );
  }

  const lines = linesOf(text);
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    let statement = lines[i].trim();
    // A comment may have line breaks in it.
    while (
      /^INSERT/i.test(statement) &&
      !statement.endsWith(');') &&
      i + 1 < lines.length &&
      !/^INSERT/i.test(lines[i + 1]) &&
      i < line + 100
    )
      statement += ` ${lines[++i].trim()}`;
    if (!statement || isTooLong(statement, line, builder)) continue;
    const [, table, values] = ROW.exec(statement) ?? [];
    const matches = [...(values ?? '').trim().matchAll(CELL)];
    const cells = matches.map(([whole, quoted]) => quoted?.replace(/\\(.)/gs, '$1') ?? whole);
    try {
      if (table)
        readRow(
          table.toLowerCase(),
          cells,
          cells.filter((_, at) => matches[at][1] !== undefined),
          line,
        );
      else builder.report(RULES.unknownLine, line, `${quotedStart(statement)} is not understood.`);
    } catch (thrown) {
      builder.caught(thrown, line, table.toLowerCase() === 'shots' ? undefined : statement);
    }
  }
  endSurvey();
}

export function readTopoDroidArchive(bytes: Uint8Array, builder: SurveyBuilder): void {
  builder.placeAt = () => ({ offset: 0 });
  if ((dumpSizeOf(bytes) ?? 0) > LARGEST_FILE_BYTES)
    return builder.report(
      RULES.tooLarge,
      0,
      `A survey file may have ${byteSize(LARGEST_FILE_BYTES)}.`,
    );
  let dump: Uint8Array;
  try {
    dump = unzipSync(bytes, { filter: ({ name }) => name === DUMP })[DUMP];
  } catch {
    return builder.report(RULES.damaged, 0, `The archive's ${DUMP} is damaged. Fetch it again.`);
  }
  checkText(dump);
  builder.labelAt = (line) => `${DUMP}, line ${line}: `;
  readTopoDroidDump(decodeText(dump), builder);
}
