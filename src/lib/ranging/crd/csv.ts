// The ranges of CRD files as a table. Each value is copied as it is written, byte for byte, which
// keeps every digit and is many times faster than making strings.
import type { Pieces, Warn } from '$lib/inspection/format';
import { csvLine, type Cell } from '$lib/text/csv';
import { encodeText } from '$lib/text/encoding';
import { describeUtc } from '$lib/text/utc';
import { midnightOf, type Pass } from '../pass/passes';
import { codeOf, layoutFor, RECORD_TYPES } from '../records/records';
import { Scanner } from '../records/scanner';
import { valuesAt } from './pass-records';
import type { CrdFile } from './read';

export interface MoreColumns {
  names: readonly string[];
  /** Returns the cells of each line of a pass. They are numbers, which need no quoting. */
  of(file: CrdFile, pass: Pass): (line: number) => readonly string[] | undefined;
}

const [RANGE, NORMAL_POINT] = ['10', '11'].map(codeOf);
const PASS_COLUMNS = ['pass', 'station', 'pad', 'target', 'date_utc', 'record'];
const RANGE_COLUMNS = [
  ...new Set(
    [RANGE, NORMAL_POINT].flatMap((code) => RECORD_TYPES[code].fields.map(({ name }) => name)),
  ),
];
const PIECE_BYTES = 1 << 20;
const LONGEST_PLAIN_LINE = 1000;
const [COMMA, CR, LF] = encodeText(',\r\n');
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w.]/.test(String.fromCharCode(byte))),
);

/** The kinds of data record, such as the weather's, that the table has no columns for. */
function recordsLeftOut(files: readonly CrdFile[]): string[] {
  const isLeftOut = (id: string, code: number): boolean =>
    /^(12|[2-6]\d)$/.test(id) && files.some(({ codes }) => codes.includes(code));
  return RECORD_TYPES.map(({ id }) => id).filter(isLeftOut);
}

const wordOrders: Uint8Array[] = [];

/** For each column, the word that fills it, or 0. */
function wordOrderOf(code: number, words: number): Uint8Array {
  const fields = layoutFor(RECORD_TYPES[code], words - 1).slice(0, words - 1);
  return Uint8Array.from(
    RANGE_COLUMNS,
    (name) => fields.findIndex((each) => each.name === name) + 1,
  );
}

/** Returns where the cells end, or -1 if one of them needs quoting or guarding. */
function copyCells(scanner: Scanner, code: number, piece: Uint8Array, start: number): number {
  const { text, starts, ends, numbers, words } = scanner;
  const order = (wordOrders[2 * words + Number(code === RANGE)] ??= wordOrderOf(code, words));
  let at = start;
  for (let column = 0; column < order.length; column++) {
    piece[at++] = COMMA;
    const word = order[column];
    if (word === 0) continue;
    const [end, isNumber] = [ends[word], !Number.isNaN(numbers[word])];
    for (let from = starts[word]; from < end; from++) {
      if (!isNumber && !IS_PLAIN[text[from]]) return -1;
      piece[at++] = text[from];
    }
  }
  return at;
}

function* rowsOf(file: CrdFile, passesBefore: number, more?: MoreColumns): Generator<Uint8Array> {
  const { passes, codes, lines } = file;
  const scanner = new Scanner(lines.text);
  let [piece, at] = [new Uint8Array(PIECE_BYTES), 0];
  let lead = { index: NaN, midnight: NaN, code: NaN, cells: [] as Cell[], bytes: encodeText('') };
  let extra: { pass?: Pass; of?: ReturnType<MoreColumns['of']> } = {};
  for (let line = 1, index = 0; line <= codes.length; line++) {
    const code = codes[line - 1];
    if (code !== RANGE && code !== NORMAL_POINT) continue;
    while (line > passes[index]?.lastLine) index++;
    const pass = line > passes[index]?.sessionLine ? passes[index] : undefined;
    scanner.position = lines.starts[line - 1];
    scanner.scanLine();
    const midnight = pass ? midnightOf(pass, scanner.words > 1 ? scanner.numberAt(1) : NaN) : -1;
    if (lead.index !== index || lead.midnight !== midnight || lead.code !== code) {
      const date = pass && describeUtc(midnight).slice(0, 10);
      const cells = [
        pass && passesBefore + index + 1,
        pass?.station,
        pass?.pad,
        pass?.target,
        date,
        RECORD_TYPES[code].id,
      ];
      lead = { index, midnight, code, cells, bytes: encodeText(csvLine(cells).slice(0, -2)) };
    }
    if (more && extra.pass !== pass) extra = { pass, of: pass && more.of(file, pass) };
    const tail = more && (extra.of?.(line) ?? more.names.map(() => ''));
    if (at + lead.bytes.length + 2 * LONGEST_PLAIN_LINE > PIECE_BYTES) {
      yield piece.subarray(0, at);
      [piece, at] = [new Uint8Array(PIECE_BYTES), 0];
    }
    const isShort =
      lines.starts[line] - lines.starts[line - 1] + lead.bytes.length < LONGEST_PLAIN_LINE;
    let end = isShort ? copyCells(scanner, code, piece, at + lead.bytes.length) : -1;
    if (end < 0) {
      const values = valuesAt(file, line, pass?.version ?? 1);
      yield piece.slice(0, at);
      yield encodeText(
        csvLine([...lead.cells, ...RANGE_COLUMNS.map((name) => values[name]), ...(tail ?? [])]),
      );
      at = 0;
      continue;
    }
    piece.set(lead.bytes, at);
    const rest = tail ? `,${tail.join()}` : '';
    for (let i = 0; i < rest.length; i++) piece[end++] = rest.charCodeAt(i);
    piece[end++] = CR;
    piece[end++] = LF;
    at = end;
  }
  yield piece.subarray(0, at);
}

export function* rangesAsCsv(files: readonly CrdFile[], warn: Warn, more?: MoreColumns): Pieces {
  const ids = recordsLeftOut(files);
  if (ids.length > 0) warn(`The table holds ranges only, without records ${ids.join(', ')}.`);
  yield csvLine([...PASS_COLUMNS, ...RANGE_COLUMNS, ...(more?.names ?? [])]);
  let passesBefore = 0;
  for (const file of files) {
    yield* rowsOf(file, passesBefore, more);
    passesBefore += file.passes.length;
  }
}
