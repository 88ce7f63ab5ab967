// Nothing that the X1 sends has a header or a checksum, so a frame is known by making sense.
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import type { Cutter } from '$lib/instrument/framer';
import { encodeText } from '$lib/text/encoding';
import { CR, LF } from '$lib/text/lines';
import { lengthOf } from '../model/vector';
import { AT, PACKET_BYTES, PACKET_TYPE, SENSORS_AT, vectorAt } from './packet';

export const PREFIX = encodeText('data:');
export const MEMORY = { read: 0x3d, write: 0x3e } as const;
/** The operation, the address and the length. */
export const MEMORY_HEAD_BYTES = 4;

const QUARTER_TURN = 0x4000;

/** USB needs this wrapper too, though the document says that it does not. */
export function wrap(payload: ArrayLike<number>): Uint8Array {
  return concatBytes([PREFIX, [payload.length], payload, [CR, LF]]);
}

export const payloadOf = (request: Uint8Array): Uint8Array =>
  request.subarray(PREFIX.length + 1, -2);

export const isShotType = (byte: number): boolean =>
  byte === PACKET_TYPE.shot || byte === PACKET_TYPE.calibration;

/** A shot states each gravity vector and also its size. Misplaced bytes do not agree so. */
function gravityAgrees(view: DataView, start: number, pair: 0 | 1): boolean {
  const size = view.getUint16(start + SENSORS_AT[pair].sizes, true);
  const length = lengthOf(vectorAt(view, start + SENSORS_AT[pair].gravity));
  return size > 0 && Math.abs(length - size) <= 2 + size / 500;
}

/** Whether 64 bytes are one whole shot, judged by all but their type. */
export function isSoundShot(packet: Uint8Array): boolean {
  const view = viewOf(packet);
  if (Math.abs(view.getInt16(AT.inclination, true)) > QUARTER_TURN) return false;
  const isCalibration = packet[0] === PACKET_TYPE.calibration;
  const isUnusedBlank = [0xffff, 0].includes(view.getUint16(AT.unused));
  if (gravityAgrees(view, 0, 0) && !isCalibration) {
    // A shot that was cut short ends in the first bytes of the next.
    const { gravity, field, sizes } = SENSORS_AT[1];
    const fieldGap = Math.abs(lengthOf(vectorAt(view, field)) - view.getUint16(sizes + 2, true));
    const hasSecondPair = lengthOf(vectorAt(view, gravity)) > 0;
    return (gravityAgrees(view, 0, 1) || !hasSecondPair) && (isUnusedBlank || fieldGap < 1);
  }
  // The vectors of a calibration shot are raw, so the fixed bits must do.
  if (!isUnusedBlank || (packet[AT.errors] & 0x0f) !== 0x0f) return false;
  for (let start = 1; start + SENSORS_AT[0].field <= PACKET_BYTES; start++) {
    if (isShotType(packet[start]) && gravityAgrees(view, start, 0)) return false;
  }
  return true;
}

function isMemoryHead([, , page, length]: Uint8Array): boolean {
  if (page < 0x80) return page <= 0x10 && length === PACKET_BYTES;
  return page === 0x90
    ? [16, 64, 128].includes(length)
    : [0x80, 0xe0].includes(page) && length === 4;
}

export const cut: Cutter = (bytes) => {
  const noise = { kind: 'noise', length: 1 } as const;
  if (isShotType(bytes[0])) {
    if (bytes.length < PACKET_BYTES) return undefined;
    return isSoundShot(bytes.subarray(0, PACKET_BYTES))
      ? { kind: 'frame', length: PACKET_BYTES }
      : noise;
  }
  if (bytes[0] !== MEMORY.read && bytes[0] !== MEMORY.write) return noise;
  if (bytes.length < MEMORY_HEAD_BYTES) return undefined;
  if (!isMemoryHead(bytes)) return noise;
  const length = MEMORY_HEAD_BYTES + bytes[3];
  return bytes.length < length ? undefined : { kind: 'frame', length };
};
