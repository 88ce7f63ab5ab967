import { toHex } from '$lib/bytes/hex';
import { counted } from '$lib/bytes/numbers';
import { latin1 } from '$lib/bytes/text';
import type { Piece } from './framer';
import type { Description, Direction, Protocol } from './protocol';

export interface TrafficEntry extends Piece {
  timeMs: number;
  direction: Direction;
  /** A read or its answer. Polling makes these the bulk of a log. */
  isRead: boolean;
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

export function showBytes(bytes: Uint8Array, isText = false): string {
  if (!isText) return toHex(bytes);
  return latin1(bytes)
    .replaceAll('\r', '↵')
    .replace(/[^ -~↵]/g, '·');
}

export function describeEntry(entry: TrafficEntry, protocol: Protocol): TrafficRow {
  const { kind, bytes, direction } = entry;
  const { summary, fields } =
    kind === 'noise'
      ? { summary: `${counted(bytes.length, 'byte')} outside any frame`, fields: [] }
      : protocol.describe(bytes, direction);
  return {
    ...entry,
    summary: kind === 'damaged' ? `Damaged, ignored: ${summary}` : summary,
    fields,
    text: showBytes(bytes, protocol.isText),
  };
}

/** The latest traffic. Frames are decoded only when they are looked at. */
export class TrafficLog {
  readonly #protocol: Protocol;
  readonly #all: TrafficEntry[] = [];
  /** Kept apart, so that polling never pushes a write or a fault out of the log. */
  readonly #withoutReads: TrafficEntry[] = [];
  #ever = 0;

  constructor(protocol: Protocol) {
    this.#protocol = protocol;
  }

  add({ kind, bytes }: Piece, direction: Direction, isRead: boolean): void {
    const entry = { kind, bytes: bytes.slice(), direction, isRead, timeMs: Date.now() };
    this.#ever++;
    for (const list of isRead ? [this.#all] : [this.#all, this.#withoutReads]) {
      if (list.push(entry) > TRAFFIC_KEPT) list.splice(0, TRAFFIC_KEPT / 10);
    }
  }

  counts(): TrafficCounts {
    return { all: this.#all.length, withoutReads: this.#withoutReads.length, ever: this.#ever };
  }

  rows(first: number, count: number, withReads: boolean): TrafficRow[] {
    const entries = (withReads ? this.#all : this.#withoutReads).slice(first, first + count);
    return entries.map((entry) => describeEntry(entry, this.#protocol));
  }
}
