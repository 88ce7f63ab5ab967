// A plain table of from, to, length, azimuth and inclination, with or without headings.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { parseTyped } from '$lib/text/numbers';
import { headingKey, textOfRow, type Table } from '$lib/text/table';
import { stationName } from '../../model/edits';
import { isRead, meanOfSights } from '../../model/sights';
import { faultOf, type Fix, type Notes, type Trip } from '../../model/survey';
import type { Polar } from '../../model/vector';
import { datesOfColumn } from '../common/dates';
import { passageOf } from '../common/reading';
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
const KINDS = ['', 'leg', 'splay', 'surface', 'duplicate', 'excluded', 'named splay', 'fix'];
const EXTENDS = ['left', 'right', 'vertical'] as const;
const SIGHTS = [
  ['length', 'azimuth', 'inclination'],
  ['backLength', 'backAzimuth', 'backInclination'],
] as const;
const SIDES = ['left', 'right', 'up', 'down'] as const;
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

function fixOf(station: string, cell: (heading: Heading) => string): Fix {
  const [x, y, z] = (['east', 'north', 'height'] as const).map(
    (each) => parseTyped(cell(each)) ?? NaN,
  );
  const [a, b = a, c = b] = cell('deviations')
    .split(' ')
    .map((word) => parseTyped(word) ?? NaN);
  return {
    station,
    system: cell('system'),
    at: [x, y, z],
    ...(cell('deviations') && { deviationsM: [a, b, c] }),
  };
}

export function readShotTable(table: Table, builder: SurveyBuilder): void {
  if (table.header.line === 0 && !allowsPositions(table, builder)) return;
  const { header, rows, delimiter } = withUnits(table);
  const headings = Object.keys(HEADINGS) as Heading[];
  const columns = Object.fromEntries(headings.map((each) => [each, columnOf(header.cells, each)]));
  const units = NEEDED.slice(2).map((each) => unitOf(header.cells[columns[each]], each));
  /** A backsight or a size without a unit has that of its foresight, or of the length. */
  const unitFor = (heading: Heading, i: number): string =>
    unitOf(header.cells[columns[heading]] ?? '', heading) ?? units[i] ?? '';
  const unitsOf = Object.fromEntries([
    ...SIGHTS.flatMap((sight) => sight.map((each, i) => [each, unitFor(each, i)])),
    ...SIDES.map((each) => [each, unitFor(each, 0)]),
  ]) as Partial<Record<Heading, string>>;
  const dateOf = datesOfColumn(rows.map(({ cells }) => cells[columns.date]?.trim() ?? ''));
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
    const number = (heading: Heading): number => {
      if (columns[heading] < 0) return NaN;
      const [text, unit = ''] = [cell(heading).normalize('NFKC').toLowerCase(), unitsOf[heading]];
      if (/nclination$/.test(heading) && Object.hasOwn(PLUMBS, text)) return PLUMBS[text];
      const figure =
        parseTyped(text.replace(unit in SCALES ? /(°|deg)$/ : /(m|°|deg)$/, '')) ?? NaN;
      return unit === 'percent'
        ? Math.atan(figure / 100) / RAD_PER_DEG
        : figure * (SCALES[unit] ?? 1);
    };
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
    if (said === 'fix') {
      builder.fix(fixOf(stationName(cell('from')), cell), line);
      continue;
    }
    const key = [cell('trip'), cell('date'), cell('declination'), cell('turnsTo')].join('\n');
    if (!trip || key !== tripKey) {
      trip = builder.newTrip({
        name: cell('trip'),
        team: cell('team'),
        date: dateOf(cell('date')),
      });
      if (cell('date') && !trip.date) {
        const message =
          'The date is left unknown: it is none, or day and month could be either way round. Write it as 2026-01-31.';
        builder.findings.add(RULES.badDate, { line }, message);
      }
      if (cell('turnsTo') === 'grid') trip.isOnGrid = true;
      if (Math.abs(number('declination')) <= 360) trip.declinationDeg = number('declination');
      else if (cell('declination'))
        builder.findings.add(
          RULES.badHeader,
          { line },
          'The declination is no angle. It is left unknown.',
        );
      tripKey = key;
    }

    const [start, end] = [cell('from'), cell('to')].map(stationName);
    // Where the table says what a row is, even a dash can be a station.
    const isName = (name: string): boolean => (said ? name !== '' : !NO_STATION.test(name));
    if (!isName(start)) {
      builder.refuse(line, 'It names no station to start from.');
      continue;
    }
    const [fore, back] = SIGHTS.map((sight): Polar => {
      const [distanceM, azimuthDeg, inclinationDeg] = sight.map(number);
      return { distanceM, azimuthDeg, inclinationDeg };
    });
    const mean = meanOfSights({ fore, back });
    const isPlumb = Math.abs(mean.inclinationDeg) === 90 && Number.isNaN(mean.azimuthDeg);
    const unread = [...SIGHTS.flat(), ...SIDES].find(
      (each) => !/^[-–?]*$/.test(cell(each)) && Number.isNaN(number(each)),
    );
    const isSize = SIDES.some((each) => each === unread);
    const fault =
      faultOf({ ...mean, azimuthDeg: isPlumb ? 0 : Math.abs(mean.azimuthDeg) }) ??
      (unread && !isSize ? `"${cell(unread).slice(0, 40)}" is no number.` : undefined);
    if (fault) {
      builder.refuse(line, fault);
      continue;
    }
    if (unread)
      builder.report(
        RULES.unused,
        line,
        `The passage size "${cell(unread).slice(0, 40)}" is no number.`,
      );
    const kind = isName(end) && said !== 'splay' ? 'leg' : 'splay';
    const role = (['surface', 'duplicate', 'splay'] as const).find(
      (each) => said.endsWith(each) && kind === 'leg',
    );
    const extend =
      EXTENDS.find((each) => each === cell('extend').toLowerCase()) ??
      { '-1': EXTENDS[0], 1: EXTENDS[1], 0: EXTENDS[2] }[+(cell('extend') || NaN)];
    const [left, right, up, down] = SIDES.map(number);
    const passageM = passageOf(left, right, up, down);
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
      ...(extend && { extend }),
      ...(passageM && { passageM }),
    };
    const more = {
      ...(isRead(back) && { back }),
      ...(isPlumb && { style: 'plumb' as const }),
      ...(said === 'excluded' && { isExcluded: true }),
    };
    builder.add(trip, { ...fore, ...more, kind, notes }, line);
  }
}
