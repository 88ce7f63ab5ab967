import { toHex } from '$lib/bytes/hex';
import { latin1 } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import type { PieceKind } from './framer';
import type { Description, Direction, Protocol } from './protocol';

export interface TrafficEntry {
  /** `data` is a piece of a file that travels outside any frame. */
  kind: PieceKind | 'data';
  bytes: Uint8Array;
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
    .replaceAll('\r', '↵')
    .replace(/[^ -~↵]/g, '·');
}

function describe(
  { kind, bytes, direction, request }: TrafficEntry,
  protocol: Protocol,
): Description {
  const size = counted(bytes.length, 'byte');
  if (kind === 'noise') return { summary: `${size} outside any frame`, fields: [] };
  if (kind === 'data') return { summary: `${size} of a file`, fields: [] };
  try {
    return protocol.describe(bytes, direction, request);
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
    text: showBytes(entry.bytes, protocol.isText),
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
    piece: Pick<TrafficEntry, 'kind' | 'bytes'>,
    direction: Direction,
    isRead: boolean,
    request?: Uint8Array,
  ): Uint8Array {
    const { kind } = piece;
    const bytes = piece.bytes.slice(0, kind === 'noise' ? LONGEST_NOISE : undefined);
    const number = this.#ever++;
    const entry = { kind, bytes, direction, isRead, request, timeMs: Date.now(), number };
    if (number < START_KEPT) this.#start.push(entry);
    keep(this.#all, entry);
    if (!isRead) keep(this.#withoutReads, entry);
    return bytes;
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
