import { findBytes, hasBytesAt } from '$lib/bytes/bytes';
import type { Cutter } from './framer';

interface Delimiters {
  start: Uint8Array;
  /** It stands nowhere else in a frame. */
  end: number;
  longest: number;
  isIntact(frame: Uint8Array): boolean;
}

/** Cuts frames that begin with some fixed bytes and end with one. */
export function delimited({ start, end, longest, isIntact }: Delimiters): Cutter {
  return (bytes) => {
    if (!hasBytesAt(bytes, 0, start.subarray(0, bytes.length))) return { kind: 'noise', length: 1 };
    const length = bytes.subarray(0, longest).indexOf(end, start.length) + 1;
    if (length === 0) return bytes.length < longest ? undefined : { kind: 'noise', length: 1 };
    const frame = bytes.subarray(0, length);
    if (isIntact(frame)) return { kind: 'frame', length };
    // A frame that was cut short must not take the next one with it.
    const next = findBytes(frame, start, 1);
    return { kind: 'damaged', length: next > 0 ? next : length };
  };
}
