// Shots at the end of the book that close no loop only hang new twigs on the cave. A dead end takes no
// part in the least squares, so no other station moves, and nothing need be adjusted again:
//
//      o──o──o╌╌●╌╌●        Each new station lies where its leg ends.
//      │     │
//      o──o──o
//
// Whatever is not plainly of this kind is left to `caveOf`.
import { giveStations, isLiveLeg, rowsOfTrip, stationAfter, type Row } from '../model/rows';
import type { Reading, Survey, Trip } from '../model/survey';
import { plus } from '../model/vector';
import { northsOf } from '../place/site';
import type { Cave } from './cave';
import type { Graph, Leg } from './graph';

/** Of a survey's parts, these move no leg and no wall. The trips are compared one by one. */
const BESIDE_THE_LEGS: readonly (keyof Survey)[] = [
  'trips',
  'revision',
  'name',
  'stationNotes',
  'sketches',
  'strokes',
  'leads',
  'goesOnFrom',
  'changedAt',
];

function areSame<T extends object>(a: T, b: T, except: readonly (keyof T)[]): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof T)[];
  return keys.every((key) => a[key] === b[key] || except.includes(key));
}

/** Whether it differs from `before` only by readings and trips at its end. */
function goesOn(before: Survey, survey: Survey): boolean {
  const begins = (old: Trip, i: number): boolean => {
    const trip = survey.trips.at(i);
    if (!trip || !areSame(old, trip, ['readings'])) return false;
    if (i < before.trips.length - 1 && trip.readings.length !== old.readings.length) return false;
    return old.readings.every((reading, at) => reading === trip.readings[at]);
  };
  return areSame(before, survey, BESIDE_THE_LEGS) && before.trips.every(begins);
}

/** As an instrument gives it, but for the station that it starts at. */
const isPlain = ({ notes = {}, isExcluded }: Reading): boolean =>
  !isExcluded && Object.keys(notes).every((key) => key === 'start');

/** The rows that stay as they are, and those after them. Two splays may have become part of a leg. */
function rowsAfter(
  { rows, graph, survey: before }: Cave,
  survey: Survey,
  turnsDeg: number[],
): { kept: Row[]; added: Row[] } | undefined {
  const last = before.trips.length - 1;
  const hasGrown = survey.trips[last].readings.length > before.trips[last].readings.length;
  const firstTrip = hasGrown ? last : last + 1;
  const start = rows.findLastIndex(({ trip }) => trip < firstTrip) + 1;
  const regrouped = turnsDeg.flatMap((turnDeg, trip) =>
    trip < firstTrip ? [] : rowsOfTrip(survey, trip, turnDeg),
  );
  const isKept = (old: Row, row?: Row): boolean =>
    old.trip === row?.trip &&
    old.first === row.first &&
    old.readings.length === row.readings.length;
  let end = start;
  while (end < rows.length && isKept(rows[end], regrouped[end - start])) end++;
  const [kept, dropped, added] = [
    rows.slice(0, end),
    rows.slice(end),
    regrouped.slice(end - start),
  ];
  const hasLegs = (name: string): boolean =>
    graph.legsAt[graph.numbers.get(name) ?? -1]?.length > 0;
  if (dropped.some(({ kind, from }) => kind !== 'splay' || !hasLegs(from))) return undefined;
  if (!added.every(({ readings }) => readings.every(isPlain))) return undefined;

  // A backsight changes its leg, so that is a copy.
  const leg = kept.findLast(
    ({ kind, isExcluded, notes }) => kind === 'leg' && (!isExcluded || notes.end),
  );
  const lastLeg: Row | undefined = leg && { ...leg, backsights: undefined };
  const names = new Set<string>();
  const isOnLeg = (name: string): boolean =>
    graph.legsAt[graph.numbers.get(name) ?? -1]?.some(
      ({ row }) => row.from === name || row.to === name,
    );
  giveStations(added, turnsDeg, {
    current: stationAfter(kept),
    lastLeg,
    taken: { has: (name) => names.has(name) || isOnLeg(name), add: (name) => names.add(name) },
  });
  return lastLeg?.backsights ? undefined : { kept, added };
}

/** Whether the survey has spoken of one of these names before any leg reached it. */
function mentions({ rows, survey }: Cave, names: ReadonlySet<string>): boolean {
  const isNamed = ({ station }: { station: string }): boolean => names.has(station);
  const isIn = ({ from, to, notes }: Row): boolean =>
    names.has(from) || names.has(to) || names.has(notes.end ?? '');
  return (
    survey.fixes.some(isNamed) ||
    survey.tubes.some((tube) => tube.some(isNamed)) ||
    survey.equates.some((equate) => equate.some((name) => names.has(name))) ||
    rows.some((row) => (!isLiveLeg(row) || row.notes.isReversed) && isIn(row))
  );
}

/**
 * What `caveOf(survey)` gives, if the survey has only grown by twigs since `base`, which stays as it
 * is. The legs, rows and loops that are unchanged are the same objects.
 */
export function grownCave(base: Cave, survey: Survey): Cave | undefined {
  if (base.rows.length === 0 || !goesOn(base.survey, survey)) return undefined;
  const norths = [...base.norths, ...northsOf(survey.trips.slice(base.norths.length), base.site)];
  const rows = rowsAfter(
    base,
    survey,
    norths.map(({ turnDeg }) => turnDeg),
  );
  if (!rows) return undefined;
  const { kept, added } = rows;
  const reached = new Set(added.flatMap(({ kind, to }) => (kind === 'leg' ? to : [])));
  if (reached.size > 0 && mentions(base, reached)) return undefined;

  const old = base.graph;
  const graph: Graph = {
    names: old.names.slice(),
    numbers: reached.size > 0 ? new Map(old.numbers) : old.numbers,
    legs: old.legs.slice(),
    legsAt: old.legsAt.slice(),
    roots: old.roots,
    rootOf: old.rootOf.slice(),
    tree: old.tree.slice(),
  };
  const positions = base.positions.slice();
  for (const [i, row] of added.entries()) {
    if (row.kind === 'backsight') continue;
    const from = graph.numbers.get(row.from);
    if (from === undefined || graph.numbers.has(row.to)) return undefined;
    if (row.kind === 'splay') continue;
    const to = graph.names.push(row.to) - 1;
    const { accuracy } = survey.trips[row.trip];
    const leg: Leg = { row, index: kept.length + i, from, to, closesLoop: false, accuracy };
    graph.numbers.set(row.to, to);
    graph.legs.push(leg);
    graph.legsAt[from] = [...graph.legsAt[from], leg];
    graph.legsAt.push([leg]);
    graph.rootOf.push(graph.rootOf[from]);
    graph.tree.push({ leg, sign: 1 });
    positions.push(plus(positions[from], row.vector));
  }
  const anchors = base.anchors.map((anchor, i) => ({
    ...anchor,
    index: kept.length + added.length + i,
    from: graph.names.length,
  }));
  return { ...base, survey, norths, rows: kept.concat(added), graph, anchors, positions };
}
