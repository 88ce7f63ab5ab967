// The digital CSV of Saleae Logic: a time, then 0 or 1 for each channel.
import { Lines } from '$lib/bytes/lines';
import { parseTyped } from '$lib/bytes/numbers';
import { headingKey, readTable, type Table } from '$lib/bytes/table';
import { decodeText } from '$lib/bytes/text';
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { RULES, type Signals } from './signals';

/** A capture has millions of rows, so the table is read in blocks. */
const BLOCK_LINES = 20_000;
const HEAD_CHARACTERS = 8192;
const PER_SECOND: Record<string, number | undefined> = {
  time: 1,
  times: 1,
  timems: 1e3,
  timeus: 1e6,
  timeµs: 1e6,
  timens: 1e9,
};
const TIMESTAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

const startOf = (cells: string[]): number => cells.findIndex((cell) => cell !== '');
const isHeader = (cells: string[]): boolean =>
  cells.filter(Boolean).length >= 4 && Object.hasOwn(PER_SECOND, headingKey(cells[startOf(cells)]));

function headOf(file: InputFile): Table | undefined {
  const head = file.head.slice(0, HEAD_CHARACTERS);
  return /time/i.test(head) ? readTable(head, isHeader) : undefined;
}

function levelOf(cell = ''): number | undefined {
  const level = cell === '0' ? 0 : cell === '1' ? 1 : parseTyped(cell);
  return level === 0 || level === 1 ? level : undefined;
}

/** The columns that have a heading, the time first. */
const columnsOf = ({ header }: Table): number[] =>
  header.cells.flatMap((cell, i) => (cell ? [i] : []));

export function isSaleae(file: InputFile): boolean {
  const table = headOf(file);
  if (!table) return false;
  const channels = columnsOf(table).slice(1);
  const rows = table.rows.slice(0, 10);
  const logical = rows.filter(({ cells }) =>
    channels.every((i) => levelOf(cells[i]) !== undefined),
  );
  return logical.length > rows.length / 2;
}

export function readSaleae(
  file: InputFile,
  signals: Signals,
  { findings, progress }: ReadContext,
): void {
  const head = headOf(file);
  if (!head) return;
  const { line: headerLine, cells: headings } = head.header;
  const [timeColumn, ...all] = columnsOf(head);
  const channels = signals.limited(all, { line: headerLine });
  const perS = PER_SECOND[headingKey(headings[timeColumn])] ?? 1;
  signals.names = channels.map((i) => headings[i]);

  let [lastS, originMs] = [-Infinity, NaN];
  function secondsIn(cell = ''): number {
    const [, whole, fraction = '0', zone = 'Z'] = TIMESTAMP.exec(cell.trim()) ?? [];
    if (!whole) return (parseTyped(cell) ?? NaN) / perS;
    // Seconds since 1970 would leave a double no room for nanoseconds.
    if (Number.isNaN(originMs)) originMs = Date.parse(whole + zone);
    return (Date.parse(whole + zone) - originMs) / 1000 + Number(fraction);
  }

  const lines = Lines.of(file.text);
  for (let first = headerLine + 1; first <= lines.count && !signals.isFull; first += BLOCK_LINES) {
    const end = lines.starts[Math.min(first - 1 + BLOCK_LINES, lines.count)];
    const block = decodeText(file.text.subarray(lines.starts[first - 1], end));
    const table = readTable(`${lines.at(headerLine)}\n${block}`, isHeader);
    for (const { line, cells } of table?.rows ?? []) {
      const [timeS, place] = [secondsIn(cells[timeColumn]), first + line - 2];
      const levels = channels.map((i) => levelOf(cells[i]));
      if (Number.isFinite(timeS) && timeS >= lastS && !levels.includes(undefined)) {
        signals.add(
          (lastS = timeS),
          levels.reduce<number>((bits, level = 0, i) => bits | (level << i), 0),
          place,
        );
      } else {
        const what =
          timeS < lastS
            ? 'Its time runs backwards.'
            : 'It should hold a time, then 0 or 1 for each channel.';
        findings.add(RULES.badLine, { line: place }, `This row is left out. ${what}`);
      }
    }
    progress(first / lines.count / 2);
  }
}
