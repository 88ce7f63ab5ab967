import { Gunzip } from 'fflate';
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { crc32 } from '$lib/bytes/checksums';
import { checkUnpackedSize, PastLimit } from '../limits';

export interface Unpacked {
  bytes: Uint8Array;
  /** What was wrong with the packing. `bytes` is then what could be saved. */
  damage?: string;
}

/** Small, so that the size is checked often: one byte can unpack to a thousand. */
const STEP_BYTES = 1 << 14;
const TRAILER_BYTES = 8;

export function gunzip(packed: Uint8Array): Unpacked {
  const pieces: Uint8Array[] = [];
  let [at, size, lastMemberAt] = [0, 0, 0];
  const stream = new Gunzip((piece) => {
    checkUnpackedSize((size += piece.length), at + STEP_BYTES);
    pieces.push(piece);
  });
  stream.onmember = () => (lastMemberAt = size);
  try {
    for (; at < packed.length; at += STEP_BYTES) stream.push(packed.subarray(at, at + STEP_BYTES));
  } catch (thrown) {
    // Any other failure shows in the checksum.
    if (thrown instanceof PastLimit) throw thrown;
  }
  const bytes = concatBytes(pieces);
  // fflate does not verify the checksum.
  const isWhole =
    packed.length > TRAILER_BYTES &&
    viewOf(packed).getUint32(packed.length - TRAILER_BYTES, true) ===
      crc32(bytes.subarray(lastMemberAt));
  return {
    bytes,
    damage: isWhole
      ? undefined
      : 'The gzip file is damaged or cut short, so what was read may be wrong or incomplete. Fetch it again.',
  };
}
