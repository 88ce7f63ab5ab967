// Unix `compress` (.Z): LZW, with codes that grow from 9 bits, least significant bit first.
import { grown } from '$lib/columns/grow';
import { checkUnpackedSize } from '../limits';
import type { Unpacked } from './gzip';

const HEADER_BITS = 24;
const FIRST_WIDTH = 9;
const CLEAR = 256;
const DAMAGE = 'The .Z file is damaged, so only its beginning was read. Fetch it again.';

export function uncompress(packed: Uint8Array): Unpacked {
  const widest = packed[2] & 0x1f;
  const canClear = (packed[2] & 0x80) !== 0;
  if (!(widest >= FIRST_WIDTH && widest <= 16)) return { bytes: new Uint8Array(), damage: DAMAGE };
  // Each entry is a stretch of the output so far.
  const [starts, lengths] = [new Uint32Array(1 << widest), new Uint32Array(1 << widest)];
  const firstFree = canClear ? CLEAR + 1 : CLEAR;
  let output = new Uint8Array(packed.length * 4 + 16);
  let [size, previousLength] = [0, 0];
  let [bit, groupBit, width, free] = [HEADER_BITS, HEADER_BITS, FIRST_WIDTH, firstFree];

  // Codes are written in groups of eight, and a change of width abandons the rest of a group.
  function changeWidth(to: number): void {
    bit = groupBit += Math.ceil((bit - groupBit) / (8 * width)) * 8 * width;
    width = to;
  }

  for (;;) {
    if (free >= 1 << width && width < widest) changeWidth(width + 1);
    if (bit + width > packed.length * 8) return { bytes: output.subarray(0, size) };
    const at = Math.floor(bit / 8);
    const code =
      ((packed[at] | (packed[at + 1] << 8) | (packed[at + 2] << 16)) >>> (bit % 8)) &
      ((1 << width) - 1);
    bit += width;
    if (canClear && code === CLEAR) {
      changeWidth(FIRST_WIDTH);
      [free, previousLength] = [firstFree, 0];
      continue;
    }
    if (previousLength > 0 && free < starts.length) {
      starts[free] = size - previousLength;
      lengths[free++] = previousLength + 1;
    }
    if (code >= free) return { bytes: output.subarray(0, size), damage: DAMAGE };
    previousLength = code < CLEAR ? 1 : lengths[code];
    if (size + previousLength > output.length) {
      checkUnpackedSize(size + previousLength, packed.length);
      output = grown(output, Math.ceil((size + previousLength) * 1.5));
    }
    if (code < CLEAR) output[size++] = code;
    // Byte by byte, because the newest entry overlaps what is being written.
    else
      for (let from = starts[code], end = size + previousLength; size < end;)
        output[size++] = output[from++];
  }
}
