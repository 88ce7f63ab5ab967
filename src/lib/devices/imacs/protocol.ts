import { equalBytes } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import { byteSum, signedAt, unsignedAt } from '$lib/bytes/integers';
import { settingsOf, type Group } from '$lib/instrument/device';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { showValue, type Setting, type Value } from '$lib/instrument/settings';
import { counted } from '$lib/text/numbers';
import {
  ACK,
  AREA_IDS,
  AREAS,
  areaWrittenBy,
  blockOf,
  COMMAND,
  cutterFor,
  decode,
  encode,
  HOST,
  isRead,
  sealFor,
  type Area,
  type Block,
} from './frames';
import { fromWire, VERSIONS, type Wire } from './settings';

/** Flags and process data steer the controller's program, so a change to them may move the machine. */
function effect(request: Uint8Array): Effect {
  const { command } = decode(request);
  if (isRead(command)) return 'read';
  return command === AREAS.parameter.write || command === AREAS.system.write ? 'write' : 'moves';
}

function answers(reply: Uint8Array, request: Uint8Array, isAnyAddress: boolean): boolean {
  if (equalBytes(reply, request)) return false;
  const asked = decode(request);
  if (reply.length === 1 || !isRead(asked.command))
    return reply.length === 1 && !isRead(asked.command);
  const got = decode(reply);
  // On a line with one device the addresses carry nothing: it may give 0, or copy them back.
  const isOurs = isAnyAddress || got.from === asked.to || got.from === HOST;
  if (!isOurs || got.command !== asked.command || got.detail !== asked.detail) return false;
  return asked.command !== COMMAND.part || got.data.length === asked.data[2];
}

export function protocolFor(
  address: number,
  groups: readonly Group<Wire>[],
  isAnyAddress = false,
): Protocol {
  const cut = cutterFor((to) => isAnyAddress || to === HOST || to === address);
  const rows = settingsOf({ groups }).map(([, row]) => row as Setting<Value, Wire>);

  function placeText(
    area: Area | undefined,
    offset: number,
    length: number,
    bytes?: Uint8Array,
  ): string {
    const named = rows.filter(
      ({ wire }) =>
        area &&
        wire.area === area &&
        !wire.isRaw &&
        wire.offset === offset &&
        wire.length === length,
    );
    if (named.length > 0)
      return named
        .map((row) => (bytes ? `${row.label}: ${showValue(row, fromWire(row, bytes))}` : row.label))
        .join(', ');
    const place = `${area ? AREAS[area].label : 'Unknown area'}, ${counted(length, 'byte')} at ${offset}`;
    return bytes ? `${place}: ${toHex(bytes)}` : place;
  }

  function summaryOf(
    { command, detail, data }: Block,
    direction: Direction,
    request?: Uint8Array,
  ): string {
    const isAsked = direction === 'sent';
    if (command === COMMAND.versions) {
      return isAsked
        ? 'Versions?'
        : VERSIONS.map((label, i) => `${label} ${unsignedAt(data, i * 2, 2, 'little')}`).join(', ');
    }
    if (command === COMMAND.part) {
      const area = AREA_IDS.find((id) => AREAS[id].code === detail);
      const place = isAsked ? data : request && decode(request).data;
      if (!place) return `${area ? AREAS[area].label : 'Unknown area'}: ${toHex(data)}`;
      const text = placeText(
        area,
        unsignedAt(place, 0, 2, 'little'),
        place[2],
        isAsked ? undefined : data,
      );
      return isAsked ? `${text}?` : text;
    }
    if (isRead(command)) {
      return `${command === COMMAND.status ? 'Status' : 'Parameter'} block ${detail}${isAsked ? '?' : `: ${counted(data.length, 'byte')}`}`;
    }
    const area = areaWrittenBy(command);
    if (!area) return `Command ${hex(command)}`;
    const [offset, , length] = [0, 4, 8].map((at) => signedAt(data, at, 4, 'little'));
    return `Set ${placeText(area, offset, length, data.subarray(4, 4 + length))}`;
  }

  function describe(frame: Uint8Array, direction: Direction, request?: Uint8Array): Description {
    if (frame.length === 1)
      return { summary: 'Acknowledged', fields: inOrder([['Acknowledgement', 1]]) };
    const [bytes, block] = [blockOf(frame), decode(frame)];
    const summary = summaryOf(block, direction, request);
    const due = (ACK - byteSum(bytes.subarray(0, -1))) & 0xff;
    return {
      summary,
      fields: inOrder([
        ['Acknowledgement', frame.length - bytes.length],
        ['Length', 1, block.data.length],
        ['To', 1, block.to],
        ['From', 1, block.from],
        ['Command', 2, summary.split(/[:?]/)[0]],
        ['Extension', bytes.length - block.data.length - 6],
        ['Data', block.data.length],
        ['Checksum', 1, checksumVerdict(bytes[bytes.length - 1], due)],
      ]),
    };
  }

  return {
    gapMs: 15,
    // The controller may wait 0.2 s before it answers.
    timeoutMs: 1000,
    cut,
    effect,
    seals: [sealFor(cut)],
    answers: (reply, request) => answers(reply, request, isAnyAddress),
    describe,
    raw: {
      hint: 'The two command bytes, then the data',
      example: '94 00',
      frame: ([command, detail = 0, ...data]) => encode(address, HOST, command, detail, data),
    },
  };
}
