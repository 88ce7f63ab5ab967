// An IDN-Hello packet as fields that know their bytes.
import { hex } from '$lib/bytes/hex';
import { grouped } from '$lib/text/numbers';
import { complaintsOf, decodeAcknowledgement, INPUT_WORDS } from './acknowledgement';
import { PIPELINE_WORDS, resultInWords, STATUS_WORDS } from './acknowledgement';
import type { Coding } from './chunk';
import { dissectMessage, rawField, shifted, summariseMessage, type Field } from './dissect-message';
import { flagsInWords, nameOf, type FlagWords } from './fields';
import { COMMAND, decodeGroupReply, decodeGroupRequest, decodeScanReply } from './hello';
import { decodeServiceMap, GROUP_OPERATION, GROUP_RESULT, groupOf, HEADER_BYTES } from './hello';
import { isRealtime, NAME_BYTES, sequenceOf, SERVICE_TYPE, UNIT_ID_BYTES } from './hello';
import { UNIT_STATUS, UNIT_TROUBLE } from './hello';

const inWords = (flags: number, table: FlagWords): string =>
  flagsInWords(flags, table).join('; ') || 'none';
const sizeField = ([size]: Uint8Array): Field => [0, 1, 'Structure size', String(size)];

/** Each gives nothing for a payload that is not its structure. */
const STRUCTURES: Record<number, ((payload: Uint8Array) => Field[] | undefined) | undefined> = {
  [COMMAND.scanReply](payload) {
    const unit = decodeScanReply(payload);
    const table: FlagWords = [...UNIT_TROUBLE, [UNIT_STATUS.realtime, 'Streams in real time']];
    return (
      unit && [
        sizeField(payload),
        [1, 1, 'Version', `${payload[1] >> 4}.${payload[1] & 0xf}`],
        [2, 1, 'Status', inWords(unit.status, table)],
        [3, 1, 'Reserved', hex(payload[3])],
        [4, UNIT_ID_BYTES, 'Unit id', unit.unitId],
        [4 + UNIT_ID_BYTES, NAME_BYTES, 'Host name', unit.name],
      ]
    );
  },
  [COMMAND.serviceMapReply](payload) {
    const map = decodeServiceMap(payload);
    if (!map) return undefined;
    const [headerBytes, entryBytes] = payload;
    const entries = [
      ...map.relays.map(({ number, name }) => [`Relay ${number}`, name]),
      ...map.services.map(({ id, type, name, isDefault, relay }) => [
        `Service ${id}`,
        `${name}: ${nameOf(type, SERVICE_TYPE)}${isDefault ? ', default' : ''}${relay ? `, behind relay ${relay}` : ''}`,
      ]),
    ];
    return [
      sizeField(payload),
      [1, 1, 'Entry size', String(entryBytes)],
      [2, 1, 'Relays', String(map.relays.length)],
      [3, 1, 'Services', String(map.services.length)],
      ...entries.map(([name, value], i): Field => [
        headerBytes + i * entryBytes,
        entryBytes,
        name,
        value,
      ]),
    ];
  },
  [COMMAND.group](payload) {
    const request = decodeGroupRequest(payload);
    return (
      request && [
        sizeField(payload),
        [1, 1, 'Operation', nameOf(request.operation, GROUP_OPERATION)],
        [2, 2, 'Group mask', hex(request.mask, 4)],
        [4, 12, 'Code', request.code],
      ]
    );
  },
  [COMMAND.groupReply](payload) {
    const reply = decodeGroupReply(payload);
    return (
      reply && [
        sizeField(payload),
        [1, 1, 'Result', nameOf(reply.result, GROUP_RESULT)],
        [2, 2, 'Group mask', hex(reply.mask, 4)],
      ]
    );
  },
  [COMMAND.acknowledgement](payload) {
    const reply = decodeAcknowledgement(payload);
    if (!reply) return undefined;
    const fields: Field[] = [
      sizeField(payload),
      [1, 1, 'Result', resultInWords(reply.result)],
      [2, 2, 'Input events', inWords(reply.input, INPUT_WORDS)],
      [4, 2, 'Pipeline events', inWords(reply.pipeline, PIPELINE_WORDS)],
      [6, 1, 'Status', inWords(reply.status, STATUS_WORDS)],
      [7, 1, 'Link quality', reply.linkQuality ? `${reply.linkQuality} of 255` : 'unknown'],
      [
        8,
        payload[0] < 12 ? 2 : 4,
        'Latency',
        reply.latencyUs ? `${grouped(reply.latencyUs)} µs` : 'unknown',
      ],
    ];
    return fields.filter(([offset, length]) => offset + length <= payload[0]);
  },
};

/** Whether the command has a structure, and the payload is not it. */
export function hasBadStructure(packet: Uint8Array): boolean {
  const structure = STRUCTURES[packet[0]];
  return structure !== undefined && !structure(packet.subarray(HEADER_BYTES));
}

export function dissectPacket(packet: Uint8Array, coding?: Coding): Field[] {
  if (packet.length < HEADER_BYTES) return rawField(packet, 0, 'No whole header');
  const payload = packet.subarray(HEADER_BYTES);
  const fields = isRealtime(packet)
    ? dissectMessage(payload, coding)
    : (STRUCTURES[packet[0]]?.(payload) ?? rawField(payload, 0, 'Payload'));
  return [
    [0, 1, 'Command', nameOf(packet[0], COMMAND)],
    [1, 1, 'Client group', String(groupOf(packet))],
    [2, 2, 'Sequence', String(sequenceOf(packet))],
    ...shifted(fields, HEADER_BYTES),
  ];
}

/** One line for a list. */
export function summarisePacket(packet: Uint8Array): string {
  if (packet.length < HEADER_BYTES) return 'malformed packet';
  const [command, payload] = [nameOf(packet[0], COMMAND), packet.subarray(HEADER_BYTES)];
  if (isRealtime(packet) && payload.length > 0) {
    return `${packet[0] === COMMAND.message ? '' : `${command}, `}${summariseMessage(payload)}`;
  }
  const reply = packet[0] === COMMAND.acknowledgement && decodeAcknowledgement(payload);
  return [command, ...(reply ? complaintsOf(reply) : [])].join('. ');
}
