import { reduceToPixels, type Curve, type PlotView } from '$lib/columns/reduce';

const KEPT = 1 << 16;
const [FIRST_S, FLAT_S] = [3, 30];
/** The line is broken where no reading came for this long. */
const GAP_S = 15;
const GAPS_KEPT = 1000;

/** The latest readings of one setting, against seconds since 1970. */
export class Trend {
  readonly #x = new Float64Array(KEPT);
  readonly #y = new Float64Array(KEPT);
  #count = 0;
  #seenAtS = 0;
  #gapsS: number[] = [];

  /** Infinity until there is a reading. */
  get sinceS(): number {
    return this.#count > 0 ? this.#x[0] : Infinity;
  }

  /** A value that holds still is noted only now and then. */
  add(timeS: number, value: number): void {
    const [last, seenAtS] = [this.#count - 1, this.#seenAtS];
    this.#seenAtS = timeS;
    if (last >= 0 && timeS - seenAtS > GAP_S) {
      this.#gapsS = [...this.#gapsS.slice(-GAPS_KEPT), (seenAtS + timeS) / 2];
      if (seenAtS > this.#x[last]) this.#push(seenAtS, this.#y[last]);
      return this.#push(timeS, value);
    }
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

  /** The last value is drawn on to `untilS`, for a reading that is still fresh. */
  curve({ widthPx, zoom }: PlotView, untilS = 0): Curve {
    const [x, last] = [this.#x.subarray(0, this.#count), this.#count - 1];
    if (last < 0) return { x: x.slice(), y: x.slice() };
    // A steady stretch may have no point inside the view, so the nearest ones outside are taken too.
    const [fromS, toS] = zoom ?? [x[0], x[last]];
    const edges = [x.findLastIndex((each) => each <= fromS), x.findIndex((each) => each >= toS)];
    const inside = reduceToPixels(x, this.#y, { widthPx, zoom: [fromS, toS] });
    const points = new Map([...inside.x].map((timeS, i) => [timeS, inside.y[i]]));
    for (const i of edges) if (i >= 0) points.set(x[i], this.#y[i]);
    if (toS >= x[last]) {
      points.set(x[last], this.#y[last]).set(Math.max(this.#seenAtS, untilS), this.#y[last]);
    }
    for (const timeS of this.#gapsS) if (timeS > x[0]) points.set(timeS, NaN);
    const times = Float64Array.from(points.keys()).sort();
    return { x: times, y: times.map((timeS) => points.get(timeS) ?? NaN) };
  }
}
