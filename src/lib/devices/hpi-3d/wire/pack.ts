// The laser's side of `packing.ts`, for the simulator.
import { viewOf } from '$lib/bytes/bytes';
import { slowSum, SYSTEM, type Status } from './frames';
import { FAST, SLOW, STEP_BITS } from './packing';

function packSlow(counts: ArrayLike<number>, { level, flag, flag2 }: Status): Uint8Array {
  const frame = new Uint8Array(SLOW.bytes);
  const view = viewOf(frame);
  frame.set([SLOW.start, SYSTEM, SLOW.code, level, flag2, flag]);
  view.setInt16(6, Math.floor(counts[0] / 2 ** 32));
  view.setInt32(8, counts[0]);
  for (let i = 1; i < SLOW.samples; i++) view.setInt32(8 + 4 * i, counts[i] - counts[i - 1]);
  view.setUint16(24, slowSum(frame));
  return frame;
}

function packFast(counts: ArrayLike<number>, { level, flag, flag2 }: Status): Uint8Array {
  const frame = new Uint8Array(FAST.bytes);
  frame.set([FAST.start, level, FAST.code, flag2, flag]);
  let [at, waiting, waitingBits] = [5, 0, 0];
  const put = (value: number, bits: number): void => {
    waiting = (waiting << bits) | (value & ((1 << bits) - 1));
    for (waitingBits += bits; waitingBits >= 8; waitingBits -= 8) {
      frame[at++] = waiting >> (waitingBits - 8);
    }
  };
  put(Math.floor(counts[0] / 2 ** STEP_BITS), 16);
  put(counts[0], STEP_BITS);
  for (let i = 1; i < FAST.samples; i++) put(counts[i] - counts[i - 1], STEP_BITS);
  return frame;
}

/** Four counts make a slow frame, and forty a fast one. */
export const pack = (counts: ArrayLike<number>, status: Status): Uint8Array =>
  (counts.length === FAST.samples ? packFast : packSlow)(counts, status);
