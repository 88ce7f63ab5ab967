// The digital CSV of Saleae Logic: a time, then 0 or 1 for each channel.
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { Lines } from '$lib/text/lines';
import { parseTyped } from '$lib/text/numbers';
import { headingKey, readTable, type Table, type TableRow } from '$lib/text/table';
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

const isTime = (heading: string): boolean => Object.hasOwn(PER_SECOND, headingKey(heading));
/** Other instruments list their columns in a comment, and may have a time and many zeros too. */
const isComment = ([first]: string[]): boolean => /^#\s*\w/.test(first) && !isTime(first);
const isHeader = (cells: string[]): boolean =>
  cells.length >= 4 && cells.some(isTime) && !isComment(cells);
/** Rows without a digit, such as one of units, are no data. */
const hasDigit = ({ cells }: TableRow): boolean => cells.some((cell) => /\d/.test(cell));

function headOf(file: InputFile): Table | undefined {
  const head = file.head.slice(0, HEAD_CHARACTERS);
  return /time/i.test(head) ? readTable(head, isHeader) : undefined;
}

function levelOf(cell = ''): number | undefined {
  const level = cell === '0' ? 0 : cell === '1' ? 1 : parseTyped(cell);
  return level === 0 || level === 1 ? level : undefined;
}

/** The columns whose first rows hold levels. Any others, such as notes, are passed over. */
function channelsIn({ header, rows }: Table): number[] {
  const first = rows.filter(hasDigit).slice(0, 10);
  const holdsLevels = (i: number): boolean =>
    first.filter(({ cells }) => levelOf(cells[i]) !== undefined).length > first.length / 2;
  return header.cells.flatMap((heading, i) => (!isTime(heading) && holdsLevels(i) ? [i] : []));
}

export function isSaleae(file: InputFile): boolean {
  const table = headOf(file);
  if (!table) return false;
  const { length } = channelsIn(table);
  return length >= 3 && length > table.header.cells.filter(Boolean).length / 2;
}

export function readSaleae(
  file: InputFile,
  signals: Signals,
  { findings, progress }: ReadContext,
): void {
  const head = headOf(file);
  if (!head) {
    const message = 'There is no heading "Time" with at least three channels beside it.';
    return findings.add(RULES.damaged, { line: 1 }, message);
  }
  const { line: headerLine, cells: headings } = head.header;
  const timeColumn = headings.findIndex(isTime);
  const channels = signals.limited(channelsIn(head), { line: headerLine });
  const perS = PER_SECOND[headingKey(headings[timeColumn])] ?? 1;
  signals.names = channels.map((i) => headings[i]);

  for (const { line } of head.above)
    findings.add(RULES.notRead, { line }, 'This line is taken for a title.');
  const idle = headings.filter(
    (heading, i) => heading && i !== timeColumn && !channelsIn(head).includes(i),
  );
  if (idle.length > 0) {
    const message = `These columns hold no 0 or 1, and are not read: ${idle.join(', ')}.`;
    findings.add(RULES.notRead, { line: headerLine }, message);
  }

  let [lastS, originMs] = [-Infinity, NaN];
  function secondsIn(cell = ''): number {
    const [, whole, fraction = '0', zone = 'Z'] = TIMESTAMP.exec(cell.trim()) ?? [];
    if (!whole)
      return (parseTyped(perS === 1 ? cell.replace(/(?<=\d) ?s\s*$/, '') : cell) ?? NaN) / perS;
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
      if (!hasDigit({ line, cells })) {
        findings.add(RULES.notRead, { line: place }, 'This row holds no number, and is not read.');
        continue;
      }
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
