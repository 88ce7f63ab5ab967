import type { Samples } from './motion';
import type { Sink } from './stream';

/** A little over ten seconds at the highest rate. */
export const HISTORY_SAMPLES = 1 << 20;

/** The latest samples, in a ring. */
export class History implements Sink {
  readonly #counts = new Float64Array(HISTORY_SAMPLES);
  readonly #marks = new Uint8Array(HISTORY_SAMPLES);
  #ever = 0;

  add(counts: Float64Array, marks: number): void {
    let at = this.#ever % HISTORY_SAMPLES;
    for (let i = 0; i < counts.length; i++, at = (at + 1) & (HISTORY_SAMPLES - 1)) {
      this.#counts[at] = counts[i];
      this.#marks[at] = marks;
    }
    this.#ever += counts.length;
  }

  /** A copy of the newest samples, oldest first. */
  latest(wanted = HISTORY_SAMPLES): Samples {
    const length = Math.min(wanted, this.#ever, HISTORY_SAMPLES);
    const from = (this.#ever - length) % HISTORY_SAMPLES;
    const unrolled = <C extends Float64Array | Uint8Array>(ring: C, copy: C): C => {
      const older = ring.subarray(from, from + length);
      copy.set(older);
      copy.set(ring.subarray(0, length - older.length), older.length);
      return copy;
    };
    return {
      counts: unrolled(this.#counts, new Float64Array(length)),
      marks: unrolled(this.#marks, new Uint8Array(length)),
    };
  }
}
