import { viewOf } from '$lib/bytes/bytes';
import { encodeText } from '$lib/bytes/text';
import { BLANKED, lightOf, type Points } from '../points';
import {
  hasDepth,
  HEADER,
  HEADER_BYTES,
  NAME_BYTES,
  RECORD_BYTES,
  SIGNATURE,
  STATUS,
} from './layout';

const MAX_COUNT = 0xffff;
const COMPANY = 'Fieldbm';

function section(format: number, records: number, number: number, total: number): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + records * RECORD_BYTES[format]);
  const view = viewOf(bytes);
  bytes.set(SIGNATURE);
  bytes[HEADER.format] = format;
  bytes.set(encodeText(COMPANY).subarray(0, NAME_BYTES), HEADER.company);
  view.setUint16(HEADER.records, records);
  view.setUint16(HEADER.number, number);
  view.setUint16(HEADER.total, total);
  return bytes;
}

/** Writes true-colour frames, in 3D only if a point has depth. */
export function* writeIlda(frames: readonly Points[]): Generator<Uint8Array> {
  if (frames.length < 1 || frames.length > MAX_COUNT) {
    throw new Error(`An ILDA file holds 1 to ${MAX_COUNT} frames, not ${frames.length}.`);
  }
  const format = frames.some(({ z }) => z.some((depth) => depth !== 0)) ? 4 : 5;
  const size = RECORD_BYTES[format];
  for (const [number, { x, y, z, colour }] of frames.entries()) {
    if (x.length < 1 || x.length > MAX_COUNT) {
      throw new Error(`An ILDA frame holds 1 to ${MAX_COUNT} points, not ${x.length}.`);
    }
    const bytes = section(format, x.length, number, frames.length);
    const view = viewOf(bytes);
    for (let i = 0, at = HEADER_BYTES; i < x.length; i++, at += size) {
      view.setInt16(at, x[i]);
      view.setInt16(at + 2, y[i]);
      if (hasDepth(format)) view.setInt16(at + 4, z[i]);
      const status =
        (colour[i] & BLANKED ? STATUS.blanked : 0) | (i === x.length - 1 ? STATUS.last : 0);
      view.setUint32(at + size - 4, (lightOf(colour[i]) << 8) | status, true);
    }
    yield bytes;
  }
  yield section(format, 0, frames.length, frames.length);
}
