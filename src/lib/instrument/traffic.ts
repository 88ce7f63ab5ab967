import { toHex } from '$lib/bytes/hex';
import { decodeText, encodeText, latin1 } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import type { Piece, PieceKind } from './framer';
import { isLineEnd } from './lenient';
import type { Description, Direction, Field, Protocol } from './protocol';

export interface TrafficEntry extends Omit<Piece, 'kind'> {
  /** `data` is a piece of a file that travels outside any frame. A `remark` is text, and was never on the line. */
  kind: PieceKind | 'data' | 'remark';
  timeMs: number;
  direction: Direction;
  /** A read, its answer, or a routine report. These are the bulk of a log. */
  isRead: boolean;
  /** The request that it answers. */
  request?: Uint8Array;
}

export interface TrafficRow extends TrafficEntry, Description {
  /** The bytes as the log shows them. */
  text: string;
}

export interface TrafficCounts {
  all: number;
  withoutReads: number;
  /** Grows with every entry, also once the log is full. */
  ever: number;
}

export const TRAFFIC_KEPT = 20_000;
/** A replay needs the start, where the device said what it is and every setting was read. */
const START_KEPT = 600;
const LONGEST_NOISE = 1024;

export function showBytes(bytes: Uint8Array, isText = false): string {
  if (!isText) return toHex(bytes);
  return latin1(bytes)
    .replace(/[\r\n]/g, '↵')
    .replace(/[^ -~↵]/g, '·');
}

function describe(
  { kind, bytes, plain = bytes, form, direction, request }: TrafficEntry,
  protocol: Protocol,
): Description {
  const size = counted(bytes.length, 'byte');
  if (kind === 'remark') return { summary: decodeText(bytes), fields: [] };
  if (kind === 'echo') return { summary: 'Echo of the request, ignored', fields: [] };
  if (kind === 'noise' && isLineEnd(bytes)) return { summary: 'Line end, ignored', fields: [] };
  if (kind === 'noise') return { summary: `${size} outside any frame`, fields: [] };
  if (kind === 'data') return { summary: `${size} of a file`, fields: [] };
  try {
    const { summary, fields } = protocol.describe(plain, direction, request);
    const asItCame = (field: Field): Field =>
      form && field.label === 'Checksum' ? { ...field, value: form } : field;
    return { summary, fields: fields.map(asItCame) };
  } catch {
    // A frame may be shorter than its command calls for, and a saved log may hold anything.
    return { summary: `${size} that cannot be decoded`, fields: [] };
  }
}

export function describeEntry(entry: TrafficEntry, protocol: Protocol): TrafficRow {
  const { summary, fields } = describe(entry, protocol);
  return {
    ...entry,
    summary: entry.kind === 'damaged' ? `Damaged, ignored: ${summary}` : summary,
    fields,
    text: entry.kind === 'remark' ? '' : showBytes(entry.bytes, protocol.isText),
  };
}

type Numbered = TrafficEntry & { number: number };

/** The latest traffic. A frame costs one copy, and is decoded only when it is looked at. */
export class TrafficLog {
  protocol: Protocol;
  readonly #start: Numbered[] = [];
  readonly #all: Numbered[] = [];
  /** Kept apart, so that polling never pushes a write or a fault out of the log. */
  readonly #withoutReads: Numbered[] = [];
  #ever = 0;

  constructor(protocol: Protocol) {
    this.protocol = protocol;
  }

  /** Returns its own copy of the bytes. */
  add(
    piece: Pick<TrafficEntry, 'kind' | 'bytes' | 'plain' | 'form'>,
    direction: Direction,
    isRead: boolean,
    request?: Uint8Array,
  ): Uint8Array {
    const { kind } = piece;
    const bytes = piece.bytes.slice(0, kind === 'noise' ? LONGEST_NOISE : undefined);
    const number = this.#ever++;
    const entry: Numbered = { kind, bytes, direction, isRead, request, timeMs: Date.now(), number };
    if (piece.plain) [entry.plain, entry.form] = [piece.plain, piece.form];
    if (number < START_KEPT) this.#start.push(entry);
    keep(this.#all, entry);
    if (!isRead) keep(this.#withoutReads, entry);
    return bytes;
  }

  remark(text: string): void {
    this.add({ kind: 'remark', bytes: encodeText(text) }, 'received', false);
  }

  /** What looked like an echo has turned out to be all that came. `copy` is what `add` returned. */
  takeAsReply(copy: Uint8Array, request: Uint8Array): void {
    const entry = this.#all.findLast(({ bytes }) => bytes === copy);
    if (entry) [entry.kind, entry.request] = ['frame', request];
  }

  /** What has been added since `counts().ever` had this value. */
  since(ever: number): TrafficEntry[] {
    return this.#all.slice(Math.max(0, this.#all.length - (this.#ever - ever)));
  }

  counts(): TrafficCounts {
    return { all: this.#all.length, withoutReads: this.#withoutReads.length, ever: this.#ever };
  }

  rows(first: number, count: number, withReads: boolean): TrafficRow[] {
    const entries = (withReads ? this.#all : this.#withoutReads).slice(first, first + count);
    return entries.map((entry) => describeEntry(entry, this.protocol));
  }

  /** All that is still known, in order. */
  entries(): TrafficEntry[] {
    const known = new Set([...this.#start, ...this.#withoutReads, ...this.#all]);
    return [...known].sort((a, b) => a.number - b.number);
  }
}

function keep(list: Numbered[], entry: Numbered): void {
  if (list.push(entry) > TRAFFIC_KEPT) list.splice(0, TRAFFIC_KEPT / 10);
}
