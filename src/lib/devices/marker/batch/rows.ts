import { decodeText, isUtf8, toAsciiCompatible } from '$lib/text/encoding';
import { readTable, type TableRow } from '$lib/text/table';
import { shapeOf } from './warnings';

export const MOST_ROWS = 20_000;
const MOST_TITLES = 5;
const DELIMITERS = ['\t', ';', ',', '|'];
export const LARGEST_CSV = 8_000_000;

/** A file that is not Unicode does not say which of these it is in. */
export const CODE_PAGES = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
};

/** Undefined if the file is neither UTF-8 nor UTF-16. */
export function unicodeIn(bytes: Uint8Array): string | undefined {
  const text = toAsciiCompatible(bytes);
  return isUtf8(text) ? decodeText(text) : undefined;
}

export interface Sheet {
  headings: string[];
  rows: string[][];
  /** Lines above the table, such as a title, that are not marked. */
  linesAbove: number;
}

export interface Layout {
  hasHeadings: boolean;
  /** Commas and semicolons are part of the text. */
  isOneColumn: boolean;
}

/** The one that stands, outside quotes, on the most lines. */
function delimiterOf(text: string): string {
  const told = /^sep=(.)/i.exec(text)?.[1];
  const lines = text.replace(/"[^"]*"/g, '').split(/[\r\n]+/, 200);
  const counts = DELIMITERS.map((each) => lines.filter((line) => line.includes(each)).length);
  return told ?? DELIMITERS[counts.indexOf(Math.max(...counts))];
}

/** In a list of one column, only a blank line and a heading after it set a title apart. */
function titlesOfList(all: readonly TableRow[]): number {
  const isNumbered = (row?: TableRow): boolean => /\d/.test(row?.cells.join('') ?? '');
  const isHeading = (row: TableRow, i: number): boolean =>
    i > 0 && row.line > all[i - 1].line + 1 && !isNumbered(row) && isNumbered(all[i + 1]);
  const at = all.slice(0, MOST_TITLES + 1).findIndex(isHeading);
  // Rows like those below are no title.
  const shape = shapeOf(all[at + 1]?.cells.join('') ?? '');
  return all.slice(0, at).some(({ cells }) => shapeOf(cells.join('')) === shape)
    ? 0
    : Math.max(0, at);
}

/** Throws, naming the line, sooner than mark something that the file does not mean. */
export function readSheet(text: string, { hasHeadings, isOneColumn }: Layout): Sheet {
  const delimiter = isOneColumn ? '\t' : delimiterOf(text);
  // Some old programs end a file with Ctrl-Z.
  const table = readTable(text.endsWith('\x1a') ? text.slice(0, -1) : text, () => true, [
    delimiter,
  ]);
  if (!table) throw new Error('The file is empty.');
  if (table.openQuoteLine)
    throw new Error(`The quote on line ${table.openQuoteLine} never closes.`);
  const all = [table.header, ...table.rows];
  // A spreadsheet pads every line to one width, a title too.
  const usedBy = ({ cells }: TableRow): number =>
    cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  const firstWide = all.slice(0, MOST_TITLES + 1).findIndex((row) => usedBy(row) > 1);
  // One comma in a list of one column must not turn the rows above it into a title.
  const isTable =
    firstWide >= 0 && all.filter((row) => usedBy(row) > 1).length * 2 >= all.length - firstWide;
  const titles = !hasHeadings ? 0 : isTable ? firstWide : titlesOfList(all);
  const header = all[titles];
  const rows = all.slice(hasHeadings ? titles + 1 : 0);
  if (rows.length === 0) throw new Error('The file has headings, but no rows.');
  if (rows.length > MOST_ROWS)
    throw new Error(`A batch holds ${MOST_ROWS} rows, and this has ${rows.length}. Split it.`);
  const width = Math.min(header.cells.length, Math.max(...[header, ...rows].map(usedBy)));
  const odd = rows.find(
    ({ cells }) => cells.length < width || cells.slice(width).some((cell) => cell.trim()),
  );
  if (odd) {
    throw new Error(
      `Line ${odd.line} has ${odd.cells.length} cells, but line ${header.line} has ${width}. Mend it, or choose "One value a line".`,
    );
  }
  const above = text
    .split(/\r\n?|\n/, header.line - 1)
    .filter((line) => line.trim() && !/^sep=.$/i.test(line));
  return {
    headings: header.cells
      .slice(0, width)
      .map((cell, i) => (hasHeadings && cell.trim()) || `Column ${i + 1}`),
    rows: rows.map(({ cells }) => cells.slice(0, width).map((cell) => cell.trim())),
    linesAbove: above.length,
  };
}

export function sampleCsv(): string {
  const rows = Array.from(
    { length: 40 },
    (_, i) => `SN-${2601 + i},${['Zürich', 'Kraków', 'Porto'][i % 3]}\n`,
  );
  return `Serial,Plant\n${rows.join('')}`;
}
