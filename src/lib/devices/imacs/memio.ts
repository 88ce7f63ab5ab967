// radCASE writes a memio.dok for each project: where each value lies, and what it means. Only its
// columns are documented, so they are taken with tabs, with spaces, or as any spreadsheet saves them.
import { headingKey, readTable } from '$lib/text/table';
import { BLOCK_BYTES, type Area } from './frames';

export interface Element {
  area: Area;
  name: string;
  offset: number;
  /** In bytes. */
  length: number;
  /** For a value that is one bit of the byte at `offset`. */
  bit?: number;
  description: string;
  unit?: string;
  choices?: Record<number, string>;
  decimals: number;
  /** How many characters the controller shows it in, its sign and its point among them. */
  digits?: number;
}

export interface MemoryMap {
  elements: Element[];
  /** Lines that were not understood. */
  skipped: { line: number; text: string; reason: string }[];
}

export const LONGEST_MEMIO = 1_000_000;
const LONGEST_LINE = 1000;
const MOST_ELEMENTS = 5000;

const AREA_NAMES: [RegExp, Area][] = [
  [/^(ios?|ea|inputsandoutputs)(daten|data)?$/, 'io'],
  [/^(flags?|merker)(daten|data)?$/, 'flag'],
  [/^(pro[cz]e(ss|ß)|proc)(daten|data)?$/, 'process'],
  [/^(parameters?|params?)(daten|data)?$/, 'parameter'],
  [/^sys(tem)?(par|params?|parameters?)?(daten|data)?$/, 'system'],
];
const COLUMNS = [
  /^(element|name)$/,
  /^offset$/,
  /^(length|länge|laenge)/,
  /^(description|beschreibung)/,
  /^(unit|einheit)/,
  /^format$/,
];
const AREA_COLUMN = /^(area|section|block|bereich|abschnitt)$/;
const HEADING = /^[\W_]*\p{L}[\p{L} .-]*[:\]][\W_]*(element\b.*)?$/iu;
const NUMBER = /^(\d+|0x[0-9a-f]+)$/i;
const FORMAT = /digits?|de[zc]imal|^\d+([.,]\d+)?$/i;

const areaNamed = (text = ''): Area | undefined =>
  AREA_NAMES.find(([name]) => name.test(headingKey(text)))?.[1];
const placesIn = (cells: string[]): number[] =>
  COLUMNS.map((name) => cells.findIndex((cell) => name.test(headingKey(cell))));
const isHeader = (cells: string[]): boolean =>
  placesIn(cells)
    .slice(0, 3)
    .every((place) => place >= 0);

/** A heading such as `- IOs:`, `[Flags]` or `Parameter;;;`, perhaps with the column names after it. */
function areaHeaded(line: string): Area | undefined {
  return areaNamed(line.split(/\b(?:element|name)\b/i)[0]);
}

/** The six cells of a line whose columns are set apart by tabs or runs of spaces. */
function cellsOfLine(line: string): string[] | undefined {
  const [, name, offset, length, rest] =
    /^(\S+)\s+(\S+)\s+(bit\s*\d+|\d+)(?:\s+(.*))?$/i.exec(line.trim()) ?? [];
  if (!name) return undefined;
  const cells = (rest ?? '').split(/\s*\t\s*|\s{2,}/);
  const format = FORMAT.test(cells.at(-1) ?? '') ? (cells.pop() ?? '') : '';
  const [description = '', ...unit] = /^-?\d+\s*=/.test(cells[0] ?? '') ? ['', ...cells] : cells;
  return [name, offset, length, description, unit.join(' '), format];
}

function elementOf(area: Area, [name, offset, size, description, unit, format]: string[]): Element {
  const [, bit] = /^bit\s*(\d+)$/i.exec(size) ?? [];
  const start = Number(offset) + (Number(bit ?? 0) >> 3);
  const length = bit ? 1 : Number(size);
  if (!NUMBER.test(offset) || start > 0xffff)
    throw new Error('The offset is no number up to 65535.');
  if (!Number.isInteger(length) || length < 1 || length >= BLOCK_BYTES) {
    throw new Error('The length is neither "Bit n" nor 1 to 239 bytes.');
  }
  if (unit.length + format.length > LONGEST_LINE)
    throw new Error('The unit or format is too long.');
  const [, stated, example] = /(\d+)\s*de[zc]imal|^\d+[.,](\d+)$/i.exec(format) ?? [];
  const decimals = Number(stated ?? example?.length ?? 0);
  if (decimals > 9) throw new Error('A value has at most 9 decimals.');
  const pairs = [...unit.matchAll(/(-?\d+)\s*=\s*(.+?)(?=[,;\s]+-?\d+\s*=|\s*$)/g)];
  const choices =
    pairs.length > 0
      ? Object.fromEntries(pairs.map(([, code, meaning]) => [code, meaning]))
      : undefined;
  const plainUnit = choices || /^-*$/.test(unit) ? undefined : unit;
  return {
    area,
    name,
    offset: start,
    length,
    bit: bit ? Number(bit) & 7 : undefined,
    description,
    unit: plainUnit,
    choices,
    decimals,
    digits: Number(/(\d+)\s*digit/i.exec(format)?.[1]) || undefined,
  };
}

export function readMemio(text: string): MemoryMap {
  if (text.length > LONGEST_MEMIO)
    throw new Error('This is over 1 MB, which is too large for a memio.dok.');
  const table = readTable(text, isHeader);
  const isDelimited = table !== undefined && table.delimiter !== ' ';
  const rows = new Map(
    isDelimited
      ? table.rows.map(({ line, cells }) => [line, cells.map((cell) => cell.trim())])
      : [],
  );
  const places = placesIn(table?.header.cells ?? []);
  // A spreadsheet may have the area in a column of its own.
  const areaPlace =
    table?.header.cells.findIndex((cell) => AREA_COLUMN.test(headingKey(cell))) ?? -1;
  const map: MemoryMap = { elements: [], skipped: [] };
  let area: Area | undefined;

  for (const [index, content] of text.split(/\r\n?|\n/).entries()) {
    const line = index + 1;
    if (!/[\p{L}\p{N}]/u.test(content) || /^sep=.$/i.test(content)) continue;
    const short = content.slice(0, LONGEST_LINE);
    const row = rows.get(line);
    // Values under a heading that is not known must not pass for those of the area above.
    area = areaHeaded(short) ?? (HEADING.test(short) ? undefined : area);
    if (areaHeaded(short) || isHeader(row ?? short.split(/[\s;,|]+/))) continue;
    const isInPlace =
      row && NUMBER.test(row[places[1]] ?? '') && /^(bit\s*)?\d+$/i.test(row[places[2]] ?? '');
    if (isInPlace && row[areaPlace]) area = areaNamed(row[areaPlace]);
    const isAligned =
      isInPlace && (table?.delimiter !== '\t' || row.length <= table.header.cells.length);
    const cells = isAligned
      ? places.map((place) => row[place] ?? '')
      : cellsOfLine(row?.join('\t').slice(0, 1000) ?? short);
    try {
      if (!cells) throw new Error('It has no name, offset and length.');
      if (!area) throw new Error('No heading such as "IOs" or "Parameter" stands above it.');
      if (isAligned && row.slice(table?.header.cells.length).some(Boolean))
        throw new Error('It has more cells than the heading. Put quotes round text with commas.');
      map.elements.push(elementOf(area, cells));
    } catch (thrown) {
      map.skipped.push({
        line,
        text: short.trim().slice(0, 120),
        reason: (thrown as Error).message,
      });
    }
    if (map.elements.length > MOST_ELEMENTS)
      throw new Error(`A memory map may hold ${MOST_ELEMENTS} values, and this has more.`);
  }
  return map;
}
