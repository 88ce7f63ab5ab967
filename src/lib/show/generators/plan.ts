// Strokes become points that a scanner can follow.
import { MOST_RECORDS } from '../ilda/layout';
import { amount, type Values } from '../parameters';
import { BLANKED, darkPoints, FIELD_WIDTH, PointList, slicePoints, type Points } from '../points';
import { inDrawingOrder } from './order';
import type { Place, Stroke, Vertex } from './strokes';

export const PLAN_PARAMETERS = {
  spacing: amount('Point spacing', 1.2, 0.2, 5, '%', 0.1),
  cornerDwell: amount('Corner dwell', 8, 0, 20, 'points'),
  blankDwell: amount('Blanking dwell', 4, 1, 20, 'points'),
};

export type Plan = Values<typeof PLAN_PARAMETERS>;

/** A gentler bend is part of a curve, and is taken at full speed. */
const CORNER_RAD = (20 * Math.PI) / 180;
/** The mean step in the dark. */
const TRAVEL_STEP = 0.04 * FIELD_WIDTH;

const distance = (a: Place | Vertex, b: Place | Vertex): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** How far the path turns at `at`: 0 straight on, π straight back. */
function turnRad(from: Vertex, at: Vertex, to: Vertex): number {
  const [ax, ay, bx, by] = [at[0] - from[0], at[1] - from[1], to[0] - at[0], to[1] - at[1]];
  return Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));
}

/** In the dark from one place to another, speeding up and slowing down, with a wait at both. */
export function addTravel(
  list: PointList,
  from: Place | Vertex,
  to: Place | Vertex,
  dwell: number,
): void {
  const steps = Math.ceil(distance(from, to) / TRAVEL_STEP);
  list.add(from[0], from[1], BLANKED, Math.ceil(dwell / 2));
  for (let i = 1; i < steps; i++) {
    const share = (1 - Math.cos((Math.PI * i) / steps)) / 2;
    list.add(from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share, BLANKED);
  }
  list.add(to[0], to[1], BLANKED, dwell);
}

/** Equal steps along a run of vertices that has no corner, landing on its end. */
function addRun(list: PointList, run: Stroke, spacing: number): void {
  const lengths = run.slice(1).map((vertex, i) => distance(run[i], vertex));
  const total = lengths.reduce((sum, each) => sum + each, 0);
  // A small curve still needs a few points to keep its shape.
  const steps = Math.max(Math.ceil(total / spacing), Math.min(lengths.length, 3));
  for (let step = 1, i = 0, passed = 0; step <= steps; step++) {
    const along = (total * step) / steps;
    while (i < lengths.length - 1 && passed + lengths[i] < along) passed += lengths[i++];
    const [[x, y], [toX, toY, colour]] = [run[i], run[i + 1]];
    const share = (along - passed) / lengths[i];
    list.add(x + (toX - x) * share, y + (toY - y) * share, colour);
  }
}

function withoutRepeats(stroke: Stroke): Stroke {
  const kept = [stroke[0]];
  for (const vertex of stroke) if (distance(kept[kept.length - 1], vertex) >= 1) kept.push(vertex);
  return kept;
}

function planned(
  strokes: readonly Stroke[],
  spacing: number,
  { cornerDwell, blankDwell }: Plan,
): Points {
  const list = new PointList();
  const endOf = (stroke: Stroke): Vertex => stroke[stroke.length - 1];
  const dwellAt = ([x, y, colour]: Vertex, rad: number): void =>
    list.add(x, y, colour, Math.round((cornerDwell * rad) / Math.PI));
  strokes.forEach((stroke, s) => {
    if (list.length > MOST_RECORDS) return;
    // The frame repeats, so the first stroke comes after the last.
    const here = endOf(strokes[(s || strokes.length) - 1]);
    const [x, y, colour] = stroke[0];
    if (distance(here, stroke[0]) >= 1 || stroke.length === 1) {
      addTravel(list, here, stroke[0], blankDwell);
      list.add(x, y, colour, stroke.length === 1 ? blankDwell : 1);
    }
    let runStart = 0;
    for (let i = 1; i < stroke.length; i++) {
      const next = strokes[(s + 1) % strokes.length];
      const goesOn = distance(stroke[i], next[0]) < 1 ? next.at(1) : undefined;
      const after = stroke.at(i + 1) ?? goesOn;
      // The end of a line is a stop, like a right angle.
      const rad = after ? turnRad(stroke[i - 1], stroke[i], after) : Math.PI / 2;
      if (rad < CORNER_RAD && i < stroke.length - 1) continue;
      addRun(list, stroke.slice(runStart, i + 1), spacing);
      if (rad >= CORNER_RAD) dwellAt(stroke[i], rad);
      runStart = i;
    }
  });
  return list.points;
}

/** Path order, even speed, a wait at each corner by its angle, and blanked travel. */
export function plan(strokes: readonly Stroke[], values: Plan): Points {
  const ordered = inDrawingOrder(strokes.filter(({ length }) => length > 0).map(withoutRepeats));
  if (ordered.length === 0) return darkPoints(2);
  const spacing = (values.spacing * FIELD_WIDTH) / 100;
  const points = planned(ordered, spacing, values);
  if (points.x.length <= MOST_RECORDS) return points;
  // More than a frame can hold: as coarse as can be, and then as much as fits.
  const coarse = planned(ordered, FIELD_WIDTH / 20, { ...values, cornerDwell: 0, blankDwell: 1 });
  return slicePoints(coarse, 0, MOST_RECORDS);
}
