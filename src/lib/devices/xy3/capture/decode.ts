// Clocks a capture's data lines into frames, as a scanhead would.
//
//            XY3-100 compatible              XY2-100
//   SYNC     ‾\_______________/‾\___         _/‾‾‾‾‾‾‾‾‾‾‾‾\___/‾‾‾
//   CLK      __/‾\_/‾\ … _/‾\___/‾\_         _/‾\_/‾\ … ‾\_/‾\_/‾\_
import { grown } from '$lib/columns/grow';
import { readWord, XY2_BITS, type Word } from '../forward/words';
import type { Signals } from './signals';
import { maskOf, UNUSED, type Wiring } from './wiring';

export const FAULT = {
  parity: 1,
  frameLength: 2,
  unknownWord: 4,
  unsteadyData: 8,
  clockGlitch: 16,
  framePeriod: 32,
  oddWord: 64,
} as const;

export type Fault = keyof typeof FAULT;

/** Frames as columns. One of the wrong length is kept as a fault, and its words mean nothing. */
export class Frames {
  count = 0;
  /** The change of the capture at which its first bit was read. */
  changes = new Uint32Array(64);
  /** How many bits it had. */
  bits = new Uint32Array(64);
  faults = new Uint8Array(64);
  /** The shortest time from one bit to the next. */
  shortestS = new Float64Array(64);
  /** For each channel that was read. */
  words: Uint32Array[];
  /** For each of them, whether most of its XY2-100 positions have 18 bits. */
  isWide: boolean[] = [];
  /** By frame, the columns whose word is of a type that cannot be right there, as bits. */
  readonly odd = new Map<number, number>();

  constructor(channels: number) {
    this.words = Array.from({ length: channels }, () => new Uint32Array(64));
  }

  add(change: number, bits: number, faults: number, shortestS: number, words: Uint32Array): void {
    if (this.count === this.bits.length) {
      [this.changes, this.bits] = [grown(this.changes), grown(this.bits)];
      [this.faults, this.shortestS] = [grown(this.faults), grown(this.shortestS)];
      this.words = this.words.map((column) => grown(column));
    }
    const at = this.count++;
    [this.changes[at], this.bits[at], this.faults[at]] = [change, bits, faults];
    this.shortestS[at] = shortestS;
    this.words.forEach((column, i) => (column[at] = words[i]));
  }

  isWhole(frame: number): boolean {
    return !(this.faults[frame] & FAULT.frameLength);
  }

  isOdd(frame: number, column: number): boolean {
    const hasOdd = (this.faults[frame] & FAULT.oddWord) !== 0;
    return hasOdd && ((this.odd.get(frame) ?? 0) & (1 << column)) !== 0;
  }

  word(frame: number, column: number): Word | undefined {
    if (!this.isWhole(frame)) return undefined;
    const word = readWord(this.words[column][frame], this.bits[frame], this.isWide[column]);
    return this.isOdd(frame, column) ? { ...word, kind: 'odd' } : word;
  }
}

export type Lines = Pick<Wiring, 'bus' | 'clock' | 'sync' | 'inverted'>;

export const channelsOf = ({ axes }: Wiring): number[] => axes.filter((each) => each !== UNUSED);

/** Each level is read as it stood just before the clock fell. `end` limits the changes looked at. */
export function clockIn(
  signals: Signals,
  { bus, clock, sync, inverted }: Lines,
  channels: readonly number[],
  end = signals.count,
): Frames {
  const { levels, timesS } = signals;
  const frames = new Frames(channels.length);
  const [clockMask, syncMask] = [1 << clock, 1 << sync];
  const [dataMask, invertedMask] = [maskOf(channels), maskOf(inverted)];
  const words = new Uint32Array(channels.length);
  let [bits, first, faults, shortestS, lastS, lead] = [0, 0, 0, Infinity, 0, 0];
  // A capture begins and ends anywhere, so a frame that it cuts off is no fault.
  let isCutOff = true;
  let mayBeginLate = false;
  let [idleClocks, isLastBitLate] = [0, false];

  const dueBits = (): number => (bus === 'xy2' ? XY2_BITS : lead ? 32 : 24);
  function close(): void {
    const isWhole = bits === dueBits();
    if (frames.count === 0) mayBeginLate = isCutOff;
    if (isWhole || (bits > 0 && !isCutOff)) {
      frames.add(first, bits, faults | (isWhole ? 0 : FAULT.frameLength), shortestS, words);
    }
    [bits, faults, shortestS, idleClocks, isCutOff] = [0, 0, Infinity, 0, false];
    words.fill(0);
  }

  for (let i = 1; i < end; i++) {
    const before = levels[i - 1] ^ invertedMask;
    const changed = levels[i - 1] ^ levels[i];
    const fallen = before & changed;
    const isSyncLow = (before & syncMask) === 0;
    // A sender may raise SYNC during the last bit, or else keep the clock running between frames.
    const isBetween = bus === 'xy3' && !isSyncLow && fallen & clockMask;
    if (isBetween && ++idleClocks === 2 && isLastBitLate) bits--;
    if (isBetween) isLastBitLate = idleClocks === 1 && bits === dueBits() - 1;
    if (fallen & clockMask && (!isBetween || isLastBitLate)) {
      if (bits++ === 0) [first, lead] = [i, (before >> channels[0]) & 1];
      else shortestS = Math.min(shortestS, timesS[i] - lastS);
      lastS = timesS[i];
      if (changed & dataMask) faults |= FAULT.unsteadyData;
      for (let c = 0; c < words.length; c++)
        words[c] = (words[c] << 1) | ((before >> channels[c]) & 1);
      if (bus === 'xy2' && isSyncLow) close();
    }
    if (bus === 'xy3' && fallen & syncMask) close();
  }
  if (bits === dueBits() && bus === 'xy3') close();
  // The tail of a long frame can pass for a short one.
  if (mayBeginLate && frames.count > 1 && frames.bits[0] === 24 && frames.bits[1] === 32)
    dropFirst(frames);
  frames.isWide = frames.words.map(
    (column) => bus === 'xy2' && isMostlyWide(column.subarray(0, frames.count)),
  );
  return frames;
}

function dropFirst(frames: Frames): void {
  const { changes, bits, faults, shortestS, words } = frames;
  for (const column of [changes, bits, faults, shortestS, ...words]) column.copyWithin(0, 1);
  frames.count--;
}

function isMostlyWide(words: Uint32Array): boolean {
  const wide = words.reduce((sum, word) => sum + Number(readWord(word, XY2_BITS).width === 18), 0);
  return wide > words.length / 2;
}
