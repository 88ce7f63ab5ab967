import type { Stroke, Vertex } from './strokes';

/** Ordering takes time by the square of this, and must be done between two packets. */
export const MOST_STROKES = 2000;

const squareDistance = (a: Vertex, b: Vertex): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

export const isClosed = (stroke: Stroke): boolean =>
  stroke.length > 3 && squareDistance(stroke[0], stroke[stroke.length - 1]) < 1;

function reversed(stroke: Stroke): Stroke {
  return stroke
    .map(([x, y], i): Vertex => [x, y, stroke[Math.min(i + 1, stroke.length - 1)][2]])
    .reverse();
}

function startedNear(loop: Stroke, place: Vertex): Stroke {
  let start = 0;
  for (let i = 1; i < loop.length - 1; i++) {
    if (squareDistance(loop[i], place) < squareDistance(loop[start], place)) start = i;
  }
  return [...loop.slice(start), ...loop.slice(1, start + 1)];
}

/** Always the nearest stroke next, drawn from its nearer end. A loop starts at its nearest vertex. */
export function inDrawingOrder(strokes: readonly Stroke[]): readonly Stroke[] {
  if (strokes.length < 2 || strokes.length > MOST_STROKES) return strokes;
  const [ordered, left] = [[strokes[0]], strokes.slice(1)];
  while (left.length > 0) {
    const last = ordered[ordered.length - 1];
    const here = last[last.length - 1];
    let [best, least, isBackwards] = [0, Infinity, false];
    for (let i = 0; i < left.length; i++) {
      const toStart = squareDistance(here, left[i][0]);
      const toEnd = squareDistance(here, left[i][left[i].length - 1]);
      if (Math.min(toStart, toEnd) < least)
        [best, least, isBackwards] = [i, Math.min(toStart, toEnd), toEnd < toStart];
    }
    const [next] = left.splice(best, 1);
    ordered.push(isClosed(next) ? startedNear(next, here) : isBackwards ? reversed(next) : next);
  }
  return ordered;
}
