import { reduceToPixels, type Curve, type PlotView } from '$lib/columns/reduce';

const KEPT = 1 << 16;

/** The latest readings of one setting, against seconds since 1970. */
export class Trend {
  readonly #x = new Float64Array(KEPT);
  readonly #y = new Float64Array(KEPT);
  #count = 0;

  add(timeS: number, value: number): void {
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
