// The other ways in which samples could be packed. Such a frame is packed again, as is assumed.
import { statusIn } from './frames';
import { pack } from './pack';
import { FAST, SLOW, STEP_BITS, unpackFast, unpackSlow } from './packing';

const FIRST_BITS = 38;
const HEAD_BYTES = 5;

function unpackLowFirst(frame: Uint8Array, counts: Float64Array): void {
  let at = HEAD_BYTES * 8;
  for (let i = 0; i < counts.length; i++) {
    const bits = i === 0 ? FIRST_BITS : STEP_BITS;
    let value = 0;
    for (let bit = 0; bit < bits; bit++, at++) {
      if ((frame[at >> 3] >> (at & 7)) & 1) value += bit === bits - 1 ? -(2 ** bit) : 2 ** bit;
    }
    counts[i] = value + (counts[i - 1] ?? 0);
  }
}

export function repack(frame: Uint8Array, isLowFirst: boolean, isFromFirst: boolean): Uint8Array {
  if (!isLowFirst && !isFromFirst) return frame;
  const isFast = frame[0] === FAST.start;
  const counts = new Float64Array((isFast ? FAST : SLOW).samples);
  (isFast ? (isLowFirst ? unpackLowFirst : unpackFast) : unpackSlow)(frame, counts);
  const meant = isFromFirst
    ? counts.map((count, i) => (i === 0 ? count : counts[0] + count - counts[i - 1]))
    : counts;
  return pack(meant, statusIn(frame));
}
