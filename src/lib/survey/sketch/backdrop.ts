// One view of the cave, as what a sketch is drawn over.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { LINE, POINT_SIZE, RING, WALL_POINTS, type Drawing } from '../drawing/columns';
import { project } from '../drawing/projection';
import type { Hold, SketchView } from '../model/strokes';
import type { Vector } from '../model/vector';

/** Where a hold is today. */
export interface Footing {
  station: number;
  x: number;
  y: number;
  turnDeg: number;
  side: number;
}

/** A leg with less than this to either side is vertical. */
const LEAST_SIDE_M = 0.05;

export class Backdrop {
  /** Projected: four numbers for each row, and two for each station. */
  readonly lines: Float64Array;
  readonly stations: Float64Array;
  /** The rows that touch each station. */
  readonly rowsAt: number[][];

  /** @param numbers the stations by every name that they have */
  constructor(
    readonly drawing: Drawing,
    readonly view: SketchView,
    readonly numbers: ReadonlyMap<string, number>,
  ) {
    this.lines = project(drawing.lines, { kind: view });
    this.stations = project(drawing.stations, { kind: view });
    this.rowsAt = drawing.names.map(() => []);
    drawing.kinds.forEach((kind, row) => {
      if (kind > LINE.none) this.rowsAt[drawing.ends[2 * row]].push(row);
      if (kind > LINE.splay) this.rowsAt[drawing.ends[2 * row + 1]].push(row);
    });
  }

  isLeg(row: number): boolean {
    return this.drawing.kinds[row] > LINE.splay;
  }

  /** One end of a leg. In the extended elevation, the leg that closes a loop ends away from its station. */
  atEnd(row: number, end: number): Footing {
    const { ends, trips, tripOfRow } = this.drawing;
    const [x, y] = this.lines.subarray(4 * row + 2 * end);
    const acrossM = this.lines[4 * row + 2 - 2 * end] - x;
    const side = Math.abs(acrossM) < LEAST_SIDE_M ? 0 : Math.sign(acrossM);
    return { station: ends[2 * row + end], x, y, turnDeg: trips[tripOfRow[row]].turnDeg, side };
  }

  atStation(station: number): Footing {
    const { trips, tripOfRow } = this.drawing;
    const [x, y] = this.stations.subarray(2 * station);
    const turnDeg = trips[tripOfRow[this.rowsAt[station][0]]]?.turnDeg ?? 0;
    return { station, x, y, turnDeg, side: 0 };
  }

  /** Undefined while the survey has no such station. */
  footingOf(hold: Hold): Footing | undefined {
    const station = this.numbers.get(hold.station);
    if (station === undefined) return undefined;
    const { ends } = this.drawing;
    const via = this.numbers.get(hold.via ?? '');
    const endAt = (row: number): number => Number(ends[2 * row] !== station);
    const row = this.rowsAt[station].find(
      (each) => this.isLeg(each) && ends[2 * each + 1 - endAt(each)] === via,
    );
    return row === undefined ? this.atStation(station) : this.atEnd(row, endAt(row));
  }

  /** From a station to the walls: its splays, or else its passage's sizes. */
  raysAt(station: number): Vector[] {
    const { lines, stations, walls, wallRows } = this.drawing;
    const from = (points: Float64Array, point: number): Vector => {
      const [east, north, up] = [0, 1, 2].map(
        (axis) => points[point * POINT_SIZE + axis] - stations[station * POINT_SIZE + axis],
      );
      return [east, north, up];
    };
    const splays = this.rowsAt[station].filter((row) => !this.isLeg(row));
    if (splays.length > 0) return splays.map((row) => from(lines, 2 * row + 1));
    const wall = wallRows.findIndex((row) => this.rowsAt[station].includes(row));
    if (wall < 0) return [];
    const rings = [0, RING].map((first) =>
      Array.from({ length: RING }, (_, i) => from(walls, wall * WALL_POINTS + first + i)),
    );
    const reach = (ring: Vector[]): number =>
      ring.reduce((sum, ray) => sum + Math.hypot(...ray), 0);
    return reach(rings[0]) < reach(rings[1]) ? rings[0] : rings[1];
  }

  /** Along the first leg at a station that is no shaft, as it was surveyed. */
  bearingAt(station: number): number | undefined {
    const { lines } = this.drawing;
    for (const row of this.rowsAt[station].filter((each) => this.isLeg(each))) {
      const at = 2 * row * POINT_SIZE;
      const [east, north, up] = [0, 1, 2].map((i) => lines[at + POINT_SIZE + i] - lines[at + i]);
      if (4 * Math.hypot(east, north) > Math.abs(up)) return Math.atan2(east, north) / RAD_PER_DEG;
    }
    return this.rowsAt[station].some((row) => this.isLeg(row)) ? undefined : 0;
  }
}
