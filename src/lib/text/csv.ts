export type Cell = string | number | undefined;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet would run a formula; a negative number must stay a number.
  const text = FORMULA_START.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly Cell[]): string {
  return cells.map(csvCell).join(',') + '\r\n';
}

/** A table in pieces of many rows each, so that no string has to hold all of a long one. */
export function* csvTable(
  header: readonly string[],
  rows: Iterable<readonly Cell[]>,
): Generator<string> {
  let piece = csvLine(header);
  for (const row of rows) {
    piece += csvLine(row);
    if (piece.length < 1 << 20) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
