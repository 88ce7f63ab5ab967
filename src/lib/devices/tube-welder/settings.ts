import { signedAt, unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import { clockText } from '$lib/instrument/clock';
import type { Group } from '$lib/instrument/device';
import { whole } from '$lib/instrument/inputs';
import {
  action,
  alarms,
  choice,
  clock,
  reading,
  setting,
  status,
  toggle,
  type Setting,
  type Value,
} from '$lib/instrument/settings';
import { sign, whileChanging, whileOn, type Sign } from '$lib/instrument/signs';
import * as words from './alarms';
import { BOARD, BOARD_BYTES, LASER, STEP_DEGREES, SWITCH, type Message, type Unit } from './frames';

export interface Wire {
  unit: Unit;
  command: number;
  /** Where a write has another number than the read. */
  writeCommand?: number;
  /** Undefined for bytes that the document gives no meaning. */
  decode(data: Uint8Array): Value | undefined;
}

const unsigned =
  (length: number, scale = 1) =>
  (data: Uint8Array): number =>
    unsignedAt(data, 0, length, 'little') / scale;
const board = (command: number, decode: Wire['decode']): Wire => ({
  unit: 'board',
  command,
  decode,
});
const laser = (command: number, decode: Wire['decode']): Wire => ({
  unit: 'laser',
  command,
  decode,
});
const laserSwitch = (command: number): Wire =>
  laser(command, ([byte]) =>
    byte === SWITCH.on || byte === SWITCH.off ? byte === SWITCH.on : undefined,
  );
const boardSwitch = (command: number): Wire => board(command, (data) => unsigned(1)(data) !== 0);

const measured = (label: string, unit: string, step: number, wire: Wire): Setting<number, Wire> =>
  reading({ label, unit, step, wire, isLive: true });
const motor = (label: string, command: number): Setting<number, Wire> =>
  measured(
    label,
    '°',
    0.1,
    board(command, (data) => Math.round(signedAt(data, 0, 4, 'little') * STEP_DEGREES * 10) / 10),
  );

export const motors = [motor('Motor X', BOARD.x), motor('Motor Y', BOARD.y)];
export const weld = toggle({ label: 'Welding', wire: boardSwitch(BOARD.weld), hazard: 'emits' });
export const tracking = toggle({
  label: 'Seam tracking',
  wire: boardSwitch(BOARD.tracking),
  hazard: 'moves',
});
export const start = toggle({
  label: 'Start',
  wire: { ...laserSwitch(LASER.emission), writeCommand: LASER.start },
  hazard: 'emits',
});
export const enable = toggle({ label: 'Enable', wire: laserSwitch(LASER.enable), hazard: 'emits' });
export const guide = toggle({
  label: 'Red guide light',
  wire: laserSwitch(LASER.guide),
  hazard: 'emits',
});
export const emission = toggle({
  label: 'Emission',
  wire: laser(LASER.status, (data) => (unsigned(2)(data) & words.EMITTING) !== 0),
  hazard: 'emits',
  isReadOnly: true,
  isLive: true,
});

const signals = status({
  label: 'Signals',
  wire: laser(LASER.status, unsigned(2)),
  explain: words.explainSignals,
});

/** A motor that has not moved for this long stands. */
export const STILL_MS = 300;

function laserActivity(word: number): string | undefined {
  const isEmitting = (word & words.EMITTING) !== 0;
  if (word & words.INTERNAL_CONTROL) return isEmitting ? 'The laser is emitting.' : undefined;
  return `The laser is ${isEmitting ? 'emitting ' : ''}under external control, which Stop cannot overrule.`;
}

/** Emission is read last, so that it is the freshest when a write follows. */
export const signs: Sign[] = [
  ...[weld, tracking].map((row) => whileOn(row)),
  ...motors.map((row) => whileChanging(row, STILL_MS, `${row.label} is moving.`)),
  ...[start, enable, guide].map((row) => whileOn(row)),
  sign([signals], laserActivity),
];

export function groupsOf(revision: string): Group<Wire>[] {
  return [
    {
      title: 'Laser',
      rows: {
        emission,
        power: setting({
          label: 'Power',
          unit: '%',
          range: whole(0, 100),
          wire: laser(LASER.power, unsigned(1)),
        }),
        mode: choice({
          label: 'Control',
          choices: { [SWITCH.off]: 'External', [SWITCH.on]: 'Internal' },
          wire: laser(LASER.mode, unsigned(1)),
          hazard: 'emits',
        }),
        enable,
        start,
        guide,
      },
    },
    {
      title: 'Mill',
      rows: {
        weld,
        tracking,
        seam: {
          ...measured('Seam position', 'm', 0.01, board(BOARD.seam, unsigned(2, 100))),
          isPlotted: true,
        },
        length: measured('Length of this weld', 'm', 0.01, board(BOARD.length, unsigned(4, 100))),
        totalLength: measured(
          'Total length welded',
          'm',
          0.01,
          board(BOARD.totalLength, unsigned(4, 100)),
        ),
        temperature: {
          ...measured(
            'Temperature',
            '°C',
            0.1,
            board(BOARD.temperature, (data) => signedAt(data, 0, 2, 'little') / 10),
          ),
          isPlotted: true,
        },
        humidity: measured('Humidity', '%', 0.1, board(BOARD.humidity, unsigned(2, 10))),
        clock: clock({
          label: 'Clock',
          isReadOnly: true,
          wire: board(BOARD.clock, (data) => clockText([unsigned(2)(data), ...data.subarray(2)])),
        }),
      },
    },
    {
      title: 'State',
      rows: {
        boardAlarms: alarms({
          label: 'Board alarms',
          wire: board(BOARD.alarms, unsigned(2)),
          explain: words.BOARD_ALARMS[revision],
        }),
        laserAlarms: alarms({
          label: 'Laser alarms',
          wire: laser(LASER.alarms, unsigned(4)),
          explain: words.explainLaserAlarms,
        }),
        locks: alarms({
          label: 'Locks',
          wire: laser(LASER.status, unsigned(2)),
          explain: words.explainLocks,
        }),
        interlocks: alarms({
          label: 'Interlock faults',
          wire: laser(LASER.machine, unsigned(2)),
          explain: words.explainInterlocks,
        }),
        signals,
        machine: status({
          label: 'Cabinet',
          wire: laser(LASER.machine, unsigned(2)),
          explain: words.explainMachine,
        }),
      },
    },
    { title: 'Position', tab: 'Motors', rows: { motorX: motors[0], motorY: motors[1] } },
    {
      title: 'Turn by an angle',
      tab: 'Motors',
      rows: {
        turn: action({
          label: 'Turn',
          wire: motors[0].wire,
          hazard: 'moves',
          help: 'In steps of 1.8°. A negative angle turns backwards.',
          inputs: {
            motor: {
              label: 'Motor',
              initial: BOARD.x,
              choices: { [BOARD.x]: 'X', [BOARD.y]: 'Y' },
            },
            angle: {
              label: 'Angle',
              unit: '°',
              initial: STEP_DEGREES,
              range: { min: -459, max: 459, step: STEP_DEGREES },
            },
          },
        }),
      },
    },
  ];
}

/** Undefined if the reply holds no value for this row. */
export function valueIn(
  { unit, command, data }: Message,
  wire: Wire,
  order: ByteOrder = 'little',
): Value | undefined {
  if (unit !== wire.unit) return undefined;
  const isAll = unit === 'board' && command === BOARD.all;
  if (!isAll && command !== wire.command && command !== wire.writeCommand) return undefined;
  const from = isAll ? BOARD_BYTES.slice(0, wire.command).reduce((sum, each) => sum + each, 0) : 0;
  const length =
    unit === 'board'
      ? BOARD_BYTES[wire.command]
      : ({ [LASER.alarms]: 4, [LASER.status]: 2, [LASER.machine]: 2 }[command] ?? 1);
  if (from + length > data.length) return undefined;
  const bytes = data.slice(from, from + length);
  const isClock = unit === 'board' && wire.command === BOARD.clock;
  if (order === 'big') bytes.subarray(0, isClock ? 2 : length).reverse();
  return wire.decode(bytes);
}
