// What in a list is probably not meant to be marked. Each is told before the start.
import { counted } from '$lib/text/numbers';

const NAMED = 3;
/** A title and its heading lie within these. */
const EARLY_ROWS = 5;
const SUSPECTS: [test: RegExp, what: string][] = [
  [/^$/, 'is empty'],
  [/^-?\d([.,]\d+)?E[+-]\d+$/i, 'looks like a number that a spreadsheet has shortened'],
  [/^[1-9]\d{14}0+$/, 'has over 15 digits and ends in zeros, as when a spreadsheet has rounded it'],
  [/^#([A-ZÄÖÜ/0]+[!?]|N\/A|NV|#+)$/, "is a spreadsheet's error"],
  [/[\p{Cc}\uFFFD]/u, 'holds a line break or a character that is no letter'],
];
const SUMMARY =
  /^((grand|sub) ?)?(totals?|totale?|totaal|sum|summe|suma|somme|gesamt\w*|count|anzahl|end|итого|合计|总计)(?![\p{L}\p{N}_-])/iu;

/** Such as "A9" for both SN12 and B7. */
export const shapeOf = (cell: string): string => cell.replace(/\p{L}+/gu, 'A').replace(/\d+/g, '9');

/** `firstRow` is the number of the first of `rows`. `headings` are the file's own, if it has any. */
export function warningsAbout(
  rows: readonly string[][],
  firstRow: number,
  headings?: readonly string[],
): string[] {
  const warnings = new Set<string>();
  const tell = (found: number[], what: string): void => {
    const more = found.length > NAMED ? ` and ${found.length - NAMED} more` : '';
    const numbers = found
      .slice(0, NAMED)
      .map((row) => firstRow + row)
      .join(', ');
    if (found.length > 0)
      warnings.add(`${found.length > 1 ? 'Rows' : 'Row'} ${numbers}${more}: ${what}.`);
  };
  const where = (test: (cells: string[], row: number) => boolean): number[] =>
    rows.flatMap((cells, row) => (test(cells, row) ? row : []));
  const repeats = (keyOf: (cells: string[]) => string): number[] => {
    const seen = new Set<string>();
    return where((cells) => seen.size === seen.add(keyOf(cells)).size && keyOf(cells) !== '');
  };

  const twins = new Set(repeats((cells) => cells.join('\0')));
  tell([...twins], 'a duplicate of an earlier row');
  for (const [test, what] of SUSPECTS) {
    const found = where((cells) => cells.some((cell) => test.test(cell)));
    const cell = rows[found[0]]?.find((each) => test.test(each));
    tell(found, `${cell ? JSON.stringify(cell) : 'a cell'} ${what}`);
  }
  const last = rows.length - 1;
  tell(
    where((cells, row) => row >= last - 2 && cells.some((cell) => SUMMARY.test(cell))),
    'this looks like a total, and not a part',
  );
  if (headings)
    tell(
      where((cells) => cells.every((cell, i) => cell === headings[i])),
      'the headings again',
    );

  for (const column of rows[0]?.keys() ?? []) {
    const hasDigit = (cells: readonly string[]): boolean => /\d/.test(cells[column]);
    const numbered = rows.filter(hasDigit).length;
    if (numbered < Math.max(2, rows.length / 2)) continue;
    const name = headings?.[column] ?? `Column ${column + 1}`;
    const repeated = repeats((cells) => cells[column]);
    // A lot number or a date repeats by design. A serial number does so only by mistake.
    if (repeated.length <= rows.length / 3)
      tell(
        repeated.filter((row) => !twins.has(row)),
        `a duplicate in "${name}", whose other values all differ`,
      );
    const isOdd = (cells: string[], row: number): boolean =>
      (row <= EARLY_ROWS || row === last) &&
      !hasDigit(cells) &&
      cells[column] !== '' &&
      !SUMMARY.test(cells[column]);
    if (numbered >= rows.length - EARLY_ROWS)
      tell(
        where(isOdd),
        `"${name}" has no digit, unlike the other ${counted(numbered, 'row')}. It may be a heading or a remark`,
      );
    if (
      headings &&
      hasDigit(headings) &&
      rows.every((cells) => shapeOf(cells[column]) === shapeOf(name))
    )
      warnings.add(`The heading "${name}" looks like a row, and will not be marked.`);
  }
  return [...warnings];
}
