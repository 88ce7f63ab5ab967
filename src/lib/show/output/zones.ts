// No-go zones. A segment counts as lit if either of its ends is, because projectors differ in when
// a point's colour takes effect. So each cut has two points in one place, one lit and one dark:
//
//          lit ● ○ dark    dark ○ ● lit
//   ●──────────┤ · · · zone · · · ├──────────●
import * as v from 'valibot';
import { BLANKED, FULL_SCALE, lightOf, PointList, type Points } from '../picture/points';

export const MOST_ZONES = 32;
export const MOST_CORNERS = 64;

const Coordinate = v.pipe(v.number(), v.minValue(-FULL_SCALE - 1), v.maxValue(FULL_SCALE + 1));
const Corners = v.pipe(
  v.array(v.tuple([Coordinate, Coordinate])),
  v.minLength(3),
  v.maxLength(MOST_CORNERS),
);

export const DIMMING = { min: 1, usual: 30, max: 99 };
const Percent = v.pipe(v.number(), v.minValue(DIMMING.min), v.maxValue(DIMMING.max));
const AnyZone = v.union([Corners, v.object({ corners: Corners, percent: Percent })]);

/** Its corners, in the projector's own coordinates. */
export type Polygon = [x: number, y: number][];
/** A bare polygon blanks. The other kind lets a share of the drive through. */
export type Zone = Polygon | { corners: Polygon; percent: number };

export const isZone = (given: unknown): given is Zone => v.is(AnyZone, given);
export const isBlanking = (zone: Zone): zone is Polygon => Array.isArray(zone);
export const cornersOf = (zone: Zone): Polygon => (isBlanking(zone) ? zone : zone.corners);
export const percentOf = (zone: Zone): number => (isBlanking(zone) ? 0 : zone.percent);
export const zoneOf = (corners: Polygon, percent: number): Zone =>
  percent > 0 ? { corners, percent } : corners;

/** Merges can bring a projector more zones than a person may add. Those all stay. */
export function checkedZones(given: readonly unknown[], before: number): Zone[] {
  if (given.length <= Math.max(MOST_ZONES, before) && given.every(isZone)) return [...given];
  throw new Error(
    `A projector has up to ${MOST_ZONES} zones, each with 3 to ${MOST_CORNERS} corners in the field.`,
  );
}

/** Rounding moves a cut by up to 0.71 of the 65,536 steps, so it is made this far outside the edge. */
const MARGIN = 1.5;

type Span = [from: number, to: number];

function contains(zone: Polygon, x: number, y: number): boolean {
  let winding = 0;
  for (let i = 0, j = zone.length - 1; i < zone.length; j = i++) {
    const [[ax, ay], [bx, by]] = [zone[j], zone[i]];
    const side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
    if (ay <= y && by > y && side > 0) winding++;
    if (ay > y && by <= y && side < 0) winding--;
  }
  return winding !== 0;
}

/** Narrows a span to where `start + t × change` lies between two bounds. */
function narrow(span: Span, start: number, change: number, low: number, high: number): void {
  if (change === 0) {
    if (start < low || start > high) span[1] = -1;
    return;
  }
  const [a, b] = [(low - start) / change, (high - start) / change];
  span[0] = Math.max(span[0], Math.min(a, b));
  span[1] = Math.min(span[1], Math.max(a, b));
}

/** The parts of a segment, from 0 to 1, that are in a zone or within the margin of its edge. */
export function spansIn(zone: Polygon, x: number, y: number, dx: number, dy: number): Span[] {
  const spans: Span[] = [];
  for (let i = 0, j = zone.length - 1; i < zone.length; j = i++) {
    const [[ax, ay], [bx, by]] = [zone[j], zone[i]];
    const length = Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
    const [ux, uy] = length > 0 ? [(bx - ax) / length, (by - ay) / length] : [1, 0];
    const span: Span = [0, 1];
    narrow(span, (x - ax) * ux + (y - ay) * uy, dx * ux + dy * uy, -MARGIN, length + MARGIN);
    narrow(span, (y - ay) * ux - (x - ax) * uy, dy * ux - dx * uy, -MARGIN, MARGIN);
    if (span[0] <= span[1]) spans.push(span);
  }
  // Between two edges the segment is wholly inside or wholly outside.
  let reached = 0;
  for (const [from, to] of [...spans.sort((a, b) => a[0] - b[0]), [1, 1]]) {
    const middle = (reached + from) / 2;
    if (from > reached && contains(zone, x + middle * dx, y + middle * dy))
      spans.push([reached, from]);
    reached = Math.max(reached, to);
  }
  return spans;
}

function merged(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  return joined;
}

export function boxOf(zone: Polygon): {
  zone: Polygon;
  left: number;
  right: number;
  bottom: number;
  top: number;
} {
  const [xs, ys] = [zone.map(([x]) => x), zone.map(([, y]) => y)];
  const reach = 2 * MARGIN;
  const [left, right] = [Math.min(...xs) - reach, Math.max(...xs) + reach];
  return { zone, left, right, bottom: Math.min(...ys) - reach, top: Math.max(...ys) + reach };
}

/** Cuts a run of points at the edges of zones. It remembers where the last run ended. */
export class ZoneCutter {
  #last?: { x: number; y: number; colour: number };

  cut(points: Points, zones: readonly Polygon[]): Points {
    const count = points.x.length;
    if (count === 0) return points;
    let {
      x,
      y,
      colour: before,
    } = this.#last ?? { x: points.x[0], y: points.y[0], colour: BLANKED };
    this.#last = {
      x: points.x[count - 1],
      y: points.y[count - 1],
      colour: points.colour[count - 1],
    };
    if (zones.length === 0) return points;
    const boxes = zones.map(boxOf);
    const cut = new PointList(count + 16);
    for (let i = 0; i < count; i++) {
      const toX = points.x[i];
      const toY = points.y[i];
      let colour = points.colour[i];
      const dx = toX - x;
      const dy = toY - y;
      const isLit = lightOf(colour) !== 0;
      let spans: Span[] | undefined;
      for (const { zone, left, right, bottom, top } of isLit || lightOf(before) ? boxes : []) {
        if (Math.max(x, toX) < left || Math.min(x, toX) > right) continue;
        if (Math.max(y, toY) < bottom || Math.min(y, toY) > top) continue;
        (spans ??= []).push(...spansIn(zone, x, y, dx, dy));
      }
      if (spans?.length && !isLit) cut.add(x, y, BLANKED);
      for (const [from, to] of spans && isLit ? merged(spans) : []) {
        if (from > 0) cut.add(x + from * dx, y + from * dy, colour);
        if (from > 0 || lightOf(before)) cut.add(x + from * dx, y + from * dy, BLANKED);
        if (to === 1) colour = BLANKED;
        else {
          cut.add(x + to * dx, y + to * dy, BLANKED);
          cut.add(x + to * dx, y + to * dy, colour);
        }
      }
      cut.add(toX, toY, colour);
      x = toX;
      y = toY;
      before = colour;
    }
    this.#last.colour = before;
    return cut.points;
  }
}
