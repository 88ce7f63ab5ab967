/** A scanned path for an SVG whose sides are `PATH_SIDE` long. */
export interface ScanPath {
  d: string;
  /** The part of the field that is shown, in per cent from its centre. */
  centre: [x: number, y: number];
  span: number;
}

export const PATH_SIDE = 1024;
const MOST_STROKES = 30_000;

/** Each stroke is drawn once, however often it is scanned. Undefined if there are too many. */
function strokes(count: number, pointAt: (i: number) => number): string | undefined {
  const seen = new Set<number>();
  const text = (point: number): string => `${point >> 11} ${point & 2047}`;
  let [d, last, pen] = ['', -1, -1];
  for (let i = 0; i < count; i++) {
    const point = pointAt(i);
    const from = last < 0 ? point : last;
    const isNew = point >= 0 && point !== last && !seen.has(from * 2 ** 22 + point);
    last = point;
    if (!isNew) continue;
    if (seen.add(from * 2 ** 22 + point).size > MOST_STROKES) return undefined;
    d += `${pen === from ? '' : `M${text(from)}`}L${text(point)}`;
    pen = point;
  }
  return d;
}

/** `x` and `y` are in per cent. A NaN lifts the pen. */
export function pathOf(x: Float64Array, y: Float64Array, isWholeField: boolean): ScanPath {
  const extents = [x, y].map((values) => [
    values.reduce((low, value) => (value < low ? value : low), 100),
    values.reduce((high, value) => (value > high ? value : high), -100),
  ]);
  const [centreX, centreY] = extents.map(([low, high]) => (isWholeField ? 0 : (low + high) / 2));
  const span = isWholeField ? 200 : Math.max(1e-4, ...extents.map(([low, high]) => high - low));
  for (let grid = 1; ; grid *= 2) {
    const snap = (offset: number): number =>
      Math.round(((offset / span + 0.5) * PATH_SIDE) / grid) * grid;
    const d = strokes(x.length, (i) =>
      Number.isNaN(x[i] + y[i]) ? -1 : (snap(x[i] - centreX) << 11) | snap(centreY - y[i]),
    );
    if (d !== undefined) return { d, centre: [centreX, centreY], span };
  }
}

/** A position as per cent of the way from the centre of the field to its edge. */
export function percentOf(value: number, width: number, isSigned = false): number {
  const half = 2 ** (width - 1);
  return (100 * ((isSigned ? value ^ half : value) - half)) / half;
}
