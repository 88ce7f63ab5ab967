// A parameter travels as eight bytes: its type, the kind of laser and the unit, its id, its value.
import { viewOf } from '$lib/bytes/bytes';
import { hex } from '$lib/bytes/hex';
import { signedAt, unsignedAt, type ByteOrder } from '$lib/bytes/integers';

/** Asking for this id clears the hour counters, though the English text reads like a value. */
export const CLEAR_HOURS = 0x009e;
export const TYPE = { u8: 0, u32: 4, float: 6, bits: 7, unknown: 0x83 } as const;

const TYPES = [
  '8-bit',
  'signed 8-bit',
  '16-bit',
  'signed 16-bit',
  '32-bit',
  'signed 32-bit',
  'float',
  'bit field',
];
const REFUSALS: Record<number, string> = {
  0x80: 'Done',
  0x81: 'Wrong data type',
  0x82: 'Out of range',
  0x83: 'The laser has no such parameter',
};
export const KINDS = ['Common', 'Pulsed', 'Continuous, medium power', 'QCW', 'Ageing test'];

export interface Parameter {
  id: number;
  /** The kind of laser in the high four bits, and the unit in the low four. */
  owner: number;
  /** Its type in words, or why it has no value. */
  type: string;
  bits: number;
  value?: number;
}

export const kindOfLaser = (kind: number): string => KINDS[kind] ?? `Type ${kind}`;

function valueOf(entry: Uint8Array): number | undefined {
  const [type] = entry;
  // Seven digits are all that a float holds.
  if (type === TYPE.float) return Number(viewOf(entry).getFloat32(4).toPrecision(7));
  if (type === TYPE.bits) return unsignedAt(entry, 4, 4, 'big');
  if (type > TYPE.bits) return undefined;
  const length = 1 << (type >> 1);
  return (type & 1 ? signedAt : unsignedAt)(entry, 8 - length, length, 'big');
}

export function parametersIn(data: Uint8Array, order: ByteOrder = 'big'): Parameter[] {
  return Array.from({ length: data.length >> 3 }, (_, i) => {
    const entry = data.slice(i * 8, i * 8 + 8);
    if (order === 'little') entry.subarray(4).reverse();
    return {
      id: unsignedAt(entry, 2, 2, 'big'),
      owner: entry[1],
      type: TYPES[entry[0]] ?? REFUSALS[entry[0]] ?? `Unknown type ${hex(entry[0])}`,
      bits: unsignedAt(entry, 4, 4, 'big'),
      value: valueOf(entry),
    };
  });
}

/** In the wrong byte order, a laser that is emitting could read as off. Its floats give that away. */
export function checkedParametersIn(data: Uint8Array, order: ByteOrder = 'big'): Parameter[] {
  const [read, other] = [
    parametersIn(data, order),
    parametersIn(data, order === 'big' ? 'little' : 'big'),
  ];
  const floatsOf = (all: Parameter[]): number[] =>
    all
      .filter(({ type, bits }) => type === TYPES[TYPE.float] && bits !== 0)
      .map(({ value = NaN }) => Math.abs(value));
  const isSane = (size: number): boolean => size > 1e-4 && size < 1e7;
  const absurd = floatsOf(read).filter((size) => !isSane(size));
  if (absurd.length * 2 <= floatsOf(read).length || !floatsOf(other).every(isSane)) return read;
  throw new Error(
    'The values make sense only in the other byte order. Look at the switch "Values" under Assumptions.',
  );
}

/** The ids that a request asks for. */
export function idsIn(data: Uint8Array): number[] {
  return Array.from({ length: data.length >> 2 }, (_, i) => unsignedAt(data, i * 4 + 2, 2, 'big'));
}

export function showParameter({ type, value, bits }: Parameter): string {
  if (value === undefined) return type;
  return type === TYPES[TYPE.bits] ? `0x${hex(bits, 8)}` : String(value);
}
