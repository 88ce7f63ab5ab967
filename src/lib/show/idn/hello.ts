// IDN-Hello: the packet header, and finding out what a projector is. Big-endian throughout.
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { toHex } from '$lib/bytes/hex';
import { decodePadded, encodeText } from '$lib/bytes/text';

export const IDN_PORT = 7255;
export const HEADER_BYTES = 4;

export const COMMAND = {
  ping: 0x08,
  pingReply: 0x09,
  scan: 0x10,
  scanReply: 0x11,
  serviceMap: 0x12,
  serviceMapReply: 0x13,
  message: 0x40,
  close: 0x44,
  abort: 0x46,
} as const;

export const LASER_PROJECTOR = 0x80;

const NAME_BYTES = 20;
const UNIT_ID_BYTES = 16;
const SCAN_REPLY_BYTES = 4 + UNIT_ID_BYTES + NAME_BYTES;
const SERVICE_BYTES = 4 + NAME_BYTES;

export interface Unit {
  name: string;
  /** In hex, from its category on. */
  unitId: string;
}

export interface Service {
  id: number;
  type: number;
  name: string;
}

export function packetOf(
  command: number,
  sequence = 0,
  payload: ArrayLike<number> = [],
): Uint8Array {
  return concatBytes([[command, 0, sequence >> 8, sequence], payload]);
}

export function sequenceOf(packet: Uint8Array): number {
  return viewOf(packet).getUint16(2);
}

/** Only these can light a projector. */
export function isRealtime(packet: Uint8Array): boolean {
  return packet[0] >= COMMAND.message;
}

function padded(bytes: ArrayLike<number>, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, i) => bytes[i] ?? 0);
}

export function encodeScanReply(name: string, unitId: readonly number[]): Uint8Array {
  const [version, realtime] = [0x01, 0x01];
  return concatBytes([
    [SCAN_REPLY_BYTES, version, realtime, 0],
    padded([unitId.length, ...unitId], UNIT_ID_BYTES),
    padded(encodeText(name), NAME_BYTES),
  ]);
}

export function decodeScanReply(payload: Uint8Array): Unit | undefined {
  if (payload.length < SCAN_REPLY_BYTES) return undefined;
  return {
    unitId: toHex(payload.subarray(5, 5 + Math.min(payload[4], UNIT_ID_BYTES - 1)), ''),
    name: decodePadded(payload.subarray(4 + UNIT_ID_BYTES, SCAN_REPLY_BYTES)),
  };
}

export function encodeServiceMap(services: readonly Service[]): Uint8Array {
  const entries = services.flatMap(({ id, type, name }) => [
    [id, type, 0, 0],
    padded(encodeText(name), NAME_BYTES),
  ]);
  return concatBytes([[4, SERVICE_BYTES, 0, services.length], ...entries]);
}

export function decodeServiceMap(payload: Uint8Array): Service[] {
  const [headerBytes, entryBytes = 0, relays, count] = payload;
  if (entryBytes < SERVICE_BYTES) return [];
  return Array.from({ length: count }, (_, i) =>
    payload.subarray(headerBytes + (relays + i) * entryBytes),
  )
    .filter((entry) => entry.length >= SERVICE_BYTES)
    .map((entry) => ({
      id: entry[0],
      type: entry[1],
      name: decodePadded(entry.subarray(4, SERVICE_BYTES)),
    }));
}
