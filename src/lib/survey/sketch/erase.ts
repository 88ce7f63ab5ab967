// The eraser cuts lines where it passes, and takes symbols, text and cross-sections whole.
import type { Stroke } from '../model/strokes';
import { boxOf, gapToLine, overlap } from './geometry';
import type { Figure } from './place';

/** Lines are tried at so many places in each radius. */
const STEPS_PER_RADIUS = 4;
const MOST_STEPS = 2000;

/** What is left of a line, as points of its stroke. Undefined if the eraser misses it. */
function remainsOf(
  { points, stroke: { pointsMm } }: Figure,
  isErased: (x: number, y: number) => boolean,
  stepM: number,
): number[][] | undefined {
  const pieces: number[][] = [];
  let [piece, isCut]: [number[] | undefined, boolean] = [undefined, false];
  for (let at = 0; at < points.length; at += 2) {
    const to = Math.min(at + 2, points.length - 2);
    const lengthM = Math.hypot(points[to] - points[at], points[to + 1] - points[at + 1]);
    const steps = Math.min(MOST_STEPS, Math.ceil(lengthM / stepM) || 1);
    const along = (list: number[], step: number): number[] =>
      [0, 1].map((axis) => list[at + axis] + ((list[to + axis] - list[at + axis]) * step) / steps);
    for (let step = 0; step < steps; step++) {
      const [x, y] = along(points, step);
      if (isErased(x, y)) {
        if (step > 1) piece?.push(...along(pointsMm, step - 1).map(Math.round));
        [piece, isCut] = [undefined, true];
      } else if (!piece) pieces.push((piece = along(pointsMm, step).map(Math.round)));
      else if (step === 0) piece.push(pointsMm[at], pointsMm[at + 1]);
    }
  }
  return isCut ? pieces.filter((each) => each.length > 2) : undefined;
}

/** For each stroke that the eraser touches, the strokes that are left of it. */
export function erasedBy(
  figures: readonly Figure[],
  path: readonly number[],
  radiusM: number,
  newId: () => string,
): Map<Stroke, Stroke[]> {
  const swept = boxOf(path);
  const isErased = (x: number, y: number): boolean => gapToLine(x, y, path) <= radiusM;
  const changes = new Map<Stroke, Stroke[]>();
  for (const figure of figures.filter(({ box }) => overlap(box, swept, radiusM))) {
    const { stroke, points, box } = figure;
    if (stroke.kind === 'line') {
      const pieces = remainsOf(figure, isErased, radiusM / STEPS_PER_RADIUS);
      if (pieces)
        changes.set(
          stroke,
          pieces.map((pointsMm) => ({ ...stroke, id: newId(), pointsMm })),
        );
      continue;
    }
    // A cross-section is hit at its station only, so that its outline can be mended.
    const middle = (box.top + box.bottom) / 2;
    const reachM = radiusM + (stroke.kind === 'section' ? 0 : (box.bottom - box.top) / 2);
    const spots = Array.from({ length: 9 }, (_, i) =>
      stroke.kind === 'text' ? [box.left + ((box.right - box.left) * i) / 8, middle] : points,
    );
    if (spots.some(([x, y]) => gapToLine(x, y, path) <= reachM)) changes.set(stroke, []);
  }
  return changes;
}
