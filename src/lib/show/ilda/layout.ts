// The ILDA Image Data Transfer Format (IDTF), revision 011. All numbers are big-endian.
import { encodeText } from '$lib/text/encoding';

export const SIGNATURE = encodeText('ILDA');
export const HEADER_BYTES = 32;
export const NAME_BYTES = 8;
/** Of points in a frame, and of frames in a file. */
export const MOST_RECORDS = 0xffff;

/** Offsets in a section's header (4.1). */
export const HEADER = {
  format: 7,
  name: 8,
  company: 16,
  records: 24,
  number: 26,
  total: 28,
  projector: 30,
} as const;

export const RESERVED_OFFSETS = [4, 5, 6, 31];

export const PALETTE_FORMAT = 2;
/** Proposed and never approved: one colour for each point of the next frame. */
export const COLOUR_TABLE_FORMAT = 3;

export type PointFormat = 0 | 1 | 4 | 5;

/** By format code. A point is X, Y, perhaps Z, status, then an index or blue, green, red. */
export const RECORD_BYTES: readonly number[] = [8, 6, 3, 3, 10, 8];

export const STATUS = { last: 0x80, blanked: 0x40, unused: 0x3f } as const;

export function isPointFormat(format: number): format is PointFormat {
  return format === 0 || format === 1 || format === 4 || format === 5;
}

export function hasDepth(format: PointFormat): boolean {
  return format === 0 || format === 4;
}

export function statusOffset(format: PointFormat): number {
  return hasDepth(format) ? 6 : 4;
}

export function isTrueColour(format: PointFormat): boolean {
  return format >= 4;
}

export function describeFormat(format: PointFormat): string {
  const colour = isTrueColour(format) ? 'true colour' : 'indexed colour';
  return `${format}: ${hasDepth(format) ? '3D' : '2D'}, ${colour}`;
}
