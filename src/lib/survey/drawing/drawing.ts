// The cave as lines, in columns that cross to the page in one piece.
import { isLiveSplay } from '../model/rows';
import { plus, type Vector } from '../model/vector';
import type { Cave } from '../network/cave';
import { headOf, tailOf } from '../network/graph';
import { stepsOf } from '../network/loops';

export const LINE = { none: 0, splay: 1, surface: 2, leg: 3, inBadLoop: 4 } as const;

/** East, north and up, then the way along the extended elevation. */
export const POINT_SIZE = 4;

export interface Drawing {
  /** One of `LINE` for each row of the book. */
  kinds: Uint8Array;
  /** Two points for each row. */
  lines: Float64Array;
  names: string[];
  /** One point for each name. */
  stations: Float64Array;
  /** Whether every trip has a declination. */
  isTrueNorth: boolean;
}

const planOf = ([east, north]: Vector): number => Math.sqrt(east * east + north * north);

export function drawingOf({ survey, rows, graph, positions, loops }: Cave): Drawing {
  const kinds = new Uint8Array(rows.length);
  const lines = new Float64Array(rows.length * 2 * POINT_SIZE);
  const along = new Float64Array(positions.length);
  const ways = new Int8Array(positions.length).fill(1);
  /** For each station, the direction in plan that the extended elevation shows as rightwards. */
  const rightwards: (Vector | undefined)[] = [];

  function draw(row: number, kind: number, station: number, end: Vector, endAlong: number): void {
    kinds[row] = kind;
    lines.set([...positions[station], along[station], ...end, endAlong], row * 2 * POINT_SIZE);
  }

  // A loop cannot be unrolled, so the leg that closes it hangs from its own start.
  const closing = graph.legs
    .filter((leg) => leg.closesLoop)
    .map((leg) => ({ leg, sign: 1 as const }));
  for (const step of [...graph.tree, ...closing]) {
    const [tail, head] = [tailOf(step), headOf(step)];
    const { row, index, closesLoop } = step.leg;
    const stride = plus(positions[head], positions[tail], -1);
    const planM = planOf(stride);
    const way = ways[tail] * (row.notes.isTurned ? -1 : 1);
    const endAlong = along[tail] + way * planM;
    draw(
      index,
      row.notes.role === 'surface' || row.notes.isUnplotted ? LINE.surface : LINE.leg,
      tail,
      positions[head],
      endAlong,
    );
    if (closesLoop) continue;
    [along[head], ways[head]] = [endAlong, way];
    rightwards[head] = planM > 0.01 ? plus([0, 0, 0], stride, way / planM) : rightwards[tail];
    rightwards[tail] ??= rightwards[head];
  }
  rows.forEach((row, index) => {
    const station = isLiveSplay(row) ? graph.numbers.get(row.from) : undefined;
    if (station === undefined) return;
    const [east, north] = rightwards[station] ?? [1, 0];
    const endAlong = along[station] + row.vector[0] * east + row.vector[1] * north;
    draw(index, LINE.splay, station, plus(positions[station], row.vector), endAlong);
  });
  for (const loop of loops) {
    if (loop.isBad) for (const { leg } of stepsOf(loop)) kinds[leg.index] = LINE.inBadLoop;
  }

  const stations = new Float64Array(positions.length * POINT_SIZE);
  positions.forEach((position, i) => stations.set([...position, along[i]], i * POINT_SIZE));
  const isTrueNorth = survey.trips.every(
    ({ declinationDeg, readings }) => declinationDeg !== undefined || readings.length === 0,
  );
  return { kinds, lines, names: graph.names, stations, isTrueNorth };
}
