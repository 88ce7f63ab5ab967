// The control board and the laser share one port. Values are little-endian.
//
//   request   BA DC | length | 00 | access | command | data | sum     AB CD and FF for the laser
//   reply     FE FE | length | 00 |          command | data | sum     EF EF and FF for the laser
import { hasBytesAt } from '$lib/bytes/bytes';
import { byteSum } from '$lib/bytes/integers';
import { endingIn, type Seal } from '$lib/instrument/checksum-forms';
import type { Cutter } from '$lib/instrument/framer';
import type { Direction } from '$lib/instrument/protocol';

export type Unit = 'board' | 'laser';

export const UNITS = {
  board: { address: 0x00, sent: [0xba, 0xdc], received: [0xfe, 0xfe] },
  laser: { address: 0xff, sent: [0xab, 0xcd], received: [0xef, 0xef] },
} as const;

export const BOARD = {
  x: 0,
  y: 1,
  weld: 2,
  alarms: 3,
  temperature: 4,
  humidity: 5,
  length: 6,
  totalLength: 7,
  clock: 8,
  tracking: 9,
  seam: 10,
  all: 0xff,
} as const;
/** The size of each of the board's values, in the order that "all" sends them in. */
export const BOARD_BYTES = [4, 4, 1, 2, 2, 2, 4, 4, 7, 1, 2];
export const LASER = {
  power: 0x37,
  mode: 0x3a,
  guide: 0x3b,
  emission: 0x3c,
  start: 0x3d,
  enable: 0x3e,
  alarms: 0x80,
  status: 0x87,
  machine: 0x9c,
  error: 0xff,
} as const;

export const ACCESS = { write: 0, read: 1 } as const;
/** For the motors, the usual "read" means "move backwards". */
export const MOTOR = {
  stepForwards: 0,
  stepBackwards: 1,
  read: 2,
  runForwards: 3,
  runBackwards: 4,
  stop: 5,
} as const;
export const SWITCH = { off: 0x55, on: 0xaa } as const;
export const STEP_DEGREES = 1.8;

const LONGEST_LENGTH = 0x40;

export interface Message {
  unit: Unit;
  /** Only a request has it. */
  access?: number;
  command: number;
  data: Uint8Array;
}

export const isMotor = (unit: Unit, command: number): boolean =>
  unit === 'board' && command <= BOARD.y;

export function encode(unit: Unit, direction: Direction, body: Iterable<number>): Uint8Array {
  const bytes = [UNITS[unit].address, ...body];
  const frame = [...UNITS[unit][direction], bytes.length + 1, ...bytes];
  return Uint8Array.of(...frame, byteSum(frame));
}

export function request(
  unit: Unit,
  access: number,
  command: number,
  ...data: number[]
): Uint8Array {
  return encode(unit, 'sent', [access, command, ...data]);
}

/** A read of the board carries one zero byte, and a read of the laser none. */
export function readRequest(unit: Unit, command: number): Uint8Array {
  if (unit === 'laser') return request(unit, ACCESS.read, command);
  return request(unit, isMotor(unit, command) ? MOTOR.read : ACCESS.read, command, 0);
}

export function decode(frame: Uint8Array): Message {
  const unit = frame[3] === UNITS.laser.address ? 'laser' : 'board';
  const isRequest = frame[0] !== frame[1];
  const at = isRequest ? 5 : 4;
  return {
    unit,
    access: isRequest ? frame[4] : undefined,
    command: frame[at],
    data: frame.subarray(at + 1, -1),
  };
}

const sumFrom = (first: number, label: string): Required<Seal>['forms'][string] => ({
  label,
  of: ({ covered }) => byteSum(covered.subarray(first)),
});

export const seal: Seal = {
  id: 'checksum',
  label: 'Checksum',
  bits: 8,
  forms: {
    fromLength: sumFrom(2, 'A sum without the header'),
    fromAddress: sumFrom(3, 'A sum without the header and the length'),
  },
  open(bytes) {
    const frame = bytes.subarray(0, 3 + bytes[2]);
    return endingIn(frame, byteSum(frame.subarray(0, -1)));
  },
};

export const cutter =
  (direction: Direction): Cutter =>
  (bytes) => {
    const unit = Object.values(UNITS).find((each) =>
      hasBytesAt(bytes, 0, each[direction].slice(0, bytes.length)),
    );
    if (unit && bytes.length < 4) return undefined;
    if (bytes[3] !== unit?.address || !unit || bytes[2] < 3 || bytes[2] > LONGEST_LENGTH)
      return { kind: 'noise', length: 1 };
    const length = 3 + bytes[2];
    if (bytes.length < length) return undefined;
    return {
      kind: byteSum(bytes.subarray(0, length - 1)) === bytes[length - 1] ? 'frame' : 'damaged',
      length,
    };
  };
