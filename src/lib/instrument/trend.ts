import { reduceToPixels, type Curve, type PlotView } from '$lib/columns/reduce';

const KEPT = 1 << 16;
const [FIRST_S, FLAT_S] = [3, 30];

/** The latest readings of one setting, against seconds since 1970. */
export class Trend {
  readonly #x = new Float64Array(KEPT);
  readonly #y = new Float64Array(KEPT);
  #count = 0;
  #seenAtS = 0;

  /** A value that holds still is noted only now and then, so that its plot is not drawn again. */
  add(timeS: number, value: number): void {
    const [last, seenAtS] = [this.#count - 1, this.#seenAtS];
    this.#seenAtS = timeS;
    if (value === this.#y[last] && timeS - this.#x[last] < (last > 0 ? FLAT_S : FIRST_S)) return;
    // Otherwise a step would be drawn as a slope from the last point.
    if (value !== this.#y[last] && seenAtS > this.#x[last]) this.#push(seenAtS, this.#y[last]);
    this.#push(timeS, value);
  }

  #push(timeS: number, value: number): void {
    if (this.#count === KEPT) {
      for (const column of [this.#x, this.#y]) column.copyWithin(0, KEPT / 8);
      this.#count -= KEPT / 8;
    }
    this.#x[this.#count] = timeS;
    this.#y[this.#count++] = value;
  }

  curve(view: PlotView): Curve {
    return reduceToPixels(this.#x.subarray(0, this.#count), this.#y, view);
  }
}
