// A clock's readings as counters and analysis programs save them: one to a line, perhaps after its time.
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import type { Options } from '$lib/inspection/format';
import { Lines } from '$lib/text/lines';
import { grouped, parseTyped } from '$lib/text/numbers';
import { MOST_STEPS } from '../clock/stability';
import { layoutOf, type Layout } from './layout';

export const RULES = defineRules('clock', {
  badLine: 'error',
  outOfOrder: 'error',
  tooFewPoints: 'error',
  tooLarge: 'error',
  unclear: 'error',
  assumed: 'warning',
  uneven: 'warning',
  outlier: 'warning',
  gap: 'warning',
  title: 'note',
  units: 'note',
});

export interface Column {
  /** NaN where the file says that one is missing. */
  values: number[];
  /** As they are written, or seconds if they are dates. Empty if there are none. */
  times: number[];
  hasDates: boolean;
  lines: number[];
  layout: Layout;
  /** The heading of the values, and the titles and comments, which may give units. */
  words: string;
  timeHeading: string;
}

const DATE = /^"?(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)?(Z|[+-]\d\d:\d\d)?"?[\s,;]+/;
const MISSING = /^(nan|n\/?a|)$/i;
const COMMENT = /^([#%;*]|\/\/)/;
/** A blank line, a spreadsheet's empty row, or a ruled line. */
const SEPARATOR = /^[-=_+|~,;"\s]*$/;
const UNIT = /^([mµμunpf]?s|[mkg]?hz|pp[mbt])$/i;
const LONGEST_ROW = 400;
const MOST_WORDS = 4000;
const ROWS_TO_JUDGE = 50;
/** A wider table can be opened as a clock's, but is not offered as one. */
const USUAL_COLUMNS = 4;

/** The cells of a line, where a comma may part cells or mark decimals. */
function cellsOf(text: string, commaParts: boolean): string[] {
  if (!text.includes('"')) return text.split(commaParts ? /\s*[,;]\s*|\s+/ : /\s*;\s*|\s+/);
  const quoted: string[] = [];
  const masked = text.replace(/"([^"]*)"?/g, (_, cell: string) => `\0${quoted.push(cell) - 1}`);
  return cellsOf(masked, commaParts || /\0\d+,\0/.test(masked)).map((cell) =>
    cell.startsWith('\0') ? (quoted[Number(cell.slice(1))] ?? cell) : cell,
  );
}

/** A date becomes a first cell of seconds. A remark after `#` goes. */
function rowOf(whole: string, commaParts: boolean): { cells: string[]; hasDate: boolean } {
  const [date = '', day, time, fraction = '', zone = 'Z'] = DATE.exec(whole) ?? [];
  const cells = cellsOf(
    whole.slice(date.length, LONGEST_ROW).replace(/\s#.*/, '').trim(),
    commaParts,
  );
  if (date)
    cells.unshift(
      `${Date.parse(`${day}T${time}${zone}`) / 1000 + (parseTyped(`0${fraction}`) ?? 0)}`,
    );
  return { cells, hasDate: date !== '' };
}

function headingsOf(whole: string): string[] {
  const text = whole.slice(0, LONGEST_ROW).replace(/^[#%*/\s]+|"/g, '');
  return text.split(/[,;\t]/.test(text) ? /[,;\t]/ : / +(?![ ([])/).map((cell) => cell.trim());
}

const isTitle = (whole: string, { cells }: { cells: string[] }): boolean =>
  /\p{L}/u.test(whole) &&
  !MISSING.test(whole) &&
  parseTyped(cells.find(Boolean) ?? '') === undefined &&
  // A row may begin with a label, and then numbers follow. A title seldom ends in two.
  !(
    cells.length > 2 &&
    cells.slice(-2).every((cell) => /\d/.test(cell) && parseTyped(cell) !== undefined) &&
    !/[:=]/.test(whole)
  );

/** `1,5` is one number unless something shows that commas part cells. */
function partsByCommas(head: string): boolean {
  const rows = head.split(/[\r\n]+/).map((row) => row.slice(0, LONGEST_ROW));
  const parted = /^[^#%]*(\d\.\d.*,|,.*\d\.\d|,\s*[-+]\d|, \d|^[a-z_"]([^;\t]*\S)?,\S)/i;
  return (
    rows.some((row) => parted.test(row)) &&
    !rows.some((row) => /^\d+\.\d+(,\d+;|[;\t ]+)-?\d+,\d/.test(row))
  );
}

export function looksLikeColumn(head: string): boolean {
  const rows = head
    .split(/[\r\n]+/, 60)
    .slice(0, -1)
    .map((row) => row.trim())
    .filter((row) => !COMMENT.test(row) && !SEPARATOR.test(row));
  const commaParts = partsByCommas(head);
  const isRow = (row: string): boolean => {
    const { cells } = rowOf(row, commaParts);
    return (
      cells.length <= USUAL_COLUMNS &&
      cells.slice(0, 2).every((cell) => parseTyped(cell) !== undefined)
    );
  };
  return rows.length >= 3 && rows.filter(isRow).length >= 0.7 * rows.length;
}

/** The lines above the first row, and the first rows. */
function topOf(
  lines: Lines,
  commaParts: boolean,
): { above: string[]; firstLine: number; rows: ReturnType<typeof rowOf>[] } {
  const top: ReturnType<typeof topOf> = { above: [], firstLine: Infinity, rows: [] };
  for (let line = 1; line <= lines.count && top.rows.length < ROWS_TO_JUDGE; line++) {
    const whole = lines.at(line).trim();
    if (SEPARATOR.test(whole)) continue;
    const row = rowOf(whole, commaParts);
    if (!COMMENT.test(whole) && !isTitle(whole, row)) {
      top.firstLine = Math.min(top.firstLine, line);
      top.rows.push(row);
    } else if (top.rows.length === 0) top.above = [...top.above.slice(-ROWS_TO_JUDGE), whole];
  }
  return top;
}

/** NaN if the row says that it is missing, and undefined if the row is not like the others. */
function valueIn(cells: string[], { value, widths }: Layout): number | undefined {
  // What follows the last column of numbers can only be a remark.
  const after = cells[widths[0]] ?? '';
  const isTooLong = cells.length > widths[1] && cells.slice(widths[1]).some(Boolean);
  if (
    cells.length < widths[0] ||
    isTooLong ||
    (after && parseTyped(after) !== undefined) ||
    UNIT.test(cells[value + 1] ?? '')
  )
    return undefined;
  const number = MISSING.test(cells[value]) ? NaN : parseTyped(cells[value]);
  return Math.abs(number ?? 0) === Infinity ? undefined : number;
}

export function readColumn(
  text: Uint8Array,
  head: string,
  findings: FindingLog,
  options: Options = {},
): Column {
  const lines = Lines.of(text);
  const commaParts = partsByCommas(head);
  const { above, firstLine, rows } = topOf(lines, commaParts);
  const isDated = rows[0]?.hasDate ?? false;
  const layout = layoutOf(
    rows.map(({ cells }) => cells),
    above.map(headingsOf),
    isDated,
    options,
  );
  const { time, headings } = layout;
  const headingLine = above.findLast((whole) => headingsOf(whole).join() === headings.join());
  const column: Column = {
    values: [],
    times: [],
    hasDates: isDated && time === 0,
    lines: [],
    layout,
    words: `${headings[layout.value] ?? ''}\n`,
    timeHeading: headings[time ?? -1] ?? '',
  };
  const due = layout.choice
    ? 'like the rows before it'
    : time === undefined
      ? 'one value'
      : 'a time and a value';
  let blankLine = 0;
  for (let line = 1; line <= lines.count; line++) {
    const whole = lines.at(line).trim();
    const place = { line };
    if (SEPARATOR.test(whole) || (line > firstLine && whole === headingLine)) {
      if (line > firstLine) blankLine ||= line;
      continue;
    }
    if (COMMENT.test(whole) || line < firstLine) {
      if (column.words.length < MOST_WORDS && whole !== headingLine)
        column.words += `${whole.slice(0, 200)}\n`;
      if (!COMMENT.test(whole))
        findings.add(
          RULES.title,
          place,
          `"${whole.slice(0, 60)}" is taken for a title or headings.`,
        );
      continue;
    }
    if (column.values.length === MOST_STEPS) {
      findings.add(RULES.tooLarge, place, `Only ${grouped(MOST_STEPS)} points are read.`);
      break;
    }
    const { cells, hasDate } = rowOf(whole, commaParts);
    const value = hasDate === isDated ? valueIn(cells, layout) : undefined;
    const when = time === undefined ? 0 : (parseTyped(cells[time] ?? '') ?? NaN);
    if (value === undefined || !Number.isFinite(when)) {
      findings.add(RULES.badLine, place, `This line is not ${due}, so it counts as missing.`);
      if (time !== undefined) continue;
    }
    if (blankLine > 0 && time === undefined)
      findings.add(
        RULES.gap,
        { line: blankLine },
        'This line has no value, and is not taken for a missing one. If it is one, write nan.',
      );
    blankLine = 0;
    if (time !== undefined && !(when > (column.times.at(-1) ?? -Infinity))) {
      findings.add(
        RULES.outOfOrder,
        place,
        'This time is not later than the one before, so the line is left out.',
      );
      continue;
    }
    if (time !== undefined) column.times.push(when);
    column.values.push(value ?? NaN);
    column.lines.push(line);
  }
  return column;
}
