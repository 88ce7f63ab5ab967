// The passage around each leg: a ring of left wall, roof, right wall and floor at either end.
//
//          U───────────U        A ring stands across the bisector of the two legs at its station, so
//        L─┼─R───────L─┼─R      that walls meet. Its sizes are those that were written down, or else
//          D───────────D        the farthest that the station's splays reach to each side.
import type { Passage } from '../model/survey';
import { lengthOf, ORIGIN, plus, type Vector } from '../model/vector';
import type { Cave } from '../network/cave';
import type { Leg } from '../network/graph';
import type { EndSizes } from '../network/passages';
import { POINT_SIZE, RING, WALL_POINTS, type Drawing } from './columns';

/** Where less of a leg than this is level, it is a shaft, which has no roof and floor. */
const SHAFT_SHARE = 0.25;
/** Legs that turn further than 120° have no useful bisector. */
const LEAST_BISECTOR = 1;

const isPassage = ({ row }: Leg): boolean =>
  row.notes.role !== 'splay' && row.notes.role !== 'surface';

/** The direction in plan. Undefined for a shaft. */
function headingOf(vector: Vector): Vector | undefined {
  const planM = Math.hypot(vector[0], vector[1]);
  return planM > SHAFT_SHARE * lengthOf(vector)
    ? [vector[0] / planM, vector[1] / planM, 0]
    : undefined;
}

/** The way ahead at one end of a leg. */
function aheadAt(station: number, leg: Leg, legs: readonly Leg[]): Vector {
  const own = headingOf(leg.row.vector);
  const others =
    legs.length > 2 * RING ? [] : legs.filter((each) => each !== leg && isPassage(each));
  const other = others.length === 1 ? headingOf(others[0].row.vector) : undefined;
  const onward =
    other && plus(ORIGIN, other, (others[0].from === station) === (leg.to === station) ? 1 : -1);
  const sum = own && onward ? plus(own, onward) : ORIGIN;
  return lengthOf(sum) > LEAST_BISECTOR
    ? plus(ORIGIN, sum, 1 / lengthOf(sum))
    : (own ?? onward ?? [0, 1, 0]);
}

function reachOf(
  splays: readonly Vector[] | undefined,
  [east, north]: Vector,
): Passage | undefined {
  if (!splays) return undefined;
  const reach = [0, 0, 0, 0];
  for (const [x, y, up] of splays) {
    const right = x * north - y * east;
    [-right, up, -up, right].forEach((each, side) => (reach[side] = Math.max(reach[side], each)));
  }
  return reach;
}

export type Walls = Pick<Drawing, 'walls' | 'wallRows'>;

interface Surroundings {
  /** Where a leg's two stations are in the extended elevation. */
  alongOf(leg: Leg): number[];
  sizesOf(leg: Leg): EndSizes | undefined;
  /** Undefined where there are none. */
  splaysAt(station: number): Vector[] | undefined;
}

export function wallsOf(
  { graph, positions }: Cave,
  legs: readonly Leg[],
  { alongOf, sizesOf, splaysAt }: Surroundings,
): Walls {
  const [points, wallRows] = [[], []] as number[][];
  for (const leg of legs) {
    const written = sizesOf(leg);
    if (!isPassage(leg) || !(written || splaysAt(leg.from) || splaysAt(leg.to))) continue;
    const stations = [leg.from, leg.to];
    const aheads = stations.map((station) => aheadAt(station, leg, graph.legsAt[station]));
    const sizes = stations.map(
      (station, end) => written?.[end] ?? reachOf(splaysAt(station), aheads[end]),
    );
    const isShaft = !headingOf(leg.row.vector);
    wallRows.push(leg.index);
    stations.forEach((station, end) => {
      // A side without a figure is taken to be as at the other end.
      const [left, up, down, right] = [0, 1, 2, 3].map(
        (side) => sizes[end]?.[side] ?? sizes[1 - end]?.[side] ?? 0,
      );
      const [at, along, ahead] = [positions[station], alongOf(leg)[end], aheads[end]];
      const across: Vector = [ahead[1], -ahead[0], 0];
      const halfM = (left + right) / 2;
      const [top, bottom] = isShaft
        ? [
            [...plus(at, ahead, halfM), along + halfM],
            [...plus(at, ahead, -halfM), along - halfM],
          ]
        : [
            [at[0], at[1], at[2] + up, along],
            [at[0], at[1], at[2] - down, along],
          ];
      points.push(
        ...plus(at, across, -left),
        along,
        ...top,
        ...plus(at, across, right),
        along,
        ...bottom,
      );
    });
  }
  return { walls: Float64Array.from(points), wallRows: Int32Array.from(wallRows) };
}

/** @param rows in order: those whose walls are now the ones in `fresh`, or none */
export function withWallsReplaced(old: Walls, rows: readonly number[], fresh: Walls): Walls {
  const size = WALL_POINTS * POINT_SIZE;
  const most = old.wallRows.length + fresh.wallRows.length;
  const [walls, wallRows] = [new Float64Array(most * size), new Int32Array(most)];
  let [count, oldAt, freshAt] = [0, 0, 0];
  function take(from: Walls, first: number, end: number): void {
    walls.set(from.walls.subarray(first * size, end * size), count * size);
    wallRows.set(from.wallRows.subarray(first, end), count);
    count += end - first;
  }
  for (const row of rows) {
    const first = oldAt;
    while (oldAt < old.wallRows.length && old.wallRows[oldAt] < row) oldAt++;
    take(old, first, oldAt);
    if (old.wallRows[oldAt] === row) oldAt++;
    if (fresh.wallRows[freshAt] === row) take(fresh, freshAt, ++freshAt);
  }
  take(old, oldAt, old.wallRows.length);
  return { walls: walls.subarray(0, count * size), wallRows: wallRows.subarray(0, count) };
}
