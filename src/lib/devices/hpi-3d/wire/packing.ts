// A dynamic frame holds one absolute position, then the step to each further sample.
//
//   slow  AC B0 0D level flag2 flag | 48 bits | 3 × 32 bits  | sum
//   fast  AB level 17 flag2 flag    | 38 bits | 39 × 22 bits |
import { viewOf } from '$lib/bytes/bytes';

export const SLOW = { start: 0xac, code: 0x0d, bytes: 26, samples: 4 } as const;
export const FAST = { start: 0xab, code: 0x17, bytes: 117, samples: 40 } as const;

export const STEP_BITS = 22;
const LARGEST_STEP = 2 ** (STEP_BITS - 1);

export const isFastHeader = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === FAST.start && bytes[at + 2] === FAST.code;

export function unpackSlow(frame: Uint8Array, counts: Float64Array): void {
  const view = viewOf(frame);
  counts[0] = view.getInt16(6) * 2 ** 32 + view.getUint32(8);
  for (let i = 1; i < SLOW.samples; i++) counts[i] = counts[i - 1] + view.getInt32(8 + 4 * i);
}

export function unpackFast(frame: Uint8Array, counts: Float64Array): void {
  const high = (frame[5] << 24) | (frame[6] << 16) | (frame[7] << 8) | frame[8];
  let position = (counts[0] = high * 64 + (frame[9] >> 2));
  // Each step is read from the four bytes that end with its last bit.
  for (let i = 1, end = 78 + STEP_BITS; i < FAST.samples; i++, end += STEP_BITS) {
    const at = (end - 1) >> 3;
    const word = (frame[at - 3] << 24) | (frame[at - 2] << 16) | (frame[at - 1] << 8) | frame[at];
    counts[i] = position += (word << (32 - STEP_BITS - (-end & 7))) >> (32 - STEP_BITS);
  }
}

const bendAt = (counts: Float64Array, i: number): number =>
  Math.abs(counts[i - 1] - 2 * counts[i] + counts[i + 1]);

/**
 * Whether the step from one frame to the next is like the steps inside them. It may lie anywhere
 * between its two neighbours, and beyond them by what the motion's own roughness explains.
 */
export function continues(before: Float64Array, after: Float64Array): boolean {
  const last = before.length - 1;
  const isFast = before.length === FAST.samples;
  const step = after[0] - before[last];
  if (isFast && Math.abs(step) > LARGEST_STEP) return false;
  const [into, outOf] = [before[last] - before[last - 1], after[1] - after[0]];
  // Four samples say little about roughness, so slow frames get 100 nm of slack and fast ones 1 nm.
  const excess =
    Math.max(Math.min(into, outOf) - step, step - Math.max(into, outOf)) - (isFast ? 10 : 1000);
  if (excess <= 2 * Math.max(bendAt(before, last - 1), bendAt(after, 1))) return true;
  // A quarter of the bends must explain it: a few wild ones are the sign of a false frame.
  let rough = 0;
  for (let i = 1; i < last; i++) {
    rough += Number(8 * bendAt(before, i) >= excess) + Number(8 * bendAt(after, i) >= excess);
  }
  return rough >= (last - 1) / 2;
}
