// Which columns of a table hold a clock's times and its values.
import type { Option, Options } from '$lib/inspection/format';
import { parseTyped } from '$lib/text/numbers';

export const LAYOUT_OPTIONS: readonly Option[] = [
  { name: 'column', value: 'n|heading', help: 'Clocks: the column of the values, from 1' },
  { name: 'time-column', value: 'n|heading|none', help: 'Clocks: the column of the times' },
];

/** Columns count from 0. */
export interface Layout {
  time?: number;
  value: number;
  /** Those that hold numbers. */
  numeric: number[];
  /** The fewest and the most cells that a row may have. */
  widths: [number, number];
  /** One for each column, or none. */
  headings: string[];
  /** Which columns are taken, if others are left out. */
  choice?: { text: string; rule: 'units' | 'assumed' | 'unclear' };
}

const TIME_HEADING =
  /^(mjd|t|time(stamp)?|date|epoch|utc|sod|elapsed)(?!\p{L})(?!.*(err|dif|off|int))/iu;
const VALUE_HEADING = /^(phase|offset|freq|diff|value|delta|tie(?!\p{L})|[xy](?!\p{L}))/iu;

function columnNamed(
  name: string,
  options: Options,
  numeric: number[],
  headings: string[],
): number | undefined {
  if (options[name] === undefined) return undefined;
  const asked = String(options[name]).toLowerCase();
  const found = numeric.find((i) => asked === `${i + 1}` || asked === headings[i]?.toLowerCase());
  if (found !== undefined) return found;
  const choices = numeric.map((i) => nameOf(i, headings)).join(', ');
  throw new Error(`--${name} takes a column of numbers. This file has: ${choices}.`);
}

export const nameOf = (column: number, headings: string[]): string =>
  headings[column] ? `${column + 1} (${headings[column].slice(0, 40)})` : `${column + 1}`;

/** From the cells of the first rows, and of the lines above them. */
export function layoutOf(
  rows: string[][],
  above: string[][],
  hasDates: boolean,
  options: Options,
): Layout {
  const lengths = rows.map(({ length }) => length).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1] ?? 1;
  const columns = [...Array(usual).keys()];
  const numbersIn = (i: number): number =>
    rows.filter((cells) => parseTyped(cells[i] ?? '') !== undefined || /^nan$/i.test(cells[i]))
      .length;
  const numeric = columns.filter((i) => numbersIn(i) > 0.2 * rows.length);
  if (numeric.length === 0) numeric.push(0);
  const headings = above.findLast(({ length }) => length === usual) ?? [];
  const onlyOne = (pattern: RegExp, but?: number): number | undefined => {
    const found = numeric.filter((i) => i !== but && pattern.test(headings[i] ?? ''));
    return found.length === 1 ? found[0] : undefined;
  };

  const asked = columnNamed('column', options, numeric, headings);
  const isTimeless = options['time-column'] === 'none' || numeric.length === 1;
  const named = isTimeless
    ? undefined
    : (columnNamed('time-column', options, numeric, headings) ??
      (hasDates ? 0 : onlyOne(TIME_HEADING, asked)));
  const toldTime = named === asked ? undefined : named;
  const toldValue = asked ?? onlyOne(VALUE_HEADING, toldTime);
  const time = toldTime ?? (isTimeless || numeric[0] === toldValue ? undefined : numeric[0]);
  const value = toldValue ?? numeric.find((i) => i !== time) ?? numeric[0];

  const last = numeric[numeric.length - 1];
  // A remark after the numbers may have any number of words.
  const hasRemarks = rows.some((cells) => /^\p{L}/u.test(cells[last + 1] ?? ''));
  const widths: Layout['widths'] = [last + 1, hasRemarks ? Infinity : last + 1];
  const layout = { time, value, numeric, widths, headings };
  const isUnused = (i: number): boolean =>
    i !== time && i !== value && rows.some((cells) => cells[i]);
  if (!hasRemarks && !columns.some(isUnused)) return layout;
  const isSure =
    (toldValue !== undefined && (toldTime !== undefined || options['time-column'] === 'none')) ||
    (numeric.length === 2 && (toldTime !== undefined || last === 1));
  const times =
    time === undefined ? 'with no times' : `and the times from ${nameOf(time, headings)}`;
  const text = `The values are taken from column ${nameOf(value, headings)}, ${times}. The other columns are left out (--column, --time-column).`;
  const isGuess = toldValue === undefined && numeric.length > 2;
  return { ...layout, choice: { text, rule: isSure ? 'units' : isGuess ? 'unclear' : 'assumed' } };
}
