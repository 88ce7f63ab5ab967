import { viewOf } from '$lib/bytes/bytes';
import { hex } from '$lib/bytes/hex';
import { unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import { clockText } from '$lib/instrument/clock';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Effect, Protocol } from '$lib/instrument/protocol';
import { showValue } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import { faultRecordsIn } from './faults';
import { ANY_ADDRESS, COMMAND, cut, decode, encode, REPLY, seal } from './frames';
import { CLEAR_HOURS, idsIn, parametersIn, showParameter, type Parameter } from './parameters';
import { fromWire, nameOf, PARAMETERS } from './settings';

const NAMES: Record<number, string> = {
  [COMMAND.state]: 'State',
  [COMMAND.parameters]: 'Parameters',
  [COMMAND.system]: 'System information',
  [COMMAND.lockTime]: 'Lock time',
  [COMMAND.modulation]: 'Set modulation',
  [COMMAND.openShutter]: 'Open the shutter',
  [COMMAND.closeShutter]: 'Close the shutter',
  [COMMAND.faults]: 'Fault history',
};
const READS: number[] = [
  COMMAND.state,
  COMMAND.parameters,
  COMMAND.system,
  COMMAND.lockTime,
  COMMAND.faults,
];

function effect(request: Uint8Array): Effect {
  const { command, data } = decode(request);
  if (command === COMMAND.parameters && idsIn(data).includes(CLEAR_HOURS)) return 'erases';
  if (READS.includes(command)) return 'read';
  // More power with the shutter open is more light, and an unknown command could do anything.
  return command === COMMAND.closeShutter ? 'safer' : 'emits';
}

export function lockDateIn([year, month, day]: Uint8Array): string {
  return month ? clockText([2000 + year, month, day]) : 'Never';
}

export function inWords(parameter: Parameter): string {
  const row = PARAMETERS.get(parameter.id);
  const value = row && fromWire(row, parameter);
  return row && value !== undefined ? showValue(row, value) : showParameter(parameter);
}

type Parts = [label: string, bytes: number, value: string][];

function partsOf(command: number, data: Uint8Array, order?: ByteOrder): Parts {
  const whole = (value: string): Parts => [['Data', data.length, value]];
  switch (command) {
    case COMMAND.parameters:
      return idsIn(data).map((id) => [
        'Id',
        4,
        id === CLEAR_HOURS ? 'Clear the hour counters' : nameOf(id),
      ]);
    case COMMAND.state | REPLY:
    case COMMAND.parameters | REPLY:
      return parametersIn(data, order).map((each) => [nameOf(each.id), 8, inWords(each)]);
    case COMMAND.system | REPLY:
      return whole(decodePadded(data));
    case COMMAND.lockTime | REPLY:
      return whole(`${lockDateIn(data)}, ${counted(data[3], 'wrong password')}`);
    case COMMAND.modulation:
      return ['Frequency', 'Duty cycle', 'Power'].map((label, i) => [
        label,
        4,
        String(
          Number(
            viewOf(data)
              .getFloat32(i * 4)
              .toPrecision(7),
          ),
        ),
      ]);
    case COMMAND.faults:
      return ['First', 'Count'].map((label, i) => [
        label,
        4,
        String(unsignedAt(data, i * 4, 4, 'big')),
      ]);
    case COMMAND.faults | REPLY:
      return whole(
        faultRecordsIn(data)
          .records.map(({ time, faults }) => `${time} ${faults.join(', ')}`)
          .join('; '),
      );
    default:
      return whole('');
  }
}

function describe(frame: Uint8Array, order?: ByteOrder): Description {
  const { address, command, length, data, stated, due, isDrawn } = decode(frame);
  const name = NAMES[command & ~REPLY] ?? `Command ${hex(command)}`;
  const parts = partsOf(command, data, order);
  const said = parts
    .map(([label, , value]) => (['Id', 'Data'].includes(label) ? value : `${label} ${value}`))
    .join(', ');
  const mark = READS.includes(command) ? '?' : command & REPLY && !said ? ' acknowledged' : '';
  return {
    summary: `${name}${mark}${said && (mark ? ' ' : ': ')}${said}`,
    fields: inOrder([
      ['Start', 8],
      ['Length', isDrawn ? 4 : 0, length],
      ['Address', isDrawn ? 2 : 4, address],
      ['Command', 2, name],
      ['Spare', 2],
      ['Length', 4, length],
      ...parts.map(([label, bytes, value]) => [label, bytes * 2, value] as const),
      ['Checksum', 4, checksumVerdict(stated, due, 4)],
    ]),
  };
}

function answers(reply: Uint8Array, request: Uint8Array): boolean {
  const [got, asked] = [decode(reply), decode(request)];
  if (got.command !== (asked.command | REPLY)) return false;
  const isOwn = got.isDrawn
    ? [ANY_ADDRESS, asked.address & 0xff].includes(got.address)
    : got.address === asked.address;
  if (asked.address !== ANY_ADDRESS && !isOwn) return false;
  const wanted = idsIn(asked.data);
  return (
    asked.command !== COMMAND.parameters ||
    parametersIn(got.data).every(({ id }) => wanted.includes(id))
  );
}

export const protocolFor = (address: number, order?: ByteOrder): Protocol => ({
  gapMs: 30,
  timeoutMs: 1200,
  isText: true,
  cut,
  seals: [seal],
  effect,
  answers,
  describe: (frame) => describe(frame, order),
  raw: {
    hint: 'The command, then its data',
    example: '34',
    frame: ([command, ...data]) => encode(address, command, data),
  },
});
