import { isLiveSplay } from '../model/rows';
import { below, sectionFinder } from '../model/sections';
import { tripTitle } from '../model/survey';
import { plus, type Vector } from '../model/vector';
import type { Cave } from '../network/cave';
import { headOf, tailOf } from '../network/graph';
import { stepsOf } from '../network/loops';
import { LINE, POINT_SIZE, type Drawing } from './columns';
import { unrolledSteps, waysOf } from './extended';
import { wallsOf } from './walls';

export { LINE, POINT_SIZE, type Drawing };

const planOf = ([east, north]: Vector): number => Math.sqrt(east * east + north * north);

export function northOf({ survey, norths, site }: Cave): Drawing['north'] {
  const used = norths.filter((_, i) => survey.trips[i].readings.length > 0);
  if (used.some(({ source }) => source === 'unknown')) return 'magnetic';
  return site.grid ? 'grid' : 'true';
}

export function drawingOf(cave: Cave): Drawing {
  const { survey, rows, graph, positions, loops } = cave;
  const kinds = new Uint8Array(rows.length);
  const lines = new Float64Array(rows.length * 2 * POINT_SIZE);
  const ends = new Int32Array(2 * rows.length);
  const along = new Float64Array(positions.length);
  /** For each station, the direction in plan that the extended elevation shows as rightwards. */
  const rightwards: (Vector | undefined)[] = [];

  function draw(row: number, kind: number, station: number, end: Vector, endAlong: number): void {
    kinds[row] = kind;
    ends.fill(station, 2 * row, 2 * row + 2);
    lines.set([...positions[station], along[station], ...end, endAlong], row * 2 * POINT_SIZE);
  }

  const ways = waysOf(cave);
  for (const step of unrolledSteps(cave)) {
    const [tail, head] = [tailOf(step), headOf(step)];
    const { row, index, closesLoop } = step.leg;
    const { role, isUnplotted } = row.notes;
    const stride = plus(positions[head], positions[tail], -1);
    const planM = planOf(stride);
    const way = ways.get(row) ?? 1;
    const endAlong = along[tail] + way * planM;
    const kind =
      role === 'splay' ? LINE.splay : role === 'surface' || isUnplotted ? LINE.surface : LINE.leg;
    draw(index, kind, tail, positions[head], endAlong);
    ends[2 * index + 1] = head;
    if (closesLoop) continue;
    along[head] = endAlong;
    rightwards[head] =
      planM > 0.01 && way ? plus([0, 0, 0], stride, way / planM) : rightwards[tail];
    rightwards[tail] ??= rightwards[head];
  }
  rows.forEach((row, index) => {
    const station = isLiveSplay(row) ? graph.numbers.get(row.from) : undefined;
    if (station === undefined) return;
    const [east, north] = rightwards[station] ?? [1, 0];
    const endAlong = along[station] + row.vector[0] * east + row.vector[1] * north;
    draw(index, LINE.splay, station, plus(positions[station], row.vector), endAlong);
  });
  const errors = new Float32Array(rows.length).fill(NaN);
  const judged = new Set<unknown>();
  for (const loop of loops) {
    const parts = loop.parts.filter(({ traverse }) => judged.size < judged.add(traverse).size);
    for (const { leg } of stepsOf({ ...loop, parts }).filter((step) => !step.leg.fix)) {
      errors[leg.index] = loop.deviations;
      if (loop.isBad) kinds[leg.index] = LINE.inBadLoop;
    }
  }

  const stations = new Float64Array(positions.length * POINT_SIZE);
  positions.forEach((position, i) => stations.set([...position, along[i]], i * POINT_SIZE));
  const walls = wallsOf(cave, ({ index, from }) => {
    const both = [1, 2].map((end) => lines[(2 * index + end) * POINT_SIZE - 1]);
    return ends[2 * index] === from ? both : both.reverse();
  });
  const sectionOf = sectionFinder(survey.sections);
  const north = northOf(cave);
  return {
    kinds,
    lines,
    ends,
    tripOfRow: Int32Array.from(rows, ({ trip }) => trip),
    errors,
    names: graph.names,
    labels: graph.names.map((name) => below(sectionOf(name), name)),
    stations,
    ...walls,
    trips: survey.trips.map((trip, i) => ({
      id: trip.id,
      title: tripTitle(trip, i),
      date: trip.date,
      section: trip.section ?? '',
      turnDeg: cave.norths[i].turnDeg + (trip.corrections?.azimuthDeg ?? 0),
    })),
    sections: survey.sections,
    baseM: cave.origin[2],
    north,
    isTrueNorth: north !== 'magnetic',
  };
}
