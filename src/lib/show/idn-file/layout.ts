// IDN-File, draft of 2021: a header, a list of anchors, and for each a movie of IDN messages.
import { hasBytesAt, viewOf } from '$lib/bytes/bytes';
import { crc16Arc } from '$lib/bytes/checksums';
import { encodeText } from '$lib/text/encoding';

export const SIGNATURE = encodeText('IDN:');
export const DELIMITER = [0x1a, 0x1a];
/** 64-bit pointers, version 1. */
export const FORMAT_AND_VERSION = [1, 1];

export const HEADER = {
  title: 0x04,
  delimiter: 0x40,
  format: 0x42,
  createdMs: 0x48,
  firstAnchor: 0x60,
} as const;
export const HEADER_BYTES = 0x80;
export const TITLE_BYTES = 60;

export const CONTENT = {
  managedFreeSpace: 0x3800,
  unmanagedFreeSpace: 0x3802,
  startBeacon: 0x3815,
  recurringBeacon: 0x3816,
  endBeacon: 0x3817,
  anchor: 0x3880,
  locator: 0x3884,
} as const;

export const ANCHOR = {
  name: 0x04,
  next: 0x18,
  durationMs: 0x30,
  first: 0x60,
  last: 0x68,
  length: 0x70,
  locator: 0x78,
  tracks: 0x80,
} as const;
export const TRACK_BYTES = 0x40;
export const DURATION_OVERFLOW = 0xffffffff;

export const LOCATOR = { next: 0x08, entries: 0x10 } as const;
export const POINTER_BYTES = 8;
export const LOCATOR_STEP_US = 1e6;

const BEACON_HEAD_BYTES = 8;
export const BEACON_BYTES = 32;
/** Show data could pass for a shorter beacon, and longer ones would make a search slow. */
const SOUGHT_BYTES = { min: 12, max: 256 };

export const sizeAt = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];
export const contentAt = (bytes: Uint8Array, at: number): number => sizeAt(bytes, at + 2);
export const pointerAt = (bytes: Uint8Array, at: number): number =>
  Number(viewOf(bytes).getBigUint64(at));

export function hasHeader(bytes: Uint8Array): boolean {
  return hasBytesAt(bytes, 0, SIGNATURE) && hasBytesAt(bytes, HEADER.delimiter, DELIMITER);
}

export function fileMessage(content: number, size: number): Uint8Array {
  const message = new Uint8Array(size);
  message.set([size >> 8, size, content >> 8, content]);
  return message;
}

/** The data only has to be unlike show data, so it comes from the seed and a file is repeatable. */
export function encodeBeacon(content: number, seed: number): Uint8Array {
  const beacon = fileMessage(content, BEACON_BYTES);
  for (let i = BEACON_HEAD_BYTES, state = seed + 1; i < BEACON_BYTES; i++) {
    state = Math.imul(state, 1_664_525) + 1_013_904_223;
    beacon[i] = state >>> 24;
  }
  viewOf(beacon).setUint16(4, content);
  viewOf(beacon).setUint16(6, crc16Arc(beacon.subarray(BEACON_HEAD_BYTES)));
  return beacon;
}

export const isBeaconContent = (content: number): boolean =>
  content >= CONTENT.startBeacon && content <= CONTENT.endBeacon;

export function isBeaconAt(bytes: Uint8Array, at: number): boolean {
  const [size, content] = [sizeAt(bytes, at), contentAt(bytes, at)];
  if (!isBeaconContent(content) || sizeAt(bytes, at + 4) !== content) return false;
  if (size < BEACON_HEAD_BYTES || at + size > bytes.length) return false;
  return crc16Arc(bytes.subarray(at + BEACON_HEAD_BYTES, at + size)) === sizeAt(bytes, at + 6);
}

/** The first beacon from `from` on, or -1. */
export function findBeacon(bytes: Uint8Array, from: number): number {
  const mark = CONTENT.startBeacon >> 8;
  for (let at = bytes.indexOf(mark, from + 2); at >= 0; at = bytes.indexOf(mark, at + 1)) {
    const size = sizeAt(bytes, at - 2);
    if (size >= SOUGHT_BYTES.min && size <= SOUGHT_BYTES.max && isBeaconAt(bytes, at - 2))
      return at - 2;
  }
  return -1;
}
