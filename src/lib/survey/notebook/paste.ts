// Cells that were copied from a spreadsheet.
import Papa from 'papaparse';
import { parseTyped } from '$lib/text/numbers';
import { isBlank, SPLAY, type Cells, type Column, type Style } from './cells';

const MOST_LINES = 10_000;
/** The fewest cells of a row with From and To. */
const WITH_STATIONS = 5;
const OPPOSED_DEG = 10;

const HEADINGS: Record<Column, RegExp> = {
  from: /^from( station)?$/,
  to: /^to( station)?$/,
  length: /^(length|len|tape|dist|distance)$/,
  azimuth: /^(azimuth|azi?|azm|compass|bearing)$/,
  inclination: /^(inclination|incl?|clino|gradient)$/,
  backAzimuth: /^(back|bs) ?(azimuth|azi?|azm|compass|bearing)$/,
  backInclination: /^(back|bs) ?(inclination|incl?|clino|gradient)$/,
  left: /^(left|l)$/,
  right: /^(right|r)$/,
  up: /^(up|u)$/,
  down: /^(down|d)$/,
  comment: /^(comments?|notes?|remarks?)$/,
};
const UNITS = /\b(m|metres|meters|ft|feet|deg|degrees|grads?|gon)$/;

const wordsOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^a-z%]+/g, ' ')
    .trim();

function columnOf(heading: string): Column | undefined {
  const name = wordsOf(heading).replace(UNITS, '').trim();
  return (Object.keys(HEADINGS) as Column[]).find((column) => HEADINGS[column].test(name));
}

/** Units in the headings win over those of the notebook. */
function styleOf(headings: string[], style: Style): Style {
  const units = headings.map(
    (heading) => UNITS.exec(wordsOf(heading))?.[0] ?? (heading.includes('°') ? 'deg' : ''),
  );
  function says(yes: RegExp, no: RegExp): boolean | undefined {
    const [isYes, isNo] = [yes, no].map((unit) => units.some((each) => unit.test(each)));
    if (isYes && isNo) throw new Error('The headings mix units. Convert the columns to one first.');
    return isYes || (isNo ? false : undefined);
  }
  return {
    ...style,
    isFeet: says(/^f/, /^m/) ?? style.isFeet,
    isGrads: says(/^g/, /^d/) ?? style.isGrads,
  };
}

/** Whether the fourth cells are back azimuths: most point against the second, or have no foresight. */
function hasBacksights(table: string[][], { isGrads }: Style): boolean {
  const pairs = table.filter((texts) => !isBlank(texts[3]) && !texts.slice(1, 3).every(isBlank));
  const opposed = pairs.filter((texts) => {
    const turn = (parseTyped(texts[1]) ?? NaN) - (parseTyped(texts[3]) ?? NaN);
    return Math.abs(Math.abs(turn) * (isGrads ? 0.9 : 1) - 180) < OPPOSED_DEG;
  });
  return 2 * opposed.length >= pairs.length;
}

/** The cursor waits in Length, so what is pasted there may just as well begin with its stations. */
function columnsFor(
  table: string[][],
  shown: readonly Column[],
  at: Column,
  style: Style,
): readonly Column[] {
  const fromHere = shown.slice(shown.indexOf(at));
  const count = Math.max(...table.map((texts) => texts.length));
  if (at !== 'length' || count < WITH_STATIONS) return fromHere;
  const fits = shown.includes('backAzimuth')
    ? hasBacksights(table, style)
    : count >= fromHere.length - 1;
  return fits && count <= fromHere.length ? fromHere : shown;
}

/**
 * @param shown the notebook's columns, for cells without headings
 * @param into the one that has the cursor
 */
export function pasted(
  text: string,
  shown: readonly Column[],
  style: Style,
  into = shown[0],
): { lines: Cells[]; style: Style } {
  const delimiter = ['\t', ';'].find((sign) => text.includes(sign)) ?? ',';
  const table = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' }).data;
  if (table.length > MOST_LINES)
    throw new Error(`Paste up to ${MOST_LINES} rows, or import the file.`);
  const named = (table[0] ?? []).map(columnOf);
  const hasHeadings = named.includes('length');
  const columns = hasHeadings ? named : columnsFor(table, shown, into, style);
  const lines = table.slice(Number(hasHeadings)).map((texts, i) => {
    const cells: Cells = {};
    texts.forEach((cell, at) => {
      const column = columns[at];
      if (column && columns.indexOf(column) === at) cells[column] = cell;
      else if (cell.trim())
        throw new Error(
          hasHeadings
            ? `Nothing is added. The notebook has no place for the column "${table[0][at] ?? at + 1}".`
            : `Nothing is added. Row ${i + 1} has more cells than there are columns. Show backsights or LRUD, or copy the headings too.`,
        );
    });
    // In a table, a shot with a From and an empty To goes to the wall.
    return cells.to?.trim() === '' && !isBlank(cells.from) ? { ...cells, to: SPLAY } : cells;
  });
  if (lines.length === 0) throw new Error('There are no rows in what was pasted.');
  return { lines, style: hasHeadings ? styleOf(table[0], style) : style };
}
