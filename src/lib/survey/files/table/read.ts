// A plain table of from, to, length, azimuth and inclination, with or without headings.
import { parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, type Table } from '$lib/text/table';
import { stationName } from '../../model/edits';
import { dateText, faultOf, newTrip, type Notes, type Trip } from '../../model/survey';
import { METRES_PER_FOOT, RULES, type SurveyBuilder } from '../common/survey-builder';
import { accountForTitles, isComment, isDirective } from '../common/titles';

const ANGLE = '(deg|degrees?|gon|grads?)?';
const HEADINGS = {
  from: /^(from|fromstation|stationfrom)$/,
  to: /^(to|tostation|stationto)$/,
  length: /^(length|len|distance|dist|tape)(m|metres|meters|cm|mm|ft|feet)?$/,
  azimuth: new RegExp(`^(azimuth|azi|azm|az|bearing|compass)${ANGLE}$`),
  inclination: new RegExp(`^(inclination|incl|inc|clino|gradient|slope)${ANGLE}$`),
  kind: /^kind$/,
  trip: /^trip$/,
  date: /^date$/,
  team: /^team$/,
  declination: /^declination(deg)?$/,
  comment: /^(comments?|notes?|remarks?)$/,
  /** Our own export's record of what each row was averaged from. */
  raw: /^rawreadings$/,
};
type Heading = keyof typeof HEADINGS;

const NEEDED: Heading[] = ['from', 'to', 'length', 'azimuth', 'inclination'];
const SCALES: Record<string, number> = {
  cm: 0.01,
  mm: 0.001,
  ft: METRES_PER_FOOT,
  feet: METRES_PER_FOOT,
  gon: 0.9,
  grad: 0.9,
  grads: 0.9,
};
const PLUMBS: Record<string, number> = { up: 90, u: 90, '+v': 90, down: -90, d: -90, '-v': -90 };
const MOST_REMARK_CELLS = 100;
const NO_STATION = /^(-|\.{1,3}|)$/;

const columnOf = (cells: string[], heading: Heading): number =>
  cells.findIndex((cell) => HEADINGS[heading].test(headingKey(cell)));
const isHeader = (cells: string[]): boolean => NEEDED.every((each) => columnOf(cells, each) >= 0);

function isBareShot(cells: string[]): boolean {
  const [distanceM, azimuthDeg, inclinationDeg] = cells
    .slice(2)
    .map((cell) => parseTyped(cell) ?? NaN);
  return cells.length >= NEEDED.length && !faultOf({ distanceM, azimuthDeg, inclinationDeg });
}

/** Rows that could be shots, taken as a table whose first row is one of them. */
export function findBareTable(text: string): Table | undefined {
  const bare = readTable(text, (cells) => isBareShot(cells) && !isComment({ line: 0, cells }));
  return bare && { ...bare, header: { line: 0, cells: NEEDED }, rows: [bare.header, ...bare.rows] };
}

export function findShotTable(text: string): Table | undefined {
  const headed = readTable(text, isHeader);
  // A comment may name the columns between spaces, above rows that are parted by commas.
  const fitsRows = ({ rows }: Table): boolean =>
    rows.some((row) => !isComment(row) && row.cells.length >= NEEDED.length);
  if (headed && (!isComment(headed.header) || fitsRows(headed))) return headed;
  const bare = findBareTable(text);
  // Without headings, only shots that lead on from one another tell it from any table of numbers.
  const early = (bare?.rows ?? [])
    .filter((row) => !isComment(row))
    .map(({ cells }) => cells.map((cell) => cell.trim()))
    .filter(([, to = '']) => !NO_STATION.test(to))
    .slice(0, 20);
  const leadsOn = early.some(([from, to], i) => from !== to && early[i + 1]?.[0] === to);
  // More numbers than five would leave it open which of them are the readings.
  const isPlain = (cells: string[]): boolean =>
    isBareShot(cells) &&
    cells.slice(NEEDED.length).filter((cell) => parseTyped(cell) !== undefined).length < 2;
  return leadsOn && early.filter(isPlain).length >= 0.8 * early.length ? bare : undefined;
}

/** Says what the table holds besides the columns that are read. */
function accountForColumns(
  { header, rows, delimiter }: Table,
  read: number[],
  builder: SurveyBuilder,
): void {
  if (header.line === 0) {
    const message =
      'There are no headings, so the columns are read as from, to, length in metres, azimuth and inclination in degrees.';
    builder.findings.add(RULES.noHeadings, { line: rows[0].line }, message);
  }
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
  const { header, rows, delimiter } = withUnits(table);
  const headings = Object.keys(HEADINGS) as Heading[];
  const columns = Object.fromEntries(headings.map((each) => [each, columnOf(header.cells, each)]));
  const [lengthScale, azimuthScale, inclinationScale] = NEEDED.slice(2).map(
    (each) => SCALES[HEADINGS[each].exec(headingKey(header.cells[columns[each]]))?.[2] ?? ''] ?? 1,
  );
  const ownUnit = lengthScale === 1 ? /(m|°|deg)$/ : /(°|deg)$/;
  const isBare = header.line === 0;
  const hasUnits =
    HEADINGS.length.exec(headingKey(header.cells[columns.length]))?.[2] !== undefined;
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
    const isName = (name: string): boolean => (cell('kind') ? name !== '' : !NO_STATION.test(name));
    if (!isName(start)) {
      builder.refuse(line, 'It names no station to start from.');
      continue;
    }
    const plumb = cell('inclination').toLowerCase();
    const inclinationDeg = Object.hasOwn(PLUMBS, plumb)
      ? PLUMBS[plumb]
      : number('inclination') * inclinationScale;
    const azimuthDeg = number('azimuth') * azimuthScale;
    const kind = isName(end) && cell('kind') !== 'splay' ? 'leg' : 'splay';
    const role = (['surface', 'duplicate'] as const).find((each) => cell('kind') === each);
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
      { ...polar, kind, notes, ...(cell('kind') === 'excluded' && { isExcluded: true }) },
      line,
    );
  }
}
