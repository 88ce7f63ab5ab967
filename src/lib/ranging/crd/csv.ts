// The ranges of CRD files as a table. Each value is copied as it is written, byte for byte, which
// keeps every digit and is many times faster than making strings.
import { viewOf } from '$lib/bytes/bytes';
import type { Pieces, Warn } from '$lib/inspection/format';
import { csvLine, type Cell } from '$lib/text/csv';
import { encodeText } from '$lib/text/encoding';
import { describeUtc } from '$lib/text/utc';
import { midnightOf, type Pass } from '../pass/passes';
import { codeOf, layoutFor, RECORD_TYPES } from '../records/records';
import { RangeTails } from '../records/range-tails';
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
const MOST_PIECES = 10_000;
const COMMA = 0x2c;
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

/** Bytes with room after them, so that they can be copied four at a time. */
function padded(bytes: Uint8Array): DataView {
  const copy = new Uint8Array(bytes.length + 3);
  copy.set(bytes);
  return viewOf(copy);
}

/** Returns where the copy ends. Up to three bytes beyond it are spoilt. */
function copy(from: DataView, start: number, end: number, to: DataView, at: number): number {
  for (let i = start, j = at; i < end; i += 4, j += 4) to.setInt32(j, from.getInt32(i, true), true);
  return at + end - start;
}

/** Writes the rows of one file, a piece at a time. */
class RowWriter {
  readonly #file: CrdFile;
  readonly #passesBefore: number;
  readonly #more?: MoreColumns;
  readonly #scanner: Scanner;
  readonly #text: DataView;
  /** With the cells that each gives, and the line's end. */
  readonly #tails: RangeTails<DataView>;
  #line = 1;
  #index = 0;
  /** The cells before a row's own, and what they hold for. */
  #lead = {
    index: NaN,
    midnight: NaN,
    code: NaN,
    cells: [] as Cell[],
    view: padded(new Uint8Array()),
  };
  #extra: { pass?: Pass; of?: ReturnType<MoreColumns['of']> } = {};

  constructor(file: CrdFile, passesBefore: number, more?: MoreColumns) {
    [this.#file, this.#passesBefore, this.#more] = [file, passesBefore, more];
    const { text } = file.lines;
    [this.#scanner, this.#text, this.#tails] = [
      new Scanner(text),
      viewOf(text),
      new RangeTails(text),
    ];
  }

  get hasEnded(): boolean {
    return this.#line > this.#file.codes.length;
  }

  /** A row that must be quoted comes as a piece of its own. */
  nextPieces(): (Uint8Array | string)[] {
    const { passes, codes, lines } = this.#file;
    const piece = new Uint8Array(PIECE_BYTES + 3 * LONGEST_PLAIN_LINE);
    const view = viewOf(piece);
    const pieces: (Uint8Array | string)[] = [];
    let first = 0;
    let at = 0;
    while (at < PIECE_BYTES && pieces.length < MOST_PIECES && !this.hasEnded) {
      const line = this.#line++;
      const code = codes[line - 1];
      if (code !== RANGE && code !== NORMAL_POINT) continue;
      while (line > passes[this.#index]?.lastLine) this.#index++;
      const pass = line > passes[this.#index]?.sessionLine ? passes[this.#index] : undefined;
      const tail = this.#tails.match(lines.starts[line - 1]);
      const end = tail
        ? this.#writeKnown(pass, tail, view, at)
        : this.#write(pass, line, piece, at);
      if (end >= 0) at = end;
      else {
        pieces.push(piece.subarray(first, at), this.#quoted(pass, line));
        first = at;
      }
    }
    return [...pieces, piece.subarray(first, at)];
  }

  #leadFor(pass: Pass | undefined, code: number, secondsOfDay: number): DataView {
    const midnight = pass ? midnightOf(pass, secondsOfDay) : -1;
    const index = this.#index;
    const lead = this.#lead;
    if (lead.index === index && lead.midnight === midnight && lead.code === code) return lead.view;
    const cells = [
      pass && this.#passesBefore + index + 1,
      pass?.station,
      pass?.pad,
      pass?.target,
      pass && describeUtc(midnight).slice(0, 10),
      RECORD_TYPES[code].id,
    ];
    const view = padded(encodeText(csvLine(cells).slice(0, -2)));
    this.#lead = { index, midnight, code, cells, view };
    return view;
  }

  #moreCells(pass: Pass | undefined, line: number): readonly string[] {
    const more = this.#more;
    if (more && this.#extra.pass !== pass)
      this.#extra = { pass, of: pass && more.of(this.#file, pass) };
    return this.#extra.of?.(line) ?? more?.names.map(() => '') ?? [];
  }

  /** This and `#write` return where the row ends, or -1 if it must be quoted. */
  #writeKnown(pass: Pass | undefined, tail: DataView, view: DataView, start: number): number {
    const { places, secondsOfDay } = this.#tails;
    const lead = this.#leadFor(pass, RANGE, secondsOfDay);
    if (lead.byteLength > LONGEST_PLAIN_LINE) return -1;
    let at = copy(lead, 0, lead.byteLength - 3, view, start);
    view.setUint8(at, COMMA);
    at = copy(this.#text, places[0], places[1], view, at + 1);
    view.setUint8(at, COMMA);
    at = copy(this.#text, places[2], places[3], view, at + 1);
    return copy(tail, 0, tail.byteLength - 3, view, at);
  }

  #write(pass: Pass | undefined, line: number, piece: Uint8Array, start: number): number {
    const [scanner, { codes, lines }] = [this.#scanner, this.#file];
    const code = codes[line - 1];
    scanner.position = lines.starts[line - 1];
    scanner.scanLine();
    const lead = this.#leadFor(pass, code, scanner.words > 1 ? scanner.numberAt(1) : NaN);
    const leadBytes = lead.byteLength - 3;
    if (lines.starts[line] - lines.starts[line - 1] + leadBytes >= LONGEST_PLAIN_LINE) return -1;
    piece.set(new Uint8Array(lead.buffer, 0, leadBytes), start);
    let end = copyCells(scanner, code, piece, start + leadBytes);
    if (end < 0) return -1;
    const rest = this.#more ? `,${this.#moreCells(pass, line).join()}\r\n` : '\r\n';
    for (let i = 0; i < rest.length; i++) piece[end++] = rest.charCodeAt(i);
    if (!this.#more && code === RANGE) {
      const { starts, ends } = scanner;
      const tailAt = start + leadBytes + 2 + ends[1] - starts[1] + ends[2] - starts[2];
      this.#tails.learn(padded(piece.subarray(tailAt, end)));
    }
    return end;
  }

  #quoted(pass: Pass | undefined, line: number): string {
    const values = valuesAt(this.#file, line, pass?.version ?? 1);
    const cells = RANGE_COLUMNS.map((name) => values[name]);
    return csvLine([...this.#lead.cells, ...cells, ...this.#moreCells(pass, line)]);
  }
}

export function* rangesAsCsv(files: readonly CrdFile[], warn: Warn, more?: MoreColumns): Pieces {
  const ids = recordsLeftOut(files);
  if (ids.length > 0) warn(`The table holds ranges only, without records ${ids.join(', ')}.`);
  yield csvLine([...PASS_COLUMNS, ...RANGE_COLUMNS, ...(more?.names ?? [])]);
  let passesBefore = 0;
  for (const file of files) {
    for (const writer = new RowWriter(file, passesBefore, more); !writer.hasEnded;)
      yield* writer.nextPieces();
    passesBefore += file.passes.length;
  }
}
