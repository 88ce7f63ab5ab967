import { lightOf, type Points } from '../picture/points';

/** A vertex has the colour in which the beam comes to it. */
export type Vertex = readonly [x: number, y: number, colour: number];
/** A line that is drawn without a break, in the coordinates of the field. */
export type Stroke = readonly Vertex[];
export type Place = readonly [x: number, y: number];

export const strokeOf = (places: readonly Place[], colour: number): Stroke =>
  places.map((place) => [place[0], place[1], colour]);

/** The lit lines of a frame, without its dwell and its travel. */
export function strokesOfPoints({ x, y, colour }: Points): Stroke[] {
  const strokes: Vertex[][] = [];
  for (let i = 0; i < x.length; i++) {
    const [light, from] = [lightOf(colour[i]), Math.max(i - 1, 0)];
    if (!light) continue;
    if (i === 0 || !lightOf(colour[from])) strokes.push([[x[from], y[from], light]]);
    strokes[strokes.length - 1].push([x[i], y[i], light]);
  }
  return strokes;
}

/** Centred, with the longer side from `-reach` to `reach`. */
export function fitted(strokes: readonly Stroke[], reach: number): Stroke[] {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y] of strokes.flat()) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
  }
  const scale = (2 * reach) / (Math.max(right - left, top - bottom) || 1);
  return strokes.map((stroke) =>
    stroke.map(([x, y, colour]) => [
      (x - (left + right) / 2) * scale,
      (y - (bottom + top) / 2) * scale,
      colour,
    ]),
  );
}

/** `count` equal steps of a curve, from 0 to 1. */
export function traced(count: number, placeAt: (share: number) => Place): Place[] {
  const places: Place[] = [];
  for (let i = 0; i <= count; i++) places.push(placeAt(i / count));
  return places;
}
