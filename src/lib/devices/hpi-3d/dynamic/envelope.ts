import type { Curve, Series } from '$lib/columns/reduce';
import type { Samples } from './motion';

/** Samples are drawn as dots once each has this much room. */
const DOT_PX = 6;

const curveOf = (points: [number, number][], timeOf: (index: number) => number): Curve => ({
  x: Float64Array.from(points, ([index]) => timeOf(index)),
  y: Float64Array.from(points, ([, value]) => value),
});

/**
 * The lowest and the highest value in each pixel column, gathered piece by piece. Unlike
 * `reduceToPixels`, it keeps every gap and every error mark, however few samples they cover.
 */
export class Envelope {
  readonly #from: number;
  readonly #to: number;
  readonly #perSample: number;
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  readonly #lowAt: Float64Array;
  readonly #highAt: Float64Array;
  readonly #gapAt: Float64Array;
  readonly #isMarked: Uint8Array;

  /** For the samples numbered from `from` up to, but without, `to`. */
  constructor(from: number, to: number, widthPx: number) {
    const columns = Math.max(1, Math.ceil(widthPx));
    const filled = (value: number): Float64Array => new Float64Array(columns).fill(value);
    [this.#from, this.#to, this.#perSample] = [from, to, columns / Math.max(1, to - from)];
    [this.#low, this.#high] = [filled(Infinity), filled(-Infinity)];
    [this.#lowAt, this.#highAt, this.#gapAt] = [filled(NaN), filled(NaN), filled(NaN)];
    this.#isMarked = new Uint8Array(columns);
  }

  add(index: number, value: number, marks: number, isMissing: boolean): void {
    if (index < this.#from || index >= this.#to) return;
    const column = Math.floor((index - this.#from) * this.#perSample);
    if (isMissing) this.#gapAt[column] = index;
    if (marks) this.#isMarked[column] = 1;
    if (value < this.#low[column]) {
      this.#low[column] = value;
      this.#lowAt[column] = index;
    }
    if (value > this.#high[column]) {
      this.#high[column] = value;
      this.#highAt[column] = index;
    }
  }

  /** `values` belong to `samples`, the first of which has the number `first`. */
  addAll(first: number, values: Float64Array, { counts, marks }: Samples): void {
    for (let i = 0; i < values.length; i++) {
      this.add(first + i, values[i], marks[i], Number.isNaN(counts[i]));
    }
  }

  series(label: string, timeOf: (index: number) => number): Series[] {
    const [line, marked, edges]: [number, number][][] = [[], [], []];
    for (let column = 0; column < this.#low.length; column++) {
      const points = new Map([
        [this.#lowAt[column], this.#low[column]],
        [this.#highAt[column], this.#high[column]],
      ]);
      points.delete(NaN);
      const found = [...points].sort(([a], [b]) => a - b);
      if (this.#isMarked[column]) marked.push(...found);
      if (Number.isNaN(this.#gapAt[column])) line.push(...found);
      else {
        // The two extremes may lie on either side of the gap, so the column gets no line at all.
        const last = line.at(-1);
        edges.push(...(last && !Number.isNaN(last[1]) ? [last] : []), ...found);
        line.push([this.#gapAt[column], NaN]);
      }
    }
    const dots = this.#perSample >= DOT_PX ? line.filter(([, value]) => !Number.isNaN(value)) : [];
    const extras: Series[] = [
      { label: 'Under an error flag', style: 'points', ...curveOf(marked, timeOf) },
      { label: 'Edge of a gap', style: 'points', ...curveOf(edges, timeOf) },
      { label: 'Samples', style: 'points', muted: true, ...curveOf(dots, timeOf) },
    ];
    return [{ label, ...curveOf(line, timeOf) }, ...extras.filter(({ x }) => x.length > 0)];
  }
}

/** The samples that a zoom in seconds shows, with one more on each side for the line to reach. */
export function rangeOf(
  zoom: readonly [number, number] | undefined,
  rateHz: number,
  [first, end]: readonly [number, number],
): [from: number, to: number] {
  if (!zoom) return [first, end];
  const from = Math.max(first, Math.floor(zoom[0] * rateHz));
  return [from, Math.max(from, Math.min(end, Math.ceil(zoom[1] * rateHz) + 1))];
}
