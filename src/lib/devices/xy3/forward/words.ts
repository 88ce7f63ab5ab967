// One word of the forward channel, on one axis.

export type Bus = 'xy3' | 'xy2';

export const BUS_NAMES: Record<Bus, string> = { xy3: 'XY3-100 compatible', xy2: 'XY2-100' };

export const XY2_BITS = 20;

export interface Word {
  /** Only its neighbours can show that a word is `odd`. */
  kind: 'position' | 'command' | 'unknown' | 'odd';
  value: number;
  /** How many bits the value has. */
  width: number;
  isSound: boolean;
}

export function onesIn(value: number): number {
  let ones = 0;
  for (let rest = value | 0; rest !== 0; rest &= rest - 1) ones++;
  return ones;
}

const COMMAND_WIDTH = 20;
const parityBitsOf = (bits: number): number => (bits === 32 ? 4 : 2);

export const positionWidthOf = (bits: number): number => bits - 2 - parityBitsOf(bits);

/** Its parity is the low bits of a count of ones, and no XOR. */
export function xy3Word(bits: number, kind: 'position' | 'command', value: number): number {
  const parityBits = parityBitsOf(bits);
  const lead = (bits === 32 ? 2 : 0) + (kind === 'position' ? 1 : 0);
  return ((lead << (bits - 2)) | (value << parityBits) | (onesIn(value) % (1 << parityBits))) >>> 0;
}

export function xy2Word(width: number, value: number): number {
  const body = ((1 << width) | value) << 1;
  return body | ((onesIn(body) + (width === 18 ? 1 : 0)) & 1);
}

function readXy3(word: number, bits: number): Word {
  const [parityBits, width] = [parityBitsOf(bits), positionWidthOf(bits)];
  const value = (word >>> parityBits) & ((1 << width) - 1);
  const isSound = ((onesIn(value) ^ word) & ((1 << parityBits) - 1)) === 0;
  if ((word >>> (bits - 2)) & 1) return { kind: 'position', value, width, isSound };
  return { kind: 'command', value: value % (1 << COMMAND_WIDTH), width: COMMAND_WIDTH, isSound };
}

function readXy2(word: number, isWide: boolean): Word {
  const [lead, isOdd] = [word >> 17, onesIn(word) % 2 === 1];
  const value = (word >> 1) & 0xffff;
  if (lead === 0b001) return { kind: 'position', value, width: 16, isSound: !isOdd };
  if (lead === 0b111 && !isOdd && !isWide)
    return { kind: 'command', value, width: 16, isSound: true };
  if (lead < 0b100) return { kind: 'unknown', value, width: 16, isSound: !isOdd };
  return { kind: 'position', value: (word >> 1) & 0x3ffff, width: 18, isSound: isOdd };
}

/** `isWide` says that an XY2-100 axis sends 18-bit positions, which a command can look like. */
export const readWord = (word: number, bits: number, isWide = false): Word =>
  bits === XY2_BITS ? readXy2(word, isWide) : readXy3(word, bits);
