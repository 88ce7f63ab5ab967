// A plain table of from, to, length, azimuth and inclination, with or without headings.
import { parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, type Table } from '$lib/text/table';
import { stationName } from '../../model/edits';
import { dateText, faultOf, newTrip, type Notes, type Trip } from '../../model/survey';
import { METRES_PER_FOOT, RULES, type SurveyBuilder } from '../common/survey-builder';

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
const NO_STATION = /^(-|\.{1,3}|)$/;

const columnOf = (cells: string[], heading: Heading): number =>
  cells.findIndex((cell) => HEADINGS[heading].test(headingKey(cell)));
const isHeader = (cells: string[]): boolean => NEEDED.every((each) => columnOf(cells, each) >= 0);

function isBareShot(cells: string[]): boolean {
  const [distanceM, azimuthDeg, inclinationDeg] = cells
    .slice(2)
    .map((cell) => parseTyped(cell) ?? NaN);
  return cells.length === NEEDED.length && !faultOf({ distanceM, azimuthDeg, inclinationDeg });
}

export function findShotTable(text: string): Table | undefined {
  const headed = readTable(text, isHeader);
  if (headed) return headed;
  const bare = readTable(text, isBareShot);
  if (!bare) return undefined;
  // Without headings, only shots that lead on from one another tell it from any table of numbers.
  const rows = [bare.header, ...bare.rows];
  const early = rows.slice(0, 20).map(({ cells }) => cells.map((cell) => cell.trim()));
  const leadsOn = early.some(([from, to], i) => from !== to && early[i + 1]?.[0] === to);
  if (!leadsOn || early.filter(isBareShot).length < 0.8 * early.length) return undefined;
  return { ...bare, header: { line: 0, cells: NEEDED }, rows };
}

/** A row of units under the headings is read as a part of them. */
function withUnits(table: Table): Table {
  const { header, rows } = table;
  const joined = header.cells.map((cell, i) => `${cell} ${rows[0]?.cells[i] ?? ''}`);
  if (!NEEDED.slice(2).every((each) => columnOf(joined, each) >= 0)) return table;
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
  let trip: Trip | undefined;
  let tripKey = '';
  for (const { line, cells } of rows) {
    // The apostrophe is what keeps a spreadsheet from running a cell.
    const cell = (heading: Heading): string =>
      (cells[columns[heading]] ?? '').trim().replace(/^'(?=[=+\-@])/, '');
    const number = (heading: Heading): number =>
      parseTyped(cell(heading).normalize('NFKC').replace(ownUnit, '')) ?? NaN;
    if (/^[#;]/.test(cells[0]) && Number.isNaN(number('length'))) continue;
    if (
      delimiter === ',' &&
      cells.slice(header.cells.length).some((extra) => parseTyped(extra) !== undefined)
    ) {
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
    const comment = cell('comment');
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
