// The cave as lines, in columns that cross to the page in one piece. The page needs no more than this.
import type { Section } from '../model/survey';

export const LINE = { none: 0, splay: 1, surface: 2, leg: 3, inBadLoop: 4 } as const;

/** East, north and up, then the way along the extended elevation. */
export const POINT_SIZE = 4;

export interface Drawing {
  /** One of `LINE` for each row of the book. */
  kinds: Uint8Array;
  /** Two points for each row. */
  lines: Float64Array;
  /** Two stations for each row. A splay has its one twice. */
  ends: Int32Array;
  /** For each row: its trip, and the standard deviations by which its worst loop misses, or NaN. */
  tripOfRow: Int32Array;
  errors: Float32Array;
  names: string[];
  /** The names as the map shows them: within their survey. */
  labels: string[];
  /** One point for each name. */
  stations: Float64Array;
  /** Two rings of points for each leg that has walls, and the row of each such leg. */
  walls: Float64Array;
  wallRows: Int32Array;
  /** `turnDeg` is all that is added to a trip's bearings. */
  trips: { id: string; title: string; date: string; section: string; turnDeg: number }[];
  sections: Section[];
  /** The height of the origin. */
  baseM: number;
  north: 'grid' | 'true' | 'magnetic';
  /** Whether every trip has a declination. */
  isTrueNorth: boolean;
}

/** Walls are rings of left wall, roof, right wall and floor, one at either end of a leg. */
export const RING = 4;
export const WALL_POINTS = 2 * RING;
/** The two points of a ring that are a view's outline. */
export const SIDES = { plan: [0, 2], extended: [1, 3] } as const;
