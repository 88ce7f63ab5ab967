// Strokes become points that a scanner can follow.
//
//     ○○ ○  ○  ○ ○○●●──●──●──●●●      ○ dark, ● lit. The mirrors lag, so the beam waits before it
//       a jump       a line     │      is lit, at each corner for as long as the turn is sharp,
//                               ●      and before it goes dark.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { MOST_RECORDS } from '../ilda/layout';
import { amount, type Values } from '../picture/parameters';
import {
  BLANKED,
  darkPoints,
  FIELD_WIDTH,
  joinPoints,
  lightOf,
  PointList,
  slicePoints,
  type Points,
} from '../picture/points';
import { inDrawingOrder } from './order';
import type { Place, Stroke, Vertex } from './strokes';

export const PLAN_PARAMETERS = {
  spacing: amount('Point spacing', 1.2, 0.2, 5, '%', 0.1),
  cornerDwell: amount('Corner dwell', 8, 0, 20, 'points'),
  blankDwell: amount('Blanking dwell', 4, 1, 20, 'points'),
};

export type Plan = Values<typeof PLAN_PARAMETERS>;

/** A gentler bend is part of a curve, and is taken at full speed. */
const CORNER_RAD = 20 * RAD_PER_DEG;
/** The mean step in the dark. */
const TRAVEL_STEP = 0.04 * FIELD_WIDTH;

const distance = (a: Place | Vertex, b: Place | Vertex): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** How far the path turns at `at`: 0 straight on, π straight back. */
function turnRad(from: Vertex, at: Vertex, to: Vertex): number {
  const ax = at[0] - from[0];
  const ay = at[1] - from[1];
  const bx = to[0] - at[0];
  const by = to[1] - at[1];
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

/** Equal steps along the vertices from `first` to `last`, which have no corner between them. */
function addRun(
  list: PointList,
  stroke: Stroke,
  first: number,
  last: number,
  spacing: number,
): void {
  let total = 0;
  for (let i = first; i < last; i++) total += distance(stroke[i], stroke[i + 1]);
  // A small curve still needs a few points to keep its shape.
  const steps = Math.max(Math.ceil(total / spacing), Math.min(last - first, 3));
  let step = 1;
  for (let i = first, passed = 0; i < last; i++) {
    const from = stroke[i];
    const to = stroke[i + 1];
    const length = distance(from, to);
    for (; step < steps && (total * step) / steps <= passed + length; step++) {
      const share = ((total * step) / steps - passed) / length;
      list.add(from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share, to[2]);
    }
    passed += length;
  }
  list.add(stroke[last][0], stroke[last][1], stroke[last][2]);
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
  const list = new PointList(1024);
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
    const next = strokes[(s + 1) % strokes.length];
    const goesOn = distance(endOf(stroke), next[0]) < 1 ? next.at(1) : undefined;
    let runStart = 0;
    for (let i = 1; i < stroke.length; i++) {
      const after = i < stroke.length - 1 ? stroke[i + 1] : goesOn;
      // The end of a line is a stop, like a right angle.
      const rad = after ? turnRad(stroke[i - 1], stroke[i], after) : Math.PI / 2;
      if (rad < CORNER_RAD && i < stroke.length - 1) continue;
      addRun(list, stroke, runStart, i, spacing);
      if (rad >= CORNER_RAD) dwellAt(stroke[i], rad);
      runStart = i;
    }
  });
  return list.points;
}

/** A closed line relies on its frame being repeated. This lets any other frame come before it. */
export function withOwnStart(points: Points, { blankDwell }: Plan): Points {
  const last = points.x.length - 1;
  if (!lightOf(points.colour[0]) || last + blankDwell + 2 >= MOST_RECORDS) return points;
  const waiting = darkPoints(blankDwell, points.x[last], points.y[last]);
  return joinPoints([waiting, slicePoints(points, last), points]);
}

/** Path order, even speed, a wait at each corner by its angle, and blanked travel. */
export function plan(strokes: readonly Stroke[], values: Plan, isInOrder = false): Points {
  const drawn = strokes.filter(({ length }) => length > 0).map(withoutRepeats);
  const ordered = isInOrder ? drawn : inDrawingOrder(drawn);
  if (ordered.length === 0) return darkPoints(2);
  const spacing = (values.spacing * FIELD_WIDTH) / 100;
  const points = planned(ordered, spacing, values);
  if (points.x.length <= MOST_RECORDS) return points;
  // More than a frame can hold: as coarse as can be, and then as much as fits.
  const coarse = planned(ordered, FIELD_WIDTH / 20, { ...values, cornerDwell: 0, blankDwell: 1 });
  return slicePoints(coarse, 0, MOST_RECORDS);
}
