// Tables as people and spreadsheets save them: any delimiter, decimal commas, a title on top.
import Papa from 'papaparse';
import { PastLimit } from './errors';
import { countMarks } from './marks';
import { grouped } from './numbers';

export interface TableRow {
  /** Where the row begins, from 1. */
  line: number;
  /** As they stand, without their quotes. Trim them where spaces mean nothing. */
  cells: string[];
}

export interface Table {
  /** A space stands for any run of spaces. */
  delimiter: string;
  /** Its cells are trimmed. */
  header: TableRow;
  /** Titles and comments. Whoever reads the table must account for them. */
  above: TableRow[];
  /** Those below the header, without the blank ones. */
  rows: TableRow[];
  /** The line of a quote that never closes, and so swallows the rest. */
  openQuoteLine?: number;
}

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const HEADER_WITHIN_ROWS = 30;
const HEADER_WITHIN_LETTERS = 1 << 18;
/** Excel saves as many columns as this when a whole row has been formatted. */
export const TABLE_LIMITS = { columns: 16_384, rows: 250_000, cells: 6_000_000 };

function checkSize(count: number, what: keyof typeof TABLE_LIMITS): void {
  if (count <= TABLE_LIMITS[what]) return;
  throw new PastLimit(
    `The table has more than the limit of ${grouped(TABLE_LIMITS[what])} ${what}. Split it, or leave out what is not needed.`,
  );
}

/** The rows and cells are counted before any is made, by the marks that could part them. */
function checkMarks(text: string, delimiter: string): void {
  const rows = countMarks(text, '\n', TABLE_LIMITS.rows);
  checkSize(rows, 'rows');
  checkSize(rows + countMarks(text, delimiter, TABLE_LIMITS.cells), 'cells');
}

function rowsOf(
  text: string,
  delimiter: string,
  preview = 0,
): Pick<Table, 'rows' | 'openQuoteLine'> {
  const parsed = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
  const openRow = parsed.errors.find(({ code }) => code === 'MissingQuotes')?.row;
  const rows: TableRow[] = [];
  let openQuoteLine: number | undefined;
  let line = 1;
  for (const [index, cells] of parsed.data.entries()) {
    if (index === openRow) openQuoteLine = line;
    if (cells.some((cell) => cell.trim() !== '')) {
      rows.push({ line, cells: delimiter === ' ' ? cells.filter(Boolean) : cells });
    }
    line += cells.reduce((sum, cell) => sum + (cell.match(/\n/g)?.length ?? 0), 1);
  }
  return { rows, openQuoteLine };
}

const trimmed = ({ line, cells }: TableRow): TableRow => ({
  line,
  cells: cells.map((cell) => cell.trim()),
});

/**
 * Finds the delimiter under which an early row passes `isHeader`. Undefined if there is none.
 * Throws if the table is past the limits.
 */
export function readTable(
  text: string,
  isHeader: (cells: string[]) => boolean,
  delimiters = DELIMITERS,
): Table | undefined {
  // Excel's `sep=;` line is blanked, not removed, so that line numbers hold.
  const plain = text.replace(/\r\n?/g, '\n').replace(/^sep=.(?=\n)/i, '');
  const start = plain.slice(0, HEADER_WITHIN_LETTERS);
  for (const delimiter of delimiters) {
    const early = rowsOf(start, delimiter, HEADER_WITHIN_ROWS).rows.map(trimmed);
    const header = early.find(({ cells }) => isHeader(cells));
    if (!header) continue;
    checkMarks(plain, delimiter);
    const { rows, openQuoteLine } = rowsOf(plain, delimiter);
    for (const { cells } of rows) checkSize(cells.length, 'columns');
    return {
      delimiter,
      header,
      above: rows.filter(({ line }) => line < header.line),
      rows: rows.filter(({ line }) => line > header.line),
      openQuoteLine,
    };
  }
  return undefined;
}

/** The row much as it was written, for a message or a closer look. */
export const textOfRow = ({ cells }: TableRow): string =>
  cells.join(' ').replace(/\s+/g, ' ').trim();

/** A heading without case, spaces or punctuation, for matching: `Length (m)` is `lengthm`. */
export function headingKey(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
