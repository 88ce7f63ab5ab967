// Tables as people and spreadsheets save them: any delimiter, decimal commas, a title on top.
import Papa from 'papaparse';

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

/** Finds the delimiter under which an early row passes `isHeader`. Undefined if there is none. */
export function readTable(
  text: string,
  isHeader: (cells: string[]) => boolean,
  delimiters = DELIMITERS,
): Table | undefined {
  // Excel's `sep=;` line is blanked, not removed, so that line numbers hold.
  const plain = text.replace(/\r\n?/g, '\n').replace(/^sep=.(?=\n)/i, '');
  for (const delimiter of delimiters) {
    const early = rowsOf(plain, delimiter, HEADER_WITHIN_ROWS).rows.map(trimmed);
    const header = early.find(({ cells }) => isHeader(cells));
    if (!header) continue;
    const { rows, openQuoteLine } = rowsOf(plain, delimiter);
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
