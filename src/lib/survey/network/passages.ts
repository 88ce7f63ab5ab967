// The passage sizes that were written down, wherever a file had them, at each end of each leg.
import type { Passage, Tube } from '../model/survey';
import { plus, type Vector } from '../model/vector';
import type { Cave } from './cave';
import type { Leg } from './graph';

/** Left and right are as seen along the leg as it was shot. */
export type EndSizes = [from: Passage | undefined, to: Passage | undefined];

export const mirrored = ([left, up, down, right]: Passage): Passage => [right, up, down, left];

/** Only the sizes that belong to the leg itself: those of its row, or of a tube that runs along it. */
export function ownSizesOf({ survey, graph }: Cave): Map<Leg, EndSizes> {
  const sizes = new Map<Leg, EndSizes>();
  for (const leg of graph.legs) {
    const { passageM, endPassageM } = leg.row.notes;
    if (passageM || endPassageM) sizes.set(leg, [passageM, endPassageM]);
  }
  for (const tube of survey.tubes) {
    for (let i = 1; i < tube.length; i++) {
      const [here, there] = [tube[i - 1], tube[i]];
      const [a, b] = [here, there].map(({ station }) => graph.numbers.get(station) ?? -1);
      const leg = graph.legsAt[a]?.find(({ from, to }) => (from === a ? to : from) === b);
      if (!leg || sizes.has(leg)) continue;
      sizes.set(
        leg,
        leg.from === a
          ? [here.passageM, there.passageM]
          : [mirrored(there.passageM), mirrored(here.passageM)],
      );
    }
  }
  return sizes;
}

/** An end without sizes of its own takes those that its station has from elsewhere. */
export function sizeFinder(
  cave: Cave,
  sizes = ownSizesOf(cave),
): (leg: Leg) => EndSizes | undefined {
  const { survey, graph, rows, positions } = cave;
  const known = new Map<number, { passageM: Passage; way?: Vector }>();
  const keep = (station?: number, passageM?: Passage, way?: Vector): void => {
    if (station !== undefined && passageM && !known.has(station))
      known.set(station, { passageM, way });
  };
  for (const [{ from, to, row }, ends] of sizes) {
    keep(from, ends[0], row.vector);
    keep(to, ends[1], row.vector);
  }
  for (const tube of survey.tubes) {
    const stations = tube.map(({ station }) => graph.numbers.get(station));
    tube.forEach(({ passageM }, i) => {
      const [behind, ahead] = [i - 1, i + 1].map(
        (at) => positions[stations[at] ?? stations[i] ?? -1],
      );
      keep(stations[i], passageM, ahead && behind && plus(ahead, behind, -1));
    });
  }
  for (const { from, to, kind, notes } of rows) {
    if (from === to || kind === 'splay')
      keep(graph.numbers.get(from), notes.passageM ?? notes.endPassageM);
  }
  return (leg) => {
    const { role } = leg.row.notes;
    if (known.size === 0 || role === 'splay' || role === 'surface') return sizes.get(leg);
    const [east, north] = leg.row.vector;
    const [from, to] = [leg.from, leg.to].map((station, end) => {
      const { passageM, way } = known.get(station) ?? {};
      const isAgainst = way && way[0] * east + way[1] * north < 0;
      return sizes.get(leg)?.[end] ?? (passageM && isAgainst ? mirrored(passageM) : passageM);
    });
    return from || to ? [from, to] : undefined;
  };
}

export function sizesOf(cave: Cave): Map<Leg, EndSizes> {
  const sizes = ownSizesOf(cave);
  const find = sizeFinder(cave, sizes);
  for (const leg of cave.graph.legs) {
    const found = find(leg);
    if (found) sizes.set(leg, found);
  }
  return sizes;
}

/** The survey's tubes, and those that the sizes on its rows make. */
export function tubesOf(cave: Cave): Tube[] {
  const tubes: Tube[] = [];
  const hasSizes = cave.rows.some(({ notes }) => notes.passageM ?? notes.endPassageM);
  const find = hasSizes
    ? sizeFinder({ ...cave, survey: { ...cave.survey, tubes: [] } })
    : undefined;
  let isOpen = false;
  for (const leg of cave.graph.legs) {
    const sizes = find?.(leg);
    if (!sizes) continue;
    const [{ row }, [from, to]] = [leg, sizes];
    const last = tubes.at(-1);
    const goesOn = isOpen && last?.at(-1)?.station === row.from;
    const tube = goesOn && last ? last : [];
    if (!goesOn) tubes.push(tube);
    // A station's own figures come with the leg that leaves it.
    else if (row.notes.passageM) tube.pop();
    if (from && (!goesOn || row.notes.passageM)) tube.push({ station: row.from, passageM: from });
    if (to) tube.push({ station: row.to, passageM: to });
    isOpen = to !== undefined;
  }
  const reached = cave.survey.tubes.map((tube) =>
    tube.filter(({ station }) => cave.graph.numbers.has(station)),
  );
  return [...reached, ...tubes].filter((tube) => tube.length > 0);
}
