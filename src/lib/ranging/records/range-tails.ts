// Nearly every line of a large file is a record 10 that ends as some line before it did:
//
//     10 36100.123456789012 0.040000000000 std 2 2 0 0 na na
//        └───── epoch ────┘ └── flight ──┘└───── tail ──────┘
//
// So only its two long numbers need reading. Whoever meets a new tail scans the whole line as usual,
// and leaves here what they made of the tail.
import { viewOf } from '$lib/bytes/bytes';
import { CR, LF } from '$lib/text/lines';
import { decimalOf, fourDigitsOf } from './decimals';

const [SPACE, POINT, ZERO] = [0x20, 0x2e, 0x30];
const ID_AND_SPACE = 0x313020;
const LONGEST_PART = 40;
/** So far from the end of the text, no read needs its bounds checked. */
const MARGIN = 8 * LONGEST_PART;
const MOST_TAILS = 8192;
const NONE = -1;

interface Tail<T> {
  at: number;
  length: number;
  made: T;
}

export class RangeTails<T> {
  /** These describe the line that was last matched. */
  secondsOfDay = NaN;
  flightS = NaN;
  /** Where the digits of the epoch start and end, and those of the flight. */
  readonly places = new Uint32Array(4);
  /** Where the line after it starts. */
  next = 0;

  readonly #text: Uint8Array;
  readonly #view: DataView;
  readonly #byHash = new Map<number, Tail<T>>();
  /** That of the line before, which is the likeliest. */
  #last?: Tail<T>;
  #hash = NONE;
  #tailAt = 0;
  #length = 0;
  #number = NaN;

  constructor(text: Uint8Array) {
    [this.#text, this.#view] = [text, viewOf(text)];
  }

  /** What was made of the tail of the line at `start`, if it is a plain record 10 with a known one. */
  match(start: number): T | undefined {
    const text = this.#text;
    const view = this.#view;
    this.#hash = NONE;
    if (start + MARGIN > text.length || view.getInt32(start) >> 8 !== ID_AND_SPACE)
      return undefined;
    const flightAt = this.#readDecimal(start + 3, 0);
    if (flightAt === NONE) return undefined;
    this.secondsOfDay = this.#number;
    const tailAt = this.#readDecimal(flightAt, 2);
    if (tailAt === NONE) return undefined;
    this.flightS = this.#number;
    if (this.#last && this.#hasTail(tailAt, this.#last)) return this.#last.made;

    let end = tailAt;
    let hash = 0;
    for (; end < tailAt + 2 * LONGEST_PART; end += 4) {
      const four = view.getInt32(end);
      // True if one of the four is a control character.
      if ((four - 0x20202020) & ~four & 0x80808080) break;
      hash = Math.imul(hash ^ four, 0x01000193) ^ (hash >>> 15);
    }
    for (const last = end + 4; end < last && text[end] >= SPACE; end++)
      hash = (Math.imul(hash, 31) + text[end]) | 0;
    if (text[end] !== LF && text[end] !== CR) return undefined;

    this.#hash = hash >>> 2;
    this.#length = end - tailAt;
    this.#tailAt = tailAt;
    this.#last = this.#byHash.get(this.#hash);
    return this.#last && this.#hasTail(tailAt, this.#last) ? this.#last.made : undefined;
  }

  /** For the line that has just failed to match. */
  learn(made: T): void {
    if (this.#hash !== NONE && this.#byHash.size < MOST_TAILS)
      this.#byHash.set(this.#hash, { at: this.#tailAt, length: this.#length, made });
  }

  forget(): void {
    if (this.#byHash.size > 0) this.#byHash.clear();
    this.#last = undefined;
  }

  /** Whether the line goes on as this tail does, and then ends. If so, it sets `next`. */
  #hasTail(start: number, { at, length }: Tail<T>): boolean {
    const text = this.#text;
    const view = this.#view;
    const end = start + length;
    if (text[end] !== LF && text[end] !== CR) return false;
    let same = 0;
    while (same + 4 <= length && view.getInt32(start + same) === view.getInt32(at + same))
      same += 4;
    while (same < length && text[start + same] === text[at + same]) same++;
    this.next = end + (text[end] === CR && text[end + 1] === LF ? 2 : 1);
    return same === length;
  }

  /** Reads spaces, digits, a point, digits and a space. Returns where they end. */
  #readDecimal(start: number, place: number): number {
    const text = this.#text;
    const limit = start + LONGEST_PART;
    let at = start;
    while (text[at] === SPACE && at < limit) at++;
    const first = at;
    let whole = 0;
    for (; (text[at] - ZERO) >>> 0 < 10 && at < limit; at++) whole = whole * 10 + (text[at] - ZERO);
    if (text[at] !== POINT) return NONE;
    const point = at++;
    let fraction = 0;
    for (; at < limit; at += 4) {
      const four = fourDigitsOf(this.#view.getInt32(at));
      if (four < 0) break;
      fraction = fraction * 10_000 + four;
    }
    for (; (text[at] - ZERO) >>> 0 < 10 && at < limit; at++)
      fraction = fraction * 10 + (text[at] - ZERO);
    if (text[at] !== SPACE || at === point + 1) return NONE;
    this.#number = decimalOf(whole, fraction, at - point - 1, at - first - 1);
    this.places[place] = first;
    this.places[place + 1] = at;
    return at + 1;
  }
}
