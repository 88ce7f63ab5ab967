// Whole numbers of up to 32 bits, as protocols send them.

export type ByteOrder = 'little' | 'big';

/** A negative value comes out in two's complement. */
export function integerBytes(value: number, length: number, order: ByteOrder): number[] {
  const bytes = Array.from({ length }, (_, i) => (value >> (8 * i)) & 0xff);
  return order === 'little' ? bytes : bytes.reverse();
}

/** Throws if the bytes end too soon. */
export function unsignedAt(
  bytes: Uint8Array,
  offset: number,
  length: number,
  order: ByteOrder,
): number {
  if (offset + length > bytes.length) throw new Error('The reply is too short.');
  const part = [...bytes.subarray(offset, offset + length)];
  return (order === 'big' ? part : part.reverse()).reduce((sum, byte) => sum * 256 + byte, 0);
}

export function signedAt(
  bytes: Uint8Array,
  offset: number,
  length: number,
  order: ByteOrder,
): number {
  const spare = 32 - 8 * length;
  return (unsignedAt(bytes, offset, length, order) << spare) >> spare;
}

export function byteSum(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return sum & 0xff;
}
