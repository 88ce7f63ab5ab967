// A test as a table of target_mm, run, direction and deviation_um, from any instrument.
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import { numberReaderFor } from '$lib/text/decimal-mark';
import { fixed, grouped, parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, textOfRow, type Table, type TableRow } from '$lib/text/table';
import { DIRECTION_NAMES, type Direction, type Point } from './results';

export const RULES = defineRules('positioning', {
  badLine: 'error',
  repeated: 'error',
  notObeyed: 'error',
  noPoints: 'error',
  tooLarge: 'error',
  overLimit: 'error',
  implausible: 'error',
  unclear: 'error',
  notJudged: 'error',
  noUnits: 'warning',
  unused: 'warning',
  incomplete: 'warning',
  oneRun: 'warning',
  outlier: 'warning',
  fewPoints: 'note',
  oneDirection: 'note',
  title: 'note',
});

export const MOST_POINTS = 100_000;

const UM_PER_UNIT: Record<string, number> = { nm: 1e-3, um: 1, mm: 1e3, m: 1e6, in: 25_400 };
const UNIT = `(${Object.keys(UM_PER_UNIT).join('|')})?`;
const HEADINGS = [`target${UNIT}`, 'run', 'dir(?:ection)?', `deviation${UNIT}`].map(
  (pattern) => new RegExp(`^${pattern}$`),
);
const WAYS: [RegExp, Direction][] = [
  [/^'?(\+1?|1|↑|f|fwd|forwards?|pos(itive)?|up)$/i, '+'],
  [/^'?([-−–]1?|↓|b|bwd|backwards?|rev(erse)?|neg(ative)?|down)$/i, '-'],
];
const SPEAKS_OF_SIGN_OR_UNITS =
  /\b(nm|inch(es)?|mils?|thou|sign|inverted)\b|\b(command(ed)?|target|nominal|programmed|set)\W?(pos\w*|value|point)?\s*(minus\b|[-−–]\s*(meas|act|real|read|laser))|\bdeviations?\b.{0,12}\bin mm\b/i;
const LARGEST_SIZE = 1e9;

const keyOf = (cell: string): string => headingKey(cell.replace(/[µμ]/, 'u'));
const columnsOf = (cells: string[]): number[] =>
  HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(keyOf(cell))));
const isComment = ({ cells }: TableRow): boolean => /^\s*(#|\/\/)/.test(cells[0]);

export const findTable = (text: string): Table | undefined =>
  readTable(text, (cells) => !columnsOf(cells).includes(-1));

/** Of the target and of the deviation. */
export function unitsOf({ header: { cells } }: Table): (string | undefined)[] {
  const columns = columnsOf(cells);
  return [0, 3].map((i) => HEADINGS[i].exec(keyOf(cells[columns[i]]))?.[1]);
}

function accountForText(row: TableRow, findings: FindingLog): void {
  const [text, place] = [textOfRow(row).slice(0, 200), { line: row.line }];
  const quoted = `"${text.slice(0, 60)}"`;
  if (SPEAKS_OF_SIGN_OR_UNITS.test(text)) {
    const message = `${quoted} is not obeyed. The headings give the units, and a deviation is measured minus commanded.`;
    findings.add(RULES.notObeyed, place, message);
  } else if (isComment(row)) return;
  else if (row.cells.filter((cell) => parseTyped(cell) !== undefined).length >= 3)
    findings.add(RULES.badLine, place, 'This row stands above the headings, and is left out.');
  else findings.add(RULES.title, place, `${quoted} is taken for a title.`);
}

function accountForLayout(table: Table, findings: FindingLog): void {
  const { header, above, openQuoteLine } = table;
  const columns = columnsOf(header.cells);
  for (const row of above) accountForText(row, findings);
  for (const [i, cell] of header.cells.entries()) {
    if (cell && !columns.includes(i))
      findings.add(RULES.unused, { line: header.line }, `"${cell.slice(0, 40)}" is not read.`);
  }
  if (unitsOf(table).includes(undefined)) {
    const message = 'Millimetres and micrometres were assumed. Write target_mm and deviation_um.';
    findings.add(RULES.noUnits, { line: header.line }, message);
  }
  if (openQuoteLine)
    findings.add(RULES.badLine, { line: openQuoteLine }, 'A quote opens here and never closes.');
}

/** Each point, with its line. */
export function readPoints(table: Table, findings: FindingLog): Map<Point, number> {
  accountForLayout(table, findings);
  const headings = table.header.cells;
  const columns = columnsOf(headings);
  const [targetUnit = 'mm', deviationUnit = 'um'] = unitsOf(table);
  const lines = new Map<Point, number>();
  const seen = new Map<string, number>();
  const rows = table.rows.slice(0, MOST_POINTS).filter((row) => !isComment(row));
  const { parse, unclear } = numberReaderFor(
    [columns[0], columns[3]].map((i) => rows.map(({ cells }) => cells[i] ?? '')),
  );
  if (unclear) {
    const { line } = rows.find(({ cells }) => cells.includes(unclear)) ?? table.header;
    const message = `"${unclear}" is read as ${parse(unclear)}, but its mark may set thousands apart. Save the table without such marks.`;
    findings.add(RULES.unclear, { line }, message);
  }

  function pointIn(cells: string[]): Point | string {
    if (cells.some((cell, i) => !headings[i] && cell.trim() !== ''))
      return 'It has more cells than headings. With decimal commas, part cells by semicolons.';
    const texts = columns.map((i) => (cells[i] ?? '').trim());
    const [target, run, , deviation] = texts.map((text) => parse(text) ?? NaN);
    const direction = WAYS.find(([pattern]) => pattern.test(texts[2]))?.[1];
    if (!(Math.abs(target) < LARGEST_SIZE)) return 'The target is no number.';
    if (!Number.isInteger(run)) return 'The run is no whole number.';
    if (!direction) return 'The direction must be + or -.';
    if (!(Math.abs(deviation) < LARGEST_SIZE)) return 'The deviation is no number.';
    const targetMm = Number(((target * UM_PER_UNIT[targetUnit]) / UM_PER_UNIT.mm).toFixed(7)) || 0;
    return { targetMm, run, direction, deviationUm: deviation * UM_PER_UNIT[deviationUnit] };
  }

  for (const row of table.rows) {
    const { line, cells } = row;
    if (lines.size === MOST_POINTS) {
      findings.add(RULES.tooLarge, { line }, `Only ${grouped(MOST_POINTS)} points are read.`);
      break;
    }
    const point = isComment(row) ? undefined : pointIn(cells);
    if (point === undefined) accountForText(row, findings);
    else if (typeof point === 'string')
      findings.add(RULES.badLine, { line }, `The row is left out. ${point}`);
    else {
      const what = `Run ${point.run} at ${point.targetMm} mm ${DIRECTION_NAMES[point.direction]}`;
      if (seen.has(what))
        findings.add(RULES.repeated, { line }, `${what} is on line ${seen.get(what)} already.`);
      else {
        seen.set(what, line);
        lines.set(point, line);
      }
    }
  }
  return lines;
}

/** It holds numbers and signs only, so no cell needs guarding against formulas. */
export function tableOf(points: readonly Point[]): string {
  const rows = points.map(({ targetMm, run, direction, deviationUm }) =>
    [targetMm, run, direction, fixed(deviationUm, 4)].join(),
  );
  return ['target_mm,run,direction,deviation_um', ...rows, ''].join('\r\n');
}
