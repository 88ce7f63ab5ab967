/** Points in order of `x`. A `y` of NaN breaks a line. */
export interface Curve {
  x: Float64Array;
  y: Float64Array;
}

export interface Series extends Curve {
  label: string;
  style?: 'line' | 'points' | 'steps' | 'bars';
  /** Drawn in grey, for what matters less, such as noise. */
  muted?: boolean;
}

/** What a plot shows: its width, and the stretch of x if it is zoomed in. */
export interface PlotView {
  widthPx: number;
  zoom?: readonly [from: number, to: number];
}

function extentOf(x: ArrayLike<number>): [number, number] {
  let from = Infinity;
  let to = -Infinity;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < from) from = x[i];
    if (x[i] > to) to = x[i];
  }
  return [from, to];
}

/**
 * The lowest and the highest point in each pixel column, so that a million points draw like two
 * thousand and no spike is lost. `x` need not be sorted; points with a NaN are left out.
 */
export function reduceToPixels(x: ArrayLike<number>, y: ArrayLike<number>, view: PlotView): Curve {
  const [from, to] = view.zoom ?? extentOf(x);
  const columns = Math.max(1, Math.ceil(view.widthPx));
  const scale = to > from ? (columns - 1) / (to - from) : 0;
  const lowest = new Int32Array(columns).fill(-1);
  const highest = new Int32Array(columns).fill(-1);
  for (let i = 0; i < x.length; i++) {
    if (!(x[i] >= from && x[i] <= to) || Number.isNaN(y[i])) continue;
    const column = Math.round((x[i] - from) * scale);
    if (lowest[column] < 0 || y[i] < y[lowest[column]]) lowest[column] = i;
    if (highest[column] < 0 || y[i] >= y[highest[column]]) highest[column] = i;
  }
  const kept = [...new Set([...lowest, ...highest])].filter((i) => i >= 0);
  kept.sort((a, b) => x[a] - x[b]);
  return { x: Float64Array.from(kept, (i) => x[i]), y: Float64Array.from(kept, (i) => y[i]) };
}
