import { viewOf } from '$lib/bytes/bytes';
import { decodeText } from '$lib/text/encoding';
import { CR, LF } from '$lib/text/lines';
import { decimalOf, fourDigitsOf } from './decimals';

const SPACE = 0x20;
const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;
const PLUS = 0x2b;
const NA = 0x6e61;
const LOWER_CASE = 0x2020;
const MAX_WORDS = 64;
const LONGEST_WORD = 60;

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
  /** A bit for each word that is `na`, and for each that has a decimal point. */
  notAvailable = 0;
  withPoint = 0;
  /** Whether anything but spaces stands between the words. */
  hasTabs = false;
  /** Where the next line starts. */
  position = 0;
  hasLineEnd = false;

  readonly #view: DataView;

  constructor(readonly text: Uint8Array) {
    this.#view = viewOf(text);
  }

  wordAt(word: number): string {
    const start = this.starts[word];
    return decodeText(this.text.subarray(start, Math.min(this.ends[word], start + LONGEST_WORD)));
  }

  /** Also with an exponent, which scanning does not read. */
  numberAt(word: number): number {
    return Number.isNaN(this.numbers[word]) ? Number(this.wordAt(word)) : this.numbers[word];
  }

  scanLine(): void {
    const { text, starts, ends, numbers } = this;
    const view = this.#view;
    const length = text.length;
    let at = this.position;
    let words = 0;
    let notAvailable = 0;
    let withPoint = 0;
    let separators = 0;
    let byte = at < length ? text[at] : LF;
    while (byte !== LF && byte !== CR) {
      if (byte <= SPACE) {
        separators |= byte ^ SPACE;
        byte = ++at < length ? text[at] : LF;
        continue;
      }
      const start = at;
      // Most words are one digit.
      if (
        (byte - ZERO) >>> 0 < 10 &&
        at + 2 < length &&
        text[at + 1] === SPACE &&
        words < MAX_WORDS
      ) {
        starts[words] = at;
        ends[words] = at + 1;
        numbers[words++] = byte - ZERO;
        byte = text[(at += 2)];
        continue;
      }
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
        withPoint |= 1 << words;
        let fraction = 0;
        for (at++; at + 4 <= length; at += 4) {
          const four = fourDigitsOf(view.getInt32(at));
          if (four < 0) break;
          fraction = fraction * 10_000 + four;
        }
        byte = at < length ? text[at] : LF;
        while ((byte - ZERO) >>> 0 < 10) {
          fraction = fraction * 10 + (byte - ZERO);
          byte = ++at < length ? text[at] : LF;
        }
        const decimals = at - point - 1;
        digits += decimals;
        value = decimalOf(value, fraction, decimals, digits);
      }
      if (digits === 0 || byte > SPACE) {
        value = NaN;
        while (byte > SPACE) byte = ++at < length ? text[at] : LF;
        const isNa = at - start === 2 && ((text[start] << 8) | text[start + 1] | LOWER_CASE) === NA;
        if (isNa) notAvailable |= 1 << words;
      }
      if (words < MAX_WORDS) {
        starts[words] = start;
        ends[words] = at;
        numbers[words++] = isNegative ? -value : value;
      }
    }
    this.words = words;
    this.notAvailable = notAvailable;
    this.withPoint = withPoint;
    this.hasTabs = separators !== 0;
    this.hasLineEnd = at < length;
    this.position = Math.min(length, at + (byte === CR && text[at + 1] === LF ? 2 : 1));
  }
}

/** Any different words beyond these count as the last of them. */
const MOST_DIFFERENT_WORDS = 255;

/** Numbers the different words that stand in some place, without making a string of each. */
export class WordTable {
  readonly words: string[] = [];
  readonly #bytes: Uint8Array[] = [];

  indexOf(scanner: Scanner, word: number): number {
    const { text } = scanner;
    const start = scanner.starts[word];
    const end = scanner.ends[word];
    for (let i = 0; i < this.#bytes.length; i++) {
      const known = this.#bytes[i];
      let same = 0;
      while (same < known.length && known[same] === text[start + same]) same++;
      if (same === known.length && start + same === end) return i;
    }
    if (this.words.length < MOST_DIFFERENT_WORDS) {
      this.#bytes.push(text.slice(start, end));
      this.words.push(scanner.wordAt(word));
    }
    return this.words.length - 1;
  }
}
