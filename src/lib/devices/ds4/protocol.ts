import { equalBytes } from '$lib/bytes/bytes';
import { hex, toHex } from '$lib/bytes/hex';
import { unsignedAt } from '$lib/bytes/integers';
import { settingsOf, type Group } from '$lib/instrument/device';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Direction, Effect, Protocol } from '$lib/instrument/protocol';
import { showValue, type Setting, type Value } from '$lib/instrument/settings';
import { counted } from '$lib/text/numbers';
import { ACK, COMMAND, cutterOf, decode, encode, ERRORS, initiatorIn, NACKS } from './frames';
import { seal, unframe, xorOf, type Initiator } from './frames';
import { SEQUENCES, startFlags } from './sequence';
import { fromWire, VARIABLE, versionIn, type Wire } from './variables';

const HARMLESS_WRITES: number[] = [
  ...[VARIABLE.time, VARIABLE.date, VARIABLE.heads, VARIABLE.work, VARIABLE.ramps, VARIABLE.flags],
  ...[VARIABLE.preionisation, VARIABLE.optionalPreionisation, VARIABLE.strobeFilter],
  ...[VARIABLE.strobeDelay, VARIABLE.pulse, VARIABLE.strobesPerShot],
];
const RECORDS: number[] = [
  ...[VARIABLE.diodeTime, VARIABLE.calibratedAt, VARIABLE.strobes, VARIABLE.missedStrobes],
  ...[VARIABLE.silentHeads, VARIABLE.misplacedHeads, VARIABLE.garbledHeads],
];
/** The errors that name the variable or the address that was asked for. */
const ECHOING_ERRORS = [5, 6, 7];

function effect(request: Uint8Array): Effect {
  const [command, low, high, ...value] = decode(request);
  if (command === COMMAND.read || command === COMMAND.eeprom) return 'read';
  if (command !== COMMAND.write) return 'emits';
  const variable = low | (high << 8);
  if (variable === VARIABLE.analogueOut) return value.some(Boolean) ? 'emits' : 'safer';
  return HARMLESS_WRITES.includes(variable)
    ? 'write'
    : RECORDS.includes(variable)
      ? 'erases'
      : 'emits';
}

function answers(frame: Uint8Array, request: Uint8Array): boolean {
  const [reply, asked] = [decode(frame), decode(request)];
  const echoes = equalBytes(reply.subarray(2, 4), asked.subarray(1, 3));
  if (NACKS.includes(reply[0]))
    return echoes || reply.length < 4 || !ECHOING_ERRORS.includes(reply[1]);
  if (reply[0] !== ACK || reply[1] !== asked[0]) return false;
  if (asked[0] === COMMAND.eeprom) return echoes && reply.length === 4 + asked[3];
  return asked[0] !== COMMAND.read || echoes;
}

const OTHER_VARIABLES: Record<number, [string, (data: Uint8Array) => string]> = {
  [VARIABLE.firmware]: ['Firmware', versionIn],
  [VARIABLE.protocol]: ['Protocol version', versionIn],
  [VARIABLE.machine]: ['Machine code', (data) => hex(unsignedAt(data, 0, 2, 'little'), 4)],
  [VARIABLE.time]: ['Time', (data) => data.join(', ')],
  [VARIABLE.date]: ['Day, month, weekday and year', (data) => data.join(', ')],
};

export function protocolFor(
  groups: readonly Group<Wire>[],
  initiator: Initiator = 'letters',
): Protocol {
  const rows = settingsOf({ groups }).map(([, row]) => row as Setting<Value, Wire>);

  function variableText(bytes: Uint8Array): string {
    const [variable, data] = [unsignedAt(bytes, 0, 2, 'little'), bytes.subarray(2)];
    const own = rows.filter(({ wire }) => wire.variable === variable);
    if (own.length === 0 || variable in OTHER_VARIABLES) {
      const [name, show] = OTHER_VARIABLES[variable] ?? [`Variable ${hex(variable, 4)}`, toHex];
      return data.length > 0 ? `${name}: ${show(data)}` : `${name}?`;
    }
    if (data.length === 0)
      return `${own[0].label}${own.length > 1 ? ` and ${own.length - 1} more` : ''}?`;
    return own.map((row) => `${row.label}: ${showValue(row, fromWire(row, data))}`).join(', ');
  }

  function summaryOf(message: Uint8Array, direction: Direction): string {
    if (direction === 'received' && message[0] !== ACK)
      return `Refused: ${ERRORS[message[1]] ?? `error ${message[1]}`}`;
    const body = message.subarray(direction === 'sent' ? 0 : 1);
    const [command, data] = [body[0], body.subarray(1)];
    if (command === COMMAND.read) return variableText(data);
    if (command === COMMAND.write)
      return data.length > 0 ? `Set ${variableText(data)}` : 'Write acknowledged';
    if (command === COMMAND.eeprom) {
      const place = `EEPROM from ${unsignedAt(data, 0, 2, 'little')}`;
      return direction === 'sent'
        ? `${place}, ${counted(data[2], 'byte')}?`
        : `${place}: ${toHex(data.subarray(2))}`;
    }
    const name =
      Object.values(SEQUENCES).find((each) => each.command === command)?.label ??
      `Command ${hex(command)}`;
    return data.length > 0 && direction === 'received'
      ? `${name}: ${startFlags(data[0]).join(', ')}`
      : name;
  }

  function describe(frame: Uint8Array, direction: Direction): Description {
    const [message, { length }] = [decode(frame), initiatorIn(frame)];
    return {
      summary: summaryOf(message, direction),
      fields: inOrder([
        ['Start', length],
        ['Stuffed message', frame.length - length - 2, toHex(message)],
        ['Checksum', 1, checksumVerdict(unframe(frame)[message.length], xorOf(message))],
        ['End', 1],
      ]),
    };
  }

  const raw = {
    hint: 'The command, then its parameters',
    example: '0B 00 01',
    frame: (body: Uint8Array) => encode([...body], initiator),
  };
  const cut = cutterOf(initiator);
  return { gapMs: 20, timeoutMs: 600, cut, seals: [seal], effect, answers, describe, raw };
}
