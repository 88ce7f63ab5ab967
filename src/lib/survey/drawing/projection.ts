import { RAD_PER_DEG } from '$lib/maths/constants';
import { LINE, POINT_SIZE, type Drawing } from './columns';

export type ViewKind = 'plan' | 'extended' | '3d';

export interface Viewpoint {
  kind: ViewKind;
  /** For 3D: the bearing that is looked along, and how steeply down. */
  bearingDeg?: number;
  tiltDeg?: number;
}

export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Pairs of x to the right and y downwards, in metres. */
export function project(points: Float64Array, view: Viewpoint): Float64Array {
  const bearing = view.kind === '3d' ? (view.bearingDeg ?? 0) * RAD_PER_DEG : 0;
  const tilt = { plan: 90, extended: 0, '3d': view.tiltDeg ?? 0 }[view.kind] * RAD_PER_DEG;
  const [sin, cos, ahead, above] = [
    Math.sin(bearing),
    Math.cos(bearing),
    Math.sin(tilt),
    Math.cos(tilt),
  ];
  const isExtended = view.kind === 'extended';
  const flat = new Float64Array((points.length / POINT_SIZE) * 2);
  for (let at = 0, to = 0; at < points.length; at += POINT_SIZE, to += 2) {
    const east = points[at];
    const north = points[at + 1];
    flat[to] = isExtended ? points[at + 3] : east * cos - north * sin;
    flat[to + 1] = -(east * sin + north * cos) * ahead - points[at + 2] * above;
  }
  return flat;
}

/** Of projected lines, and of any other projected points. */
export function boundsOf(
  flat: Float64Array,
  kinds: Drawing['kinds'],
  withSplays = true,
  others?: Float64Array,
): Bounds {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  const least = withSplays ? LINE.splay : LINE.surface;
  for (const points of others ? [flat, others] : [flat]) {
    for (let at = 0; at < points.length; at += 2) {
      if (points === flat && !(kinds[at >> 2] >= least)) continue;
      if (points[at] < left) left = points[at];
      if (points[at] > right) right = points[at];
      if (points[at + 1] < top) top = points[at + 1];
      if (points[at + 1] > bottom) bottom = points[at + 1];
    }
  }
  return left <= right ? { left, top, right, bottom } : { left: 0, top: 0, right: 0, bottom: 0 };
}

/** For each station, whether a row that is shown touches it. */
export function shownStations({ kinds, ends, names }: Drawing): Uint8Array {
  const isShown = new Uint8Array(names.length);
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] > LINE.none) isShown[ends[2 * row]] = 1;
    if (kinds[row] > LINE.splay) isShown[ends[2 * row + 1]] = 1;
  }
  return isShown;
}

/** The nearest of the projected stations that are shown, within `reach`. */
export function stationAt(
  flat: Float64Array,
  isShown: Uint8Array,
  [x, y]: readonly number[],
  reach: number,
): number | undefined {
  let [found, least]: [number | undefined, number] = [undefined, reach];
  isShown.forEach((shown, station) => {
    const gap = shown ? Math.hypot(flat[2 * station] - x, flat[2 * station + 1] - y) : Infinity;
    if (gap < least) [found, least] = [station, gap];
  });
  return found;
}

/** The largest of 1, 2 and 5 times a power of ten that is within `most`. */
export function roundLength(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((([5, 2].find((step) => step * power <= most) ?? 1) * power).toPrecision(1));
}

/** The row whose line passes nearest to a point, within `reach`. Legs win over splays. */
export function rowAt(
  flat: Float64Array,
  kinds: Drawing['kinds'],
  [x, y]: readonly number[],
  reach: number,
  withSplays: boolean,
): number | undefined {
  let found: number | undefined;
  let least = reach;
  kinds.forEach((kind, row) => {
    if (kind <= (withSplays ? LINE.none : LINE.splay)) return;
    const [x0, y0] = [flat[4 * row], flat[4 * row + 1]];
    const [dx, dy] = [flat[4 * row + 2] - x0, flat[4 * row + 3] - y0];
    const share = Math.min(
      1,
      Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)),
    );
    const gap =
      Math.hypot(x0 + share * dx - x, y0 + share * dy - y) + (kind === LINE.splay ? reach / 2 : 0);
    if (gap < least) [found, least] = [row, gap];
  });
  return found;
}
