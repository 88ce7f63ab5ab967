import { readTable } from '$lib/bytes/table';

export const MOST_ROWS = 20_000;
export const LARGEST_CSV = 8_000_000;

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

/** Throws, naming the line, sooner than mark something that the file does not mean. */
export function readSheet(text: string, { hasHeadings, isOneColumn }: Layout): Sheet {
  if (text.length > LARGEST_CSV)
    throw new Error('The file is over 8 MB. Split it into several batches.');
  const several = isOneColumn ? undefined : readTable(text, ({ length }) => length > 1);
  const table = several && several.delimiter !== ' ' ? several : readTable(text, () => true);
  if (!table) throw new Error('The file is empty.');
  if (table.openQuoteLine)
    throw new Error(`The quote on line ${table.openQuoteLine} never closes.`);
  const { header } = table;
  const rows = hasHeadings ? table.rows : [header, ...table.rows];
  if (rows.length === 0) throw new Error('The file has headings, but no rows.');
  if (rows.length > MOST_ROWS)
    throw new Error(`A batch holds ${MOST_ROWS} rows, and this has ${rows.length}. Split it.`);
  const width = header.cells.length;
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
    headings: header.cells.map((cell, i) => (hasHeadings && cell) || `Column ${i + 1}`),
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
