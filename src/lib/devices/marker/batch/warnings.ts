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
  [/^=("|[A-Z]+[(\d])/, 'is a formula, and would be marked as it stands'],
  [/^'\d+$/, 'begins with an apostrophe, which would be marked too'],
  [
    /Ã[\u0080-\u00BFŸœ–]|Â[°µ±²³®©]|â€|ï»¿/,
    'looks like letters that were read in the wrong alphabet',
  ],
  [/[\u00AD\u200B\u2060\uFEFF\u202A-\u202E]/, 'holds a character that cannot be seen'],
  [/[\p{Cc}\uFFFD]/u, 'holds a line break or a character that is no letter'],
];
const SUMMARY =
  /^((grand|sub) ?)?(totals?|totale?|totaal|sum|summe|suma|somme|gesamt\w*|count|anzahl|end|итого|合计|总计)(?![\p{L}\p{N}_-])/iu;

/** Such as "A9" for both SN12 and B7. */
export const shapeOf = (cell: string): string => cell.replace(/\p{L}+/gu, 'A').replace(/\d+/g, '9');

const DATE = /^(\d{1,2}[-. ]+\p{L}{3}\.?|\p{L}{3}[- ]\d\d|\d{1,4}([-./])\d\d?\2\d{1,4})$/u;
const MONTH = /jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz]|^[^\p{L}]+$/iu;

/** What a spreadsheet does to a column shows in how a cell differs from the others. */
function damageIn(
  cells: readonly string[],
): [isDamaged: (cell: string) => boolean, what: string][] {
  const isDate = (cell: string): boolean => DATE.test(cell) && MONTH.test(cell);
  const isWhole = (cell: string): boolean => /^\d+$/.test(cell);
  const padded = new Set(cells.filter((cell) => /^0\d+$/.test(cell)).map(({ length }) => length));
  const [width = 0] = padded.size === 1 ? padded : [];
  const hasFewDates = cells.filter(isDate).length < cells.length / 2;
  const areAllPointed = cells.every((cell) => /^\d{4,}\.0$/.test(cell));
  return [
    [
      (cell) => isWhole(cell) && cell.length < width,
      `has fewer than the ${width} digits of the others, as when a spreadsheet has dropped its zeros`,
    ],
    [(cell) => hasFewDates && isDate(cell), 'looks like a code that a spreadsheet has made a date'],
    [() => areAllPointed, 'is a whole number, and its ".0" would be marked too'],
  ];
}

/** A heading with a digit in the shape of its rows, or in capitals and just as long as every one of them. */
function isLikeRows(heading: string, cells: readonly string[]): boolean {
  const alike = cells.filter((cell) => shapeOf(cell) === shapeOf(heading));
  if (/\d/.test(heading)) return alike.length >= Math.max(1, cells.length / 2);
  const isCode = (text: string): boolean =>
    /^[A-Z\d]+$/.test(text) && text.length === heading.length;
  return (
    alike.length > 1 && new Set(cells).size === cells.length && [heading, ...cells].every(isCode)
  );
}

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
  const tellOf = (isOdd: (cell: string, column: number) => boolean, what: string): void => {
    const found = where((cells) => cells.some(isOdd));
    const cell = rows[found[0]]?.find(isOdd);
    tell(found, `${cell ? JSON.stringify(cell) : 'a cell'} ${what}`);
  };
  for (const [test, what] of SUSPECTS) tellOf((cell) => test.test(cell), what);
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
    for (const [isDamaged, what] of damageIn(rows.map((cells) => cells[column])))
      tellOf((cell, i) => i === column && isDamaged(cell), what);
    const hasDigit = (cells: readonly string[]): boolean => /\d/.test(cells[column]);
    const numbered = rows.filter(hasDigit).length;
    const name = headings?.[column] ?? `Column ${column + 1}`;
    if (
      headings &&
      isLikeRows(
        name,
        rows.map((cells) => cells[column]),
      )
    )
      warnings.add(`The heading "${name}" looks like a row, and will not be marked.`);
    if (numbered < Math.max(2, rows.length / 2)) continue;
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
  }
  return [...warnings];
}
