import { viewOf } from '$lib/bytes/bytes';
import { allocatePoints, BLANKED, rgb, type Points } from '../picture/points';
import {
  hasDepth,
  isTrueColour,
  RECORD_BYTES,
  STATUS,
  statusOffset,
  type PointFormat,
} from './layout';
import { UNDEFINED_COLOUR } from './palette';
import type { Section } from './sections';

/** A section that holds points, with what gives them their colours. */
export interface Frame extends Section {
  palette: Uint32Array;
  colourTable?: Section;
}

export function readColours(bytes: Uint8Array, { dataOffset, records }: Section): Uint32Array {
  return Uint32Array.from({ length: records }, (_, i) => {
    const at = dataOffset + 3 * i;
    return rgb(bytes[at], bytes[at + 1], bytes[at + 2]);
  });
}

export function decodeFrame(
  bytes: Uint8Array,
  frame: Frame,
  points = allocatePoints(frame.records),
): Points {
  const view = viewOf(bytes);
  const format = frame.format as PointFormat;
  const { palette, records, colourTable } = frame;
  const { x, y, z, colour } = points;
  const [size, statusAt] = [RECORD_BYTES[format], statusOffset(format)];
  const [depth, trueColour] = [hasDepth(format), isTrueColour(format)];
  const table = colourTable && readColours(bytes, colourTable);
  for (let i = 0, at = frame.dataOffset; i < records; i++, at += size) {
    x[i] = view.getInt16(at);
    y[i] = view.getInt16(at + 2);
    if (depth) z[i] = view.getInt16(at + 4);
    let own: number;
    if (table) own = table[i];
    // Status, blue, green, red: read little-endian, the top three bytes are 0xRRGGBB.
    else if (trueColour) own = view.getUint32(at + statusAt, true) >>> 8;
    else {
      const index = bytes[at + statusAt + 1];
      own = index < palette.length ? palette[index] : UNDEFINED_COLOUR;
    }
    colour[i] = bytes[at + statusAt] & STATUS.blanked ? own | BLANKED : own;
  }
  return points;
}
