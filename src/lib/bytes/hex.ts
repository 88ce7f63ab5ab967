/** Upper-case digits without a prefix. */
export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function toHex(bytes: ArrayLike<number>, separator = ' '): string {
  return Array.from(bytes, (byte) => hex(byte)).join(separator);
}

/** Reads pairs of hex digits, with any white space between them. */
export function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const digits = text.replace(/\s/g, '');
  if (!/^[0-9a-f]*$/i.test(digits) || digits.length % 2 !== 0) {
    throw new Error('Write bytes as pairs of hex digits, such as 02 FE 36.');
  }
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
