import { isLiveSplay } from '../model/rows';
import { below, sectionFinder } from '../model/sections';
import { tripTitle } from '../model/survey';
import type { Cave } from '../network/cave';
import type { Leg } from '../network/graph';
import { stepsOf } from '../network/loops';
import { sizeFinder } from '../network/passages';
import { LINE, POINT_SIZE, type Drawing } from './columns';
import { unrolledSteps } from './extended';
import { Layout } from './layout';
import { wallsOf, withWallsReplaced, type Walls } from './walls';

export { LINE, POINT_SIZE, type Drawing };

/** For each station that has any, the rows that reach from it to a wall. */
type Splays = Map<number, number[]>;

export function northOf({ survey, norths, site }: Cave): Drawing['north'] {
  const used = norths.filter((_, i) => survey.trips[i].readings.length > 0);
  if (used.some(({ source }) => source === 'unknown')) return 'magnetic';
  return site.grid ? 'grid' : 'true';
}

function addSplays(splays: Splays, { rows, graph }: Cave, first: number): void {
  for (let index = first; index < rows.length; index++) {
    const row = rows[index];
    if (!isLiveSplay(row) && (row.notes.role !== 'splay' || row.isExcluded)) continue;
    const station = graph.numbers.get(row.from);
    if (station !== undefined && !splays.get(station)?.push(index)) splays.set(station, [index]);
  }
}

function laySplays(layout: Layout, { rows }: Cave, splays: Splays): void {
  for (const [station, indices] of splays) {
    for (const index of indices)
      if (isLiveSplay(rows[index])) layout.addSplay(rows[index], index, station);
  }
}

/** Marks the legs of bad loops among the kinds. */
function errorsOf({ rows, loops }: Cave, kinds: Uint8Array): Float32Array {
  const errors = new Float32Array(rows.length).fill(NaN);
  const judged = new Set<unknown>();
  for (const loop of loops) {
    const parts = loop.parts.filter(({ traverse }) => judged.size < judged.add(traverse).size);
    for (const { leg } of stepsOf({ ...loop, parts }).filter((step) => !step.leg.fix)) {
      errors[leg.index] = loop.deviations;
      if (loop.isBad) kinds[leg.index] = LINE.inBadLoop;
    }
  }
  return errors;
}

function labelsOf({ survey, graph }: Cave, first: number): string[] {
  const sectionOf = sectionFinder(survey.sections);
  return graph.names.slice(first).map((name) => below(sectionOf(name), name));
}

function assembled(
  cave: Cave,
  { kinds, lines, ends, stations }: Layout,
  rest: Walls & Pick<Drawing, 'errors' | 'labels'>,
): Drawing {
  const { survey, rows, graph } = cave;
  const north = northOf(cave);
  const tripOfRow = new Int32Array(rows.length);
  rows.forEach(({ trip }, index) => (tripOfRow[index] = trip));
  return {
    kinds,
    lines,
    ends,
    tripOfRow,
    names: graph.names,
    stations,
    ...rest,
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

/** A cave's drawing, with what it takes to carry that on. */
export class Draft {
  readonly drawing: Drawing;
  readonly #layout: Layout;
  readonly #splays: Splays = new Map();
  readonly #sizesOf: ReturnType<typeof sizeFinder>;

  constructor(private readonly base: Cave) {
    const layout = (this.#layout = new Layout(base));
    this.#sizesOf = sizeFinder(base);
    addSplays(this.#splays, base, 0);
    for (const step of unrolledSteps(base)) layout.addLeg(step);
    laySplays(layout, base, this.#splays);
    this.drawing = assembled(base, layout, {
      errors: errorsOf(base, layout.kinds),
      labels: labelsOf(base, 0),
      ...this.#walls(base, layout, base.graph.legs, new Map()),
    });
  }

  /** What `drawingOf` gives for a cave that `grownCave` made of this one, in columns of its own. */
  grownTo(cave: Cave): Drawing {
    const { base, drawing } = this;
    const { graph, rows } = cave;
    const keptRows = base.rows.findLastIndex((row, index) => row === rows[index]) + 1;
    const touched: Splays = new Map();
    for (const { from } of [...base.rows.slice(keptRows), ...rows.slice(keptRows)]) {
      const station = graph.numbers.get(from) ?? -1;
      touched.set(station, this.#splays.get(station)?.filter((index) => index < keptRows) ?? []);
    }
    addSplays(touched, cave, keptRows);
    const layout = new Layout(cave, this.#layout, keptRows);
    for (const step of graph.tree.slice(base.graph.tree.length)) layout.addLeg(step);
    laySplays(layout, cave, touched);

    const legs = [
      ...new Set([...touched.keys()].flatMap((station) => graph.legsAt[station] ?? [])),
    ];
    legs.sort((a, b) => a.index - b.index);
    const errors = new Float32Array(rows.length).fill(NaN);
    errors.set(drawing.errors.subarray(0, keptRows));
    return assembled(cave, layout, {
      errors,
      labels: drawing.labels.concat(labelsOf(cave, drawing.labels.length)),
      ...withWallsReplaced(
        drawing,
        legs.map(({ index }) => index),
        this.#walls(cave, layout, legs, touched),
      ),
    });
  }

  #walls(cave: Cave, layout: Layout, legs: readonly Leg[], touched: Splays): Walls {
    return wallsOf(cave, legs, {
      alongOf: (leg) => layout.alongOf(leg),
      sizesOf: this.#sizesOf,
      splaysAt: (station) => {
        const indices = touched.get(station) ?? this.#splays.get(station);
        return indices?.length ? indices.map((index) => cave.rows[index].vector) : undefined;
      },
    });
  }
}

export const drawingOf = (cave: Cave): Drawing => new Draft(cave).drawing;
