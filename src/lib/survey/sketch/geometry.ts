// Lines in a plane, as flat lists of x and y.
import type { Bounds } from '../drawing/projection';

export type Points = ArrayLike<number>;

/** From a point to the segment that begins at `at` in a list. */
export function gapToSegment(
  x: number,
  y: number,
  points: Points,
  at: number,
  to = at + 2,
): number {
  const [dx, dy] = [points[to] - points[at], points[to + 1] - points[at + 1]];
  const [ox, oy] = [x - points[at], y - points[at + 1]];
  const share = Math.min(1, Math.max(0, (ox * dx + oy * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((ox - share * dx) ** 2 + (oy - share * dy) ** 2);
}

export function gapToLine(x: number, y: number, points: Points): number {
  let least = Math.hypot(x - points[0], y - points[1]);
  for (let at = 0; at + 3 < points.length; at += 2)
    least = Math.min(least, gapToSegment(x, y, points, at));
  return least;
}

export const noBounds = (): Bounds => ({
  left: Infinity,
  top: Infinity,
  right: -Infinity,
  bottom: -Infinity,
});

/** Widens `bounds` to hold the points. */
export function boxOf(points: Points, bounds = noBounds()): Bounds {
  for (let at = 0; at < points.length; at += 2) {
    bounds.left = Math.min(bounds.left, points[at]);
    bounds.right = Math.max(bounds.right, points[at]);
    bounds.top = Math.min(bounds.top, points[at + 1]);
    bounds.bottom = Math.max(bounds.bottom, points[at + 1]);
  }
  return bounds;
}

export const overlap = (a: Bounds, b: Bounds, margin = 0): boolean =>
  a.left - margin <= b.right &&
  b.left <= a.right + margin &&
  a.top - margin <= b.bottom &&
  b.top <= a.bottom + margin;

/** Douglas and Peucker's method: no point that is dropped lies further than `tolerance` from the rest. */
export function simplified(points: readonly number[], tolerance: number): number[] {
  const isKept = new Uint8Array(points.length);
  const spans = [[0, points.length - 2]];
  for (let span; (span = spans.pop());) {
    const [first, last] = span;
    isKept[first] = isKept[last] = 1;
    let [worst, most] = [0, tolerance];
    for (let at = first + 2; at < last; at += 2) {
      const gap = gapToSegment(points[at], points[at + 1], points, first, last);
      if (gap > most) [worst, most] = [at, gap];
    }
    if (worst) spans.push([first, worst], [worst, last]);
  }
  return points.filter((_, at) => isKept[at & ~1]);
}
