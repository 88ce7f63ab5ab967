export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concatBytes(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function equalBytes(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a.length === b.length && hasBytesAt(a, 0, b);
}

export function hasBytesAt(
  bytes: ArrayLike<number>,
  offset: number,
  expected: ArrayLike<number>,
): boolean {
  for (let i = 0; i < expected.length; i++) if (bytes[offset + i] !== expected[i]) return false;
  return true;
}

/** The first offset from `from` on at which `wanted` stands, or -1. */
export function findBytes(bytes: Uint8Array, wanted: ArrayLike<number>, from = 0): number {
  let at = bytes.indexOf(wanted[0], from);
  while (at >= 0 && !hasBytesAt(bytes, at, wanted)) at = bytes.indexOf(wanted[0], at + 1);
  return at;
}
