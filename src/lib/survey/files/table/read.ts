// A plain table of from, to, length, azimuth and inclination, with or without headings.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { parseTyped } from '$lib/text/numbers';
import { headingKey, textOfRow, type Table } from '$lib/text/table';
import { stationName } from '../../model/edits';
import { dateText, newTrip, type Notes, type Trip } from '../../model/survey';
import { RULES, type SurveyBuilder } from '../common/survey-builder';
import { accountForTitles, isComment, isDirective } from '../common/titles';
import { NO_STATION, unknownHeadings } from './find';
import {
  columnOf,
  HEADINGS,
  NEEDED,
  readingsNamedIn,
  SCALES,
  unitOf,
  type Heading,
} from './headings';

const PLUMBS: Record<string, number> = { up: 90, u: 90, '+v': 90, down: -90, d: -90, '-v': -90 };
const KINDS = ['', 'leg', 'splay', 'surface', 'duplicate', 'excluded'];
const MOST_REMARK_CELLS = 100;

/** Whether the columns of a table without our headings can be read by their position. */
function allowsPositions(table: Table, { findings }: SurveyBuilder): boolean {
  const lists = table.above.filter((row) => readingsNamedIn(textOfRow(row)).length === 3);
  const other =
    unknownHeadings(table) ??
    lists.find((row) => readingsNamedIn(textOfRow(row)).join() !== NEEDED.slice(2).join());
  if (other) {
    const message = `The headings "${textOfRow(other).slice(0, 80)}" are not understood. Name the columns ${NEEDED.join(', ')}.`;
    findings.add(RULES.badHeader, { line: other.line }, message);
  } else if (lists.length === 0) {
    const message =
      'There are no headings, so the columns are read as from, to, length in metres, azimuth and inclination in degrees.';
    findings.add(RULES.noHeadings, { line: table.rows[0].line }, message);
  }
  return !other;
}

/** Says what the table holds besides the columns that are read. */
function accountForColumns(
  { header, rows, delimiter }: Table,
  read: number[],
  builder: SurveyBuilder,
): void {
  const unread = new Map<number, number>();
  for (const row of rows.filter((each) => !isComment(each))) {
    row.cells.forEach((cell, i) => {
      // A number past the last heading is reported with its row, as a decimal comma.
      if (
        delimiter === ',' &&
        header.line > 0 &&
        i >= header.cells.length &&
        parseTyped(cell) !== undefined
      )
        return;
      if (!read.includes(i) && !unread.has(i) && cell.trim() !== '') unread.set(i, row.line);
    });
  }
  for (const [i, line] of unread) {
    const heading = header.cells[i];
    const message = `${heading ? `The column "${heading.slice(0, 40)}"` : `Column ${i + 1}`} is not read.`;
    builder.findings.add(RULES.unused, { line: heading ? header.line : line }, message);
  }
}

/** In a table without headings, words after the readings are a remark. Numbers there are not. */
function remarkColumns(rows: Table['rows']): number[] {
  const shots = rows.filter((row) => !isComment(row));
  const width = Math.min(
    shots.reduce((most, { cells }) => Math.max(most, cells.length), 0),
    MOST_REMARK_CELLS,
  );
  const hasNumbers = shots.some(
    ({ cells }) => parseTyped(cells[NEEDED.length] ?? '') !== undefined,
  );
  return hasNumbers ? [] : Array.from({ length: width }, (_, i) => i).slice(NEEDED.length);
}

/** A row of units under the headings is read as a part of them. */
function withUnits(table: Table): Table {
  const { header, rows } = table;
  const joined = header.cells.map((cell, i) => `${cell} ${rows[0]?.cells[i] ?? ''}`);
  const units = NEEDED.slice(2).map((each) => columnOf(joined, each));
  if (units.includes(-1) || !units.some((i) => headingKey(rows[0]?.cells[i] ?? ''))) return table;
  const cells = header.cells.map((cell, i) =>
    NEEDED.slice(2).some((each) => columnOf(joined, each) === i) ? joined[i] : cell,
  );
  return { ...table, header: { ...header, cells }, rows: rows.slice(1) };
}

export function readShotTable(table: Table, builder: SurveyBuilder): void {
  if (table.header.line === 0 && !allowsPositions(table, builder)) return;
  const { header, rows, delimiter } = withUnits(table);
  const headings = Object.keys(HEADINGS) as Heading[];
  const columns = Object.fromEntries(headings.map((each) => [each, columnOf(header.cells, each)]));
  const units = NEEDED.slice(2).map((each) => unitOf(header.cells[columns[each]], each));
  const [lengthScale, azimuthScale, inclinationScale] = units.map((unit = '') => SCALES[unit] ?? 1);
  const degreesUp = (reading: number): number =>
    units[2] === 'percent' ? Math.atan(reading / 100) / RAD_PER_DEG : reading * inclinationScale;
  const ownUnit = lengthScale === 1 ? /(m|°|deg)$/ : /(°|deg)$/;
  const isBare = header.line === 0;
  const hasUnits = units[0] !== undefined;
  const remarks = isBare ? remarkColumns(rows) : [];
  accountForTitles(table.above, hasUnits, builder);
  accountForColumns({ ...table, header, rows }, [...Object.values(columns), ...remarks], builder);
  let trip: Trip | undefined;
  let tripKey = '';
  for (const { line, cells } of rows) {
    // The apostrophe is what keeps a spreadsheet from running a cell.
    const cell = (heading: Heading): string =>
      (cells[columns[heading]] ?? '').trim().replace(/^'(?=[=+\-@])/, '');
    const number = (heading: Heading): number =>
      parseTyped(cell(heading).normalize('NFKC').replace(ownUnit, '')) ?? NaN;
    if (isComment({ line, cells }) && (isBare || Number.isNaN(number('length')))) {
      isDirective({ line, cells }, hasUnits, builder);
      continue;
    }
    const extras = cells.slice(header.cells.length);
    // Decimal commas would have left nothing but whole numbers.
    const isSplit = !cells.slice(2, NEEDED.length).some((each) => each.includes('.')) || !isBare;
    if (delimiter === ',' && isSplit && extras.some((extra) => parseTyped(extra) !== undefined)) {
      builder.refuse(
        line,
        'It has more cells than the headings. With decimal commas, part cells by semicolons.',
      );
      continue;
    }
    const said = cell('kind').toLowerCase();
    if (!KINDS.includes(said)) {
      builder.refuse(line, `Its kind must be one of: ${KINDS.slice(1).join(', ')}.`);
      continue;
    }
    const key = [cell('trip'), cell('date'), cell('declination')].join('\n');
    if (!trip || key !== tripKey) {
      const [year, month, day] = cell('date').split(/\D+/).map(Number);
      trip = newTrip({ name: cell('trip'), team: cell('team'), date: dateText(year, month, day) });
      if (cell('date') && !trip.date) {
        builder.findings.add(
          RULES.badDate,
          { line },
          'The date is left unknown. Write it as 2026-01-31.',
        );
      }
      if (Math.abs(number('declination')) <= 360) trip.declinationDeg = number('declination');
      else if (cell('declination'))
        builder.findings.add(
          RULES.badHeader,
          { line },
          'The declination is no angle. It is left unknown.',
        );
      builder.trips.push(trip);
      tripKey = key;
    }

    const [start, end] = [cell('from'), cell('to')].map(stationName);
    // Where the table says what a row is, even a dash can be a station.
    const isName = (name: string): boolean => (said ? name !== '' : !NO_STATION.test(name));
    if (!isName(start)) {
      builder.refuse(line, 'It names no station to start from.');
      continue;
    }
    const plumb = cell('inclination').toLowerCase();
    const inclinationDeg = Object.hasOwn(PLUMBS, plumb)
      ? PLUMBS[plumb]
      : degreesUp(number('inclination'));
    const azimuthDeg = number('azimuth') * azimuthScale;
    const kind = isName(end) && said !== 'splay' ? 'leg' : 'splay';
    const role = (['surface', 'duplicate'] as const).find((each) => said === each);
    const comment =
      cell('comment') ||
      remarks
        .map((i) => cells[i] ?? '')
        .join(' ')
        .trim();
    const notes: Notes = {
      start,
      ...(kind === 'leg' && { end }),
      ...(comment && { comment }),
      ...(role && { role }),
    };
    const polar = {
      distanceM: number('length') * lengthScale,
      azimuthDeg: Math.abs(inclinationDeg) === 90 ? azimuthDeg || 0 : azimuthDeg,
      inclinationDeg,
    };
    builder.add(
      trip,
      { ...polar, kind, notes, ...(said === 'excluded' && { isExcluded: true }) },
      line,
    );
  }
}
