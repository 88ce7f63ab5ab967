import { hex } from '$lib/bytes/hex';
import { byteSum, type ByteOrder } from '$lib/bytes/integers';
import { settingsOf, type Group } from '$lib/instrument/device';
import { checksumVerdict, inOrder } from '$lib/instrument/fields';
import type { Description, Effect, Protocol } from '$lib/instrument/protocol';
import { showValue, type Setting, type Value } from '$lib/instrument/settings';
import { fixed } from '$lib/text/numbers';
import { explainRefusal } from './alarms';
import {
  ACCESS,
  BOARD,
  cutter,
  decode,
  encode,
  isMotor,
  LASER,
  MOTOR,
  seal,
  STEP_DEGREES,
  SWITCH,
  UNITS,
  type Message,
} from './frames';
import { valueIn, type Wire } from './settings';

const LASER_SWITCHES: number[] = [LASER.guide, LASER.start, LASER.enable];

function effect(request: Uint8Array): Effect {
  const { unit, access, command, data } = decode(request);
  if (isMotor(unit, command))
    return access === MOTOR.read ? 'read' : access === MOTOR.stop ? 'safer' : 'moves';
  if (access === ACCESS.read) return 'read';
  if (access !== ACCESS.write || data.length !== 1) return 'emits';
  if (unit === 'board') {
    if (command === BOARD.tracking) return data[0] ? 'moves' : 'safer';
    return command === BOARD.weld && data[0] === 0 ? 'safer' : 'emits';
  }
  if (command === LASER.power) return 'write';
  // A change of control hands the laser to lines or switches that may already be on.
  return LASER_SWITCHES.includes(command) && data[0] === SWITCH.off ? 'safer' : 'emits';
}

function answers(reply: Uint8Array, request: Uint8Array): boolean {
  const [got, asked] = [decode(reply), decode(request)];
  return (
    got.unit === asked.unit &&
    (got.command === asked.command || (got.unit === 'laser' && got.command === LASER.error))
  );
}

function motorOrder({ access = 0, command, data }: Message): string {
  const [name, angle] = [`Motor ${'XY'[command]}`, `${fixed(data[0] * STEP_DEGREES, 1)}°`];
  const orders = [
    `: forwards by ${angle}`,
    `: backwards by ${angle}`,
    '?',
    ': run forwards',
    ': run backwards',
    ': stop',
  ];
  return name + (orders[access] ?? `: access ${access}`);
}

export function protocolFor(groups: readonly Group<Wire>[], order?: ByteOrder): Protocol {
  const rows = settingsOf({ groups }).map(([, row]) => row as Setting<Value, Wire>);

  function summaryOf(message: Message): string {
    const { unit, access, command, data } = message;
    if (access !== undefined && isMotor(unit, command)) return motorOrder(message);
    const said = rows.flatMap((row) => {
      const value = valueIn(message, row.wire, order);
      return value === undefined ? [] : [`${row.label}: ${showValue(row, value)}`];
    });
    const unknown = `Command ${hex(command)} of the ${unit}`;
    if (access === ACCESS.read) {
      if (unit === 'board' && command === BOARD.all) return 'All of the board?';
      return `${
        rows
          .filter(({ wire }) => wire.unit === unit && wire.command === command)
          .map(({ label }) => label)
          .join(', ') || unknown
      }?`;
    }
    if (unit === 'laser' && command === LASER.error)
      return `Refused: ${explainRefusal(data[0]).join(', ')}`;
    return said.length > 0 ? `${access === undefined ? '' : 'Set '}${said.join(', ')}` : unknown;
  }

  function describe(frame: Uint8Array): Description {
    const message = decode(frame);
    const summary = summaryOf(message);
    return {
      summary,
      fields: inOrder([
        ['Header', 2, message.unit],
        ['Length', 1, frame[2]],
        ['Address', 1, frame[3]],
        ['Access', message.access === undefined ? 0 : 1, message.access],
        ['Command', 1, message.command],
        ['Data', message.data.length, message.access === ACCESS.read ? '' : summary],
        ['Checksum', 1, checksumVerdict(frame[frame.length - 1], byteSum(frame.subarray(0, -1)))],
      ]),
    };
  }

  return {
    gapMs: 200,
    urgentGapMs: 20,
    urgentWaitMs: 25,
    timeoutMs: 500,
    cut: cutter('received'),
    seals: [seal],
    effect,
    answers,
    isRoutine: (frame) => decode(frame).command !== BOARD.alarms,
    describe,
    raw: {
      hint: 'The address (00 board, FF laser), the access byte, the command and its data',
      example: 'FF 01 37',
      frame([address, ...body]) {
        const unit = address === UNITS.laser.address ? 'laser' : 'board';
        if (address !== UNITS[unit].address || body.length < 2)
          throw new Error('Begin with 00 or FF, the access byte and the command.');
        return encode(unit, 'sent', body);
      },
    },
  };
}
