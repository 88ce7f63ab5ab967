// Whether a text is a table of shots, and where its headings are.
import { parseTyped } from '$lib/text/numbers';
import { readTable, type Table, type TableRow } from '$lib/text/table';
import { faultOf } from '../../model/survey';
import { isComment } from '../common/titles';
import { columnOf, isHeader, NEEDED } from './headings';

export const NO_STATION = /^(-|\.{1,3}|)$/;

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

/** A word over each column of a bare table: headings, then, but not ours. */
export function unknownHeadings({ above, delimiter, header, rows }: Table): TableRow | undefined {
  if (header.line > 0) return undefined;
  return above.find((row) => {
    const words = row.cells.filter((cell) => /\p{L}/u.test(cell));
    if (isComment(row) || words.length < NEEDED.length) return false;
    // Between spaces, a title has as many cells as it has words.
    const known = NEEDED.filter((each) => columnOf(words, each) >= 0);
    return delimiter !== ' ' || words.length === rows[0].cells.length || known.length >= 3;
  });
}

/** In `# order: from to tape compass clino`, the first two words stand over no column. */
function withoutPreamble(table: Table): Table {
  const { cells, line } = table.header;
  const first = Math.min(...NEEDED.map((each) => columnOf(cells, each)));
  return { ...table, header: { line, cells: cells.slice(first) } };
}

export function findShotTable(text: string): Table | undefined {
  const headed = readTable(text, isHeader);
  if (headed && !isComment(headed.header)) return headed;
  // A comment may name the columns between spaces, above rows that are parted by commas.
  if (headed?.rows.some((row) => !isComment(row) && row.cells.length >= NEEDED.length))
    return headed.delimiter === ' ' ? withoutPreamble(headed) : headed;
  const bare = findBareTable(text);
  if (!bare || unknownHeadings(bare)) return undefined;
  // Without headings, only shots that lead on from one another tell it from any table of numbers.
  const early = bare.rows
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
