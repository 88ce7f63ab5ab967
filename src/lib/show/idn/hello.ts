// IDN-Hello: the packet header, discovery and client groups. Big-endian throughout.
import { concatBytes, viewOf } from '$lib/bytes/bytes';
import { fromHex, hex, toHex } from '$lib/bytes/hex';
import { packetBytes } from '$lib/bytes/slab';
import { decodePadded } from '$lib/text/encoding';
import { encodePadded, type FlagWords } from './fields';

export const IDN_PORT = 7255;
export const HEADER_BYTES = 4;
/** A unit closes a connection on which nothing has come for this long (7.2). */
export const LINK_TIMEOUT_MS = 1000;

export const COMMAND = {
  void: 0x00,
  ping: 0x08,
  pingReply: 0x09,
  group: 0x0c,
  groupReply: 0x0d,
  scan: 0x10,
  scanReply: 0x11,
  serviceMap: 0x12,
  serviceMapReply: 0x13,
  serviceParameters: 0x20,
  serviceParametersReply: 0x21,
  unitParameters: 0x22,
  unitParametersReply: 0x23,
  linkParameters: 0x28,
  linkParametersReply: 0x29,
  message: 0x40,
  messageAndAcknowledge: 0x41,
  close: 0x44,
  closeAndAcknowledge: 0x45,
  abort: 0x46,
  acknowledgement: 0x47,
} as const;

export const SERVICE_TYPE = {
  uart: 0x04,
  dmx: 0x05,
  midi: 0x08,
  laser: 0x80,
  audio: 0x84,
} as const;

export const UNIT_STATUS = {
  malfunction: 0x80,
  offline: 0x40,
  excluded: 0x20,
  occupied: 0x10,
  realtime: 0x01,
} as const;
export const UNIT_TROUBLE: FlagWords = [
  [UNIT_STATUS.malfunction, 'The unit has a lasting fault'],
  [UNIT_STATUS.offline, 'The unit is offline: starting, too hot, or stopped'],
  [UNIT_STATUS.excluded, 'This client group is excluded'],
  [UNIT_STATUS.occupied, 'All sessions are occupied'],
];

export const GROUP_OPERATION = { get: 0x01, set: 0x02 } as const;
export const GROUP_RESULT = { done: 0, wrongCode: 0xfd, unsupported: 0xfe, invalid: 0xff } as const;

export const NAME_BYTES = 20;
export const UNIT_ID_BYTES = 16;
export const SCAN_REPLY_BYTES = 4 + UNIT_ID_BYTES + NAME_BYTES;
export const GROUP_REQUEST_BYTES = 16;
const SERVICE_BYTES = 4 + NAME_BYTES;

export interface Unit {
  name: string;
  /** As the standard prints it: `01-123456789ABC`. */
  unitId: string;
  status: number;
}

export interface Service {
  id: number;
  type: number;
  name: string;
  isDefault?: boolean;
  /** The unit behind this one that offers the service. None, or 0, for the unit itself. */
  relay?: number;
}

export interface ServiceMap {
  relays: { number: number; name: string }[];
  services: Service[];
}

export interface GroupRequest {
  operation: number;
  mask: number;
  code: string;
}

export function packetOf(
  command: number,
  sequence = 0,
  payload: ArrayLike<number> = [],
  group = 0,
): Uint8Array {
  const packet = packetBytes(HEADER_BYTES + payload.length);
  packet[0] = command;
  packet[1] = group;
  packet[2] = sequence >> 8;
  packet[3] = sequence;
  packet.set(payload, HEADER_BYTES);
  return packet;
}

export const sequenceOf = (packet: Uint8Array): number => (packet[2] << 8) | packet[3];
export const groupOf = (packet: Uint8Array): number => packet[1] & 0x0f;

/** Only these can light a projector. */
export function isRealtime(packet: Uint8Array): boolean {
  return packet[0] >= COMMAND.message && packet[0] !== COMMAND.acknowledgement;
}

/** Why a unit with this status may get no light. Offline includes its own emergency stop (4.1.2). */
export function shutdownIn(status: number): string | undefined {
  if (status & UNIT_STATUS.malfunction) return 'The projector reports a malfunction.';
  if (!(status & UNIT_STATUS.offline)) return undefined;
  return 'The projector is offline: its emergency stop is pressed, or it is starting or too hot.';
}

/** What a unit sends, and a client never does. */
export function isReply([command]: Uint8Array): boolean {
  return command === COMMAND.acknowledgement || (command < COMMAND.message && command % 2 === 1);
}

/** The two lowest bits of a media type count its versions (IDN-Stream 1.2). */
export function isOfType({ type }: Service, wanted: number): boolean {
  return (type & 0x80 ? type & ~3 : type) === wanted;
}

export function encodeScanReply({ name, unitId, status }: Unit): Uint8Array {
  const id = fromHex(unitId.replace('-', ''));
  const reply = new Uint8Array(SCAN_REPLY_BYTES);
  const version = 0x01;
  reply.set([SCAN_REPLY_BYTES, version, status, 0, id.length, ...id]);
  reply.set(encodePadded(name, NAME_BYTES), 4 + UNIT_ID_BYTES);
  return reply;
}

export function decodeScanReply(payload: Uint8Array): Unit | undefined {
  if (payload.length < SCAN_REPLY_BYTES || payload[0] < SCAN_REPLY_BYTES) return undefined;
  const identifier = payload.subarray(6, 5 + Math.min(payload[4], UNIT_ID_BYTES - 1));
  return {
    unitId: `${hex(payload[5])}-${toHex(identifier, '')}`,
    name: decodePadded(payload.subarray(4 + UNIT_ID_BYTES, SCAN_REPLY_BYTES)),
    status: payload[2],
  };
}

export function encodeServiceMap({ relays, services }: ServiceMap): Uint8Array {
  return concatBytes([
    [4, SERVICE_BYTES, relays.length, services.length],
    ...relays.flatMap(({ number, name }) => [[0, 0, 0, number], encodePadded(name, NAME_BYTES)]),
    ...services.flatMap(({ id, type, name, isDefault, relay = 0 }) => [
      [id, type, isDefault ? 1 : 0, relay],
      encodePadded(name, NAME_BYTES),
    ]),
  ]);
}

export function decodeServiceMap(payload: Uint8Array): ServiceMap | undefined {
  const [headerBytes, entryBytes, relayCount, serviceCount] = payload;
  const count = relayCount + serviceCount;
  const isWhole = payload.length >= headerBytes + count * entryBytes;
  if (!isWhole || headerBytes < 4 || entryBytes < SERVICE_BYTES) return undefined;
  const entries = Array.from({ length: count }, (_, i) => {
    const entry = payload.subarray(headerBytes + i * entryBytes);
    const [id, type, flags, relay] = entry;
    const name = decodePadded(entry.subarray(4, SERVICE_BYTES));
    return { id, type, name, isDefault: (flags & 1) !== 0, relay };
  });
  return {
    relays: entries.slice(0, relayCount).map(({ relay, name }) => ({ number: relay, name })),
    services: entries.slice(relayCount),
  };
}

export function encodeGroupRequest({ operation, mask, code }: GroupRequest): Uint8Array {
  return concatBytes([[GROUP_REQUEST_BYTES, operation, mask >> 8, mask], encodePadded(code, 12)]);
}

export function decodeGroupRequest(payload: Uint8Array): GroupRequest | undefined {
  if (payload.length < GROUP_REQUEST_BYTES || payload[0] < GROUP_REQUEST_BYTES) return undefined;
  const code = decodePadded(payload.subarray(4, GROUP_REQUEST_BYTES));
  return { operation: payload[1], mask: viewOf(payload).getUint16(2), code };
}

export function encodeGroupReply(result: number, mask: number): Uint8Array {
  return Uint8Array.of(4, result, mask >> 8, mask);
}

export function decodeGroupReply(
  payload: Uint8Array,
): { result: number; mask: number } | undefined {
  if (payload.length < 4 || payload[0] < 4) return undefined;
  return { result: payload[1], mask: viewOf(payload).getUint16(2) };
}
