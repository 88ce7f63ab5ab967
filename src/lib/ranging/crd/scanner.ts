import { CR, LF } from '$lib/bytes/lines';

const SPACE = 0x20;
const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;
const PLUS = 0x2b;
const MAX_WORDS = 64;
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));

/**
 * Splits one line after another into words, reading numbers on the way, and allocates nothing.
 * Word 0 is the record's id.
 */
export class Scanner {
  readonly starts = new Uint32Array(MAX_WORDS);
  readonly ends = new Uint32Array(MAX_WORDS);
  /** NaN where the word is no plain decimal number. */
  readonly numbers = new Float64Array(MAX_WORDS);
  words = 0;
  /** Where the next line starts. */
  position = 0;
  hasLineEnd = false;

  constructor(readonly text: Uint8Array) {}

  scanLine(): void {
    const { text, starts, ends, numbers } = this;
    const length = text.length;
    let at = this.position;
    let words = 0;
    let byte = at < length ? text[at] : LF;
    while (byte !== LF && byte !== CR) {
      if (byte <= SPACE) {
        byte = ++at < length ? text[at] : LF;
        continue;
      }
      const start = at;
      const isNegative = byte === MINUS;
      if (isNegative || byte === PLUS) byte = ++at < length ? text[at] : LF;
      let digits = -at;
      let value = 0;
      while ((byte - ZERO) >>> 0 < 10) {
        value = value * 10 + (byte - ZERO);
        byte = ++at < length ? text[at] : LF;
      }
      digits += at;
      if (byte === POINT) {
        const point = at;
        let fraction = 0;
        byte = ++at < length ? text[at] : LF;
        while ((byte - ZERO) >>> 0 < 10) {
          fraction = fraction * 10 + (byte - ZERO);
          byte = ++at < length ? text[at] : LF;
        }
        const decimals = at - point - 1;
        const scale = decimals < POWERS_OF_TEN.length ? POWERS_OF_TEN[decimals] : NaN;
        digits += decimals;
        value =
          digits <= EXACT_DIGITS ? (value * scale + fraction) / scale : value + fraction / scale;
      }
      if (digits === 0 || byte > SPACE) {
        value = NaN;
        while (byte > SPACE) byte = ++at < length ? text[at] : LF;
      }
      if (words < MAX_WORDS) {
        starts[words] = start;
        ends[words] = at;
        numbers[words++] = isNegative ? -value : value;
      }
    }
    this.words = words;
    this.hasLineEnd = at < length;
    this.position = Math.min(length, at + (byte === CR && text[at + 1] === LF ? 2 : 1));
  }
}
