// A clock's readings as counters and analysis programs save them: one to a line, perhaps after its time.
import { defineRules, type FindingLog } from '$lib/inspection/finding';
import { Lines } from '$lib/text/lines';
import { grouped, parseTyped } from '$lib/text/numbers';
import { MOST_STEPS } from '../clock/stability';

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
  /** The headings, titles and comments, which may give units. */
  words: string;
}

const DATE = /^"?(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)?(Z|[+-]\d\d:\d\d)?"?[\s,;]+/;
const MISSING = /^(nan|n\/?a|)$/i;
const LONGEST_ROW = 400;
const MOST_WORDS = 4000;

/** The cells of a line, where a comma may part cells or mark decimals. */
function cellsOf(text: string, commaParts: boolean): string[] {
  const quoted = [...text.matchAll(/"([^"]*)"/g)].map(([, cell]) => cell);
  if (quoted.length > 0 && /^[\s,;]*$/.test(text.replace(/"[^"]*"/g, ''))) return quoted;
  const cells = text.split(commaParts ? /\s*[,;]\s*|\s+/ : /\s*;\s*|\s+/);
  return cells.length > 2 && cells.at(-1) === '' ? cells.slice(0, -1) : cells;
}

/** `1,5` is one number unless something shows that commas part cells. */
function partsByCommas(head: string): boolean {
  const rows = head.split(/[\r\n]+/).map((row) => row.slice(0, LONGEST_ROW));
  const parted = /^[^#%]*(\d\.\d.*,|,.*\d\.\d|,\s*[-+]\d|, \d|^[a-z_"][^;\t]*\S,\S)/i;
  return (
    rows.some((row) => parted.test(row)) &&
    !rows.some((row) => /^\d+\.\d+[;\t ]+-?\d+,\d/.test(row))
  );
}

export function looksLikeColumn(head: string): boolean {
  const rows = head
    .split(/[\r\n]+/, 60)
    .slice(0, -1)
    .map((row) => row.trim())
    .filter((row) => !/^([#%;*]|$)/.test(row));
  const commaParts = partsByCommas(head);
  const isRow = (row: string): boolean => {
    const cells = cellsOf(row.replace(DATE, ''), commaParts);
    return cells.length <= 2 && cells.every((cell) => parseTyped(cell) !== undefined);
  };
  return rows.length >= 3 && rows.filter(isRow).length >= 0.7 * rows.length;
}

export function readColumn(text: Uint8Array, head: string, findings: FindingLog): Column {
  const lines = Lines.of(text);
  const commaParts = partsByCommas(head);
  const column: Column = { values: [], times: [], hasDates: false, lines: [], words: '' };
  let width: number | undefined;
  let blankLine = 0;
  for (let line = 1; line <= lines.count; line++) {
    const whole = lines.at(line).trim();
    const place = { line };
    if (whole === '') blankLine ||= line;
    if (whole === '' || /^([#%;*]|\/\/)/.test(whole)) {
      if (column.words.length < MOST_WORDS) column.words += `${whole.slice(0, 200)}\n`;
      continue;
    }
    if (column.values.length === MOST_STEPS) {
      findings.add(RULES.tooLarge, place, `Only ${grouped(MOST_STEPS)} points are read.`);
      break;
    }
    const [date = '', day, time, fraction = '', zone = 'Z'] = DATE.exec(whole) ?? [];
    const cells = cellsOf(whole.slice(date.length, LONGEST_ROW), commaParts);
    const numbers = cells.map((cell, i) =>
      i === cells.length - 1 && MISSING.test(cell) ? NaN : parseTyped(cell),
    );
    if (date)
      numbers.unshift(
        Date.parse(`${day}T${time}${zone}`) / 1000 + (parseTyped(`0${fraction}`) ?? 0),
      );
    const isRow =
      numbers.length <= 2 &&
      numbers.every((each) => each !== undefined && Math.abs(each) !== Infinity);
    if (
      width === undefined &&
      !isRow &&
      /\p{L}/u.test(whole) &&
      parseTyped(cells[0]) === undefined
    ) {
      if (column.words.length < MOST_WORDS) column.words += `${whole.slice(0, 200)}\n`;
      findings.add(RULES.title, place, `"${whole.slice(0, 60)}" is taken for a title or headings.`);
      continue;
    }
    if (isRow && width === undefined)
      [width, column.hasDates, blankLine] = [numbers.length, date !== '', 0];
    if (!isRow || numbers.length !== width || column.hasDates !== (date !== '')) {
      const due =
        width === 1
          ? 'one value'
          : width === 2
            ? 'a time and a value'
            : 'a value, or a time and a value';
      findings.add(RULES.badLine, place, `This line is not ${due}, so it counts as missing.`);
      if (width !== 1) continue;
      numbers.splice(0, Infinity, NaN);
    }
    if (blankLine > 0 && width === 1)
      findings.add(
        RULES.gap,
        { line: blankLine },
        'This blank line is not taken for a missing value. If it is one, write nan.',
      );
    blankLine = 0;
    const [first = NaN, second = NaN] = numbers;
    if (width === 2 && !(first > (column.times.at(-1) ?? -Infinity))) {
      findings.add(
        RULES.outOfOrder,
        place,
        'This time is not later than the one before, so the line is left out.',
      );
      continue;
    }
    if (width === 2) column.times.push(first);
    column.values.push(width === 2 ? second : first);
    column.lines.push(line);
  }
  return column;
}
