// A bitmap field holds bare pixels, from the bottom left, with no padding.
import { concatBytes, equalBytes } from '$lib/bytes/bytes';
import { Refused, type Dialect } from '../model/dialect';
import { dwords, dwordsIn, FIFO, TCP } from './frames';

export const BITMAP_FIELDS = 6;
const PART_BYTES = 2000;
/** Parts are numbered by one byte when they are read back. */
export const LARGEST_BITMAP = 256 * PART_BYTES;
export const BITMAP = { get: 0, begin: 1, end: 2, more: 4 } as const;
const INFO = { received: 1, full: 4 };
export const MIDDLE_GREY = 128;

/** `greys` run from the top left, as in an image. With one bit a pixel, a set bit is black. */
export function packBitmap(greys: Uint8Array, width: number, bitsAPixel: number): Uint8Array {
  const packed = new Uint8Array(Math.ceil((greys.length * bitsAPixel) / 8));
  for (let i = 0; i < greys.length; i++) {
    const grey = greys[greys.length - width * (Math.floor(i / width) + 1) + (i % width)];
    if (bitsAPixel === 8) packed[i] = grey;
    else if (grey < MIDDLE_GREY) packed[i >> 3] |= 0x80 >> (i & 7);
  }
  return packed;
}

export async function readBitmap({ send }: Dialect, field: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let part = 0; ; part++) {
    const data = await send(TCP.bitmap, [BITMAP.get, field, part]);
    parts.push(data.subarray(2));
    if (data[0] !== part + 1) return concatBytes(parts);
  }
}

/** Resolves with what came of it, in words. */
export async function sendBitmap(
  marker: Dialect,
  field: number,
  bytes: Uint8Array,
  isArmed: boolean,
): Promise<string> {
  if (bytes.length === 0 || bytes.length > LARGEST_BITMAP)
    throw new Error(`A bitmap field holds 1 to ${LARGEST_BITMAP} bytes.`);
  const isQueued = dwordsIn(await marker.send(TCP.bitmapFifo, dwords(FIFO.get, 0, field)))[0] > 0;
  if (isQueued && !isArmed)
    throw new Error('Arm the device first: the bitmap FIFO is on, so this would be marked.');
  for (let at = 0; at < bytes.length; at += PART_BYTES) {
    const order =
      (at === 0 ? BITMAP.begin : 0) | (at + PART_BYTES >= bytes.length ? BITMAP.end : 0) ||
      BITMAP.more;
    const [, info] = await marker.send(TCP.bitmap, [
      order,
      field,
      0,
      ...bytes.subarray(at, at + PART_BYTES),
    ]);
    if (info & INFO.full) throw new Refused('The bitmap FIFO is full.');
    if (!(info & INFO.received)) throw new Refused('The marker did not take the bitmap.');
  }
  if (isQueued) return 'It waits in the bitmap FIFO.';
  if (!equalBytes(await readBitmap(marker, field), bytes))
    throw new Error('The bitmap was sent, but reads back differently.');
  return `Read back all ${bytes.length} bytes`;
}
