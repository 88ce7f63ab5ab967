import { concatBytes } from '$lib/bytes/bytes';
import { encodeText } from '$lib/text/encoding';
import { LF } from '$lib/text/lines';

const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xff, 0x0a, 0x20, 0x2d, 0x22];
const EDGE_WORDS = [
  '0',
  '-1',
  'na',
  '1e999',
  '99999999999999999999',
  'NaN',
  '.',
  '',
  '__proto__',
  'constructor',
  'null',
  '[]',
  '{}',
];

/** Enough for work that grows with the square of the input to count as a hang. */
const SWOLLEN_BYTES = 300_000;
const SWOLLEN_SHARE = 0.02;

/** Repeats a few bytes, or a few whole lines, in their place. */
function swollen(bytes: Uint8Array, at: number, random: () => number): Uint8Array {
  let [start, end] = [at, at + 1 + Math.floor(random() ** 3 * 64)];
  if (random() < 0.4)
    [start, end] = [bytes.lastIndexOf(LF, at) + 1, bytes.indexOf(LF, end) + 1 || end];
  const piece = bytes.subarray(start, end);
  if (piece.length === 0) return bytes;
  const copies = Array<Uint8Array>(Math.ceil(SWOLLEN_BYTES / piece.length)).fill(piece);
  return concatBytes([bytes.subarray(0, start), ...copies, bytes.subarray(end)]);
}

/** A copy of valid input with a few faults of the kinds that files and lines really get. */
export function mutate(valid: Uint8Array, random: () => number): Uint8Array {
  const below = (limit: number): number => Math.floor(random() * limit);
  const anyOf = <T>(items: readonly T[]): T => items[below(items.length)];
  let bytes = valid.slice();
  for (let faults = 1 + below(4); faults > 0; faults--) {
    // Headers decide the most, so half of the faults fall near the start.
    const at = below(random() < 0.5 ? Math.min(bytes.length, 600) : bytes.length);
    const spliced = (removed: number, added: ArrayLike<number>): typeof bytes =>
      concatBytes([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    const wordLength = bytes
      .subarray(at, at + 40)
      .findIndex((byte) => byte <= 0x20 || byte === 0x2c);
    const from = below(bytes.length);
    bytes = anyOf([
      () => spliced(1, [bytes[at] ^ (1 << below(8))]),
      () => spliced(1, [anyOf(EDGE_BYTES)]),
      () => spliced(4, new Uint8Array(4).fill(anyOf(EDGE_BYTES))),
      () => spliced(Math.max(wordLength, 0), encodeText(anyOf(EDGE_WORDS))),
      () => spliced(below(80), []),
      () => spliced(0, bytes.subarray(from, from + below(200))),
      () => spliced(bytes.length, []),
    ])();
  }
  return random() < SWOLLEN_SHARE ? swollen(bytes, below(bytes.length), random) : bytes;
}
