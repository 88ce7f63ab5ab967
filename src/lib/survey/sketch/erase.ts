// The eraser cuts lines where it passes, and takes symbols, text and cross-sections whole.
import { distancesOf, pieceOf } from '../model/pieces';
import type { Stroke } from '../model/strokes';
import { boxOf, gapToLine, overlap } from './geometry';
import type { Figure } from './place';

/** Lines are tried at so many places in each radius. */
const STEPS_PER_RADIUS = 4;
const MOST_STEPS = 2000;

/** What is left of a line. Undefined if the eraser misses it. */
function remainsOf(
  { points, stroke }: Figure,
  isErased: (x: number, y: number) => boolean,
  stepM: number,
): Stroke[] | undefined {
  const distancesMm = distancesOf(stroke);
  const stretches: { fromMm: number; toMm: number }[] = [];
  let [isOpen, isCut] = [false, false];
  for (let at = 0; at < points.length; at += 2) {
    const to = Math.min(at + 2, points.length - 2);
    const lengthM = Math.hypot(points[to] - points[at], points[to + 1] - points[at + 1]);
    const steps = Math.min(MOST_STEPS, Math.ceil(lengthM / stepM) || 1);
    for (let step = 0; step < steps; step++) {
      const between = (a: number, b: number): number => a + ((b - a) * step) / steps;
      const mm = between(distancesMm[at / 2], distancesMm[to / 2]);
      const isKept = !isErased(
        between(points[at], points[to]),
        between(points[at + 1], points[to + 1]),
      );
      if (!isKept) isCut = true;
      else if (isOpen) stretches[stretches.length - 1].toMm = mm;
      else stretches.push({ fromMm: mm, toMm: mm });
      isOpen = isKept;
    }
  }
  return isCut ? stretches.flatMap((stretch) => pieceOf(stroke, stretch)) : undefined;
}

/** For each stroke that the eraser touches, the strokes that are left of it. */
export function erasedBy(
  figures: readonly Figure[],
  path: readonly number[],
  radiusM: number,
): Map<Stroke, Stroke[]> {
  const swept = boxOf(path);
  const isErased = (x: number, y: number): boolean => gapToLine(x, y, path) <= radiusM;
  const changes = new Map<Stroke, Stroke[]>();
  for (const figure of figures.filter(({ box }) => overlap(box, swept, radiusM))) {
    const { stroke, points, box } = figure;
    if (stroke.kind === 'line') {
      const pieces = remainsOf(figure, isErased, radiusM / STEPS_PER_RADIUS);
      if (pieces) changes.set(stroke, pieces);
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
