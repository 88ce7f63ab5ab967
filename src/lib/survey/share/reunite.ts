// Two copies of one survey become one again. What either has added is kept once, and of what both have,
// the later change counts, be it a removal.
import { stretchOf } from '../model/pieces';
import { endOf, isLiveLeg, rowsOf, startOf, stationAfter, type Row } from '../model/rows';
import type { Notes, Reading, Survey, Trip } from '../model/survey';
import { withLaterFields } from './fields';
import { keyOfField, keyOfTrip, keysOf, withReadingIds, type Aspect } from './keys';
import { unitedFrame } from './lists';
import { Copy, namingOf, type Naming } from './stations';

export interface Reunion {
  survey: Survey;
  /** What the other copy has brought. */
  counts: Record<'shots' | 'corrected' | 'removed' | 'strokes' | 'erased', number>;
  /** Its new stations whose names were in use here. */
  renamed: Renaming[];
  /** Stations of this copy that now go by another name. */
  renamedHere: Renaming[];
  /** Stations that one copy goes on from, while the other has deleted the leg to them. */
  cutOff: string[];
}

export interface Renaming {
  was: string;
  is: string;
}

/** Every reading of either copy that is not removed is in exactly one of these rows. */
function keptRows(mine: Copy, theirs: Copy): Map<Row, Copy> {
  const kept = new Map<Row, Copy>();
  const seen = new Set<Row>();
  for (const first of [...mine.rows, ...theirs.rows]) {
    if (seen.has(first)) continue;
    // Where the two group readings differently, all the rows that share any stand or fall together.
    const rows = new Set([first]);
    const [own, other]: Row[][] = [[], []];
    for (const row of rows) {
      seen.add(row);
      (mine.rowOf.get(keysOf(row)[0]) === row ? own : other).push(row);
      for (const key of keysOf(row))
        for (const copy of [mine, theirs]) rows.add(copy.rowOf.get(key) ?? row);
    }
    const [myCount, theirCount] = [own, other].map((each) => each.flatMap(keysOf).length);
    const isShared = myCount > 0 && theirCount > 0;
    const theirLead = (aspect?: Aspect): number => {
      const [myStamp, theirStamp] = [mine, theirs].map((copy) =>
        [...rows].reduce((most, row) => Math.max(most, copy.stampOfRow(row, aspect)), 0),
      );
      return theirStamp - myStamp;
    };
    // A copy that was sent in the middle of a leg has only some of its shots.
    const more = theirCount - myCount;
    const areTheirs =
      (isShared
        ? more || theirLead('row') || theirLead('name') || theirLead()
        : theirLead() || more) > 0;
    for (const row of areTheirs ? other : own) kept.set(row, areTheirs ? theirs : mine);
  }
  return kept;
}

/** The rows of each trip. One that they inserted keeps its place, and what both appended follows mine. */
function arranged(mine: Copy, theirs: Copy, kept: ReadonlyMap<Row, Copy>): Map<string, Row[]> {
  const tripOf = (copy: Copy, row: Row): string => copy.survey.trips[row.trip].id;
  const before = new Map<Row, Row[]>();
  const ends = new Map<string, Row[]>();
  let waiting: Row[] = [];
  theirs.rows.forEach((row, i) => {
    if (kept.has(row)) waiting.push(row);
    const [twin, id] = [mine.twinOf(row), tripOf(theirs, row)];
    if (twin && tripOf(mine, twin) === id)
      before.set(twin, (before.get(twin) ?? []).concat(waiting));
    else if (theirs.rows[i + 1]?.trip !== row.trip) ends.set(id, waiting);
    else return;
    waiting = [];
  });
  const trips = new Map<string, Row[]>();
  for (const row of mine.rows) {
    const rows = trips.get(tripOf(mine, row)) ?? [];
    trips.set(tripOf(mine, row), rows);
    for (const each of before.get(row) ?? []) rows.push(each);
    if (kept.has(row)) rows.push(row);
  }
  for (const [id, rows] of ends) trips.set(id, (trips.get(id) ?? []).concat(rows));
  return trips;
}

/** My last trip stays the last while they do not know it, since my instrument may still add to it. */
function tripsOf(mine: Copy, theirs: Copy): Trip[] {
  const others = new Map(theirs.survey.trips.map((trip) => [trip.id, trip]));
  const own = mine.survey.trips;
  const ids = new Set(own.map(({ id }) => id));
  const fresh = theirs.survey.trips.filter(({ id }) => !ids.has(id));
  const isLastMine = own.length > 0 && !others.has(own[own.length - 1].id);
  return own.toSpliced(own.length - Number(isLastMine), 0, ...fresh);
}

/** The rows of a copy that is not pinned keep their automatic names. */
function written(
  trips: Trip[],
  rowsOfTrips: ReadonlyMap<string, Row[]>,
  kept: ReadonlyMap<Row, Copy>,
  { nameIn, starterOf }: Naming,
  isPinned: (copy: Copy) => boolean,
): { trips: Trip[]; stations: string[] } {
  const stations: string[] = [];
  let current: string | undefined;
  function readingsOf(row: Row): Reading[] {
    const copy = kept.get(row);
    if (!copy) return [];
    const pins: Notes = {};
    if (row.kind === 'backsight') pins.isBacksight = true;
    else {
      const [starter, startersCopy] = starterOf(row, copy);
      const start = nameIn(startersCopy, startOf(starter));
      const end = endOf(row) && nameIn(copy, endOf(row));
      if (row.notes.start || start !== (current ?? stationAfter([]))) pins.start = start;
      if (end && (row.notes.end || isPinned(copy))) pins.end = end;
      if (isLiveLeg(row) || !row.notes.isAside) current = isLiveLeg(row) ? end : start;
      stations.push(start, end);
    }
    const isSame = Object.entries(pins).every(
      ([key, value]) => row.notes[key as keyof Notes] === value,
    );
    if (isSame && !isPinned(copy)) return row.readings;
    // The last splays may be the first shots of a leg that is still being taken.
    const isOpen = row.kind === 'splay' && copy.rows.slice(-2).includes(row);
    return row.readings.map((reading, i) => ({
      ...reading,
      ...(isPinned(copy) &&
        !isOpen && { kind: row.kind === 'splay' ? 'splay' : 'leg', joins: i > 0 }),
      notes: i === 0 ? { ...row.notes, ...pins } : undefined,
    }));
  }
  return {
    trips: trips.map((trip) => ({
      ...trip,
      readings: (rowsOfTrips.get(trip.id) ?? []).flatMap(readingsOf),
    })),
    stations,
  };
}

/** What the merge has done to my copy. `updated` has the keys of the parts that took a field of theirs. */
function reportOf(
  [mine, theirs]: Copy[],
  kept: ReadonlyMap<Row, Copy>,
  { nameIn, starterOf, renamed }: Naming,
  { strokes = [] }: Survey,
  updated: ReadonlySet<string>,
): Omit<Reunion, 'survey'> {
  const isCorrected = (row: Row): boolean => {
    const twin = mine.twinOf(row);
    if (!twin) return false;
    const isUpdated = keysOf(row).some((key) => updated.has(key));
    return isUpdated || kept.has(row) || starterOf(twin, mine)[1] === theirs;
  };
  const cutOff = [...kept].flatMap(([row, copy]) => {
    const other = copy === mine ? theirs : mine;
    const ends = other.twinOf(row) ? [] : [row.from, row.to];
    return ends.filter((name) => {
      const maker = copy.makers.get(name);
      return maker && !kept.has(maker) && !other.twinOf(maker);
    });
  });
  const { strokes: myStrokes = [] } = mine.survey;
  const myLines = new Set(myStrokes.map((stroke) => stretchOf(stroke).line));
  const ids = new Set(strokes.map(({ id }) => id));
  const taken = theirs.rows.filter((row) => kept.has(row));
  return {
    counts: {
      shots: taken.flatMap(keysOf).filter((key) => !mine.rowOf.has(key)).length,
      corrected: theirs.rows.filter(isCorrected).length,
      removed: mine.rows.filter((row) => !kept.has(row) && !theirs.twinOf(row)).length,
      strokes: strokes.filter((stroke) => !myLines.has(stretchOf(stroke).line)).length,
      erased: myStrokes.filter(({ id }) => !ids.has(id)).length,
    },
    renamed: renamed
      .filter(({ row }) => kept.get(row) === theirs)
      .map(({ was, is }) => ({ was, is })),
    renamedHere: [...mine.names]
      .map((was) => ({ was, is: nameIn(mine, was) }))
      .filter(({ was, is }) => was !== is),
    cutOff: [...new Set(cutOff)],
  };
}

export function reunite(own: Survey, other: Survey, nowMs = Date.now()): Reunion {
  const surveys = [own, other].map(withReadingIds);
  const updated = surveys.map((survey, i) => withLaterFields(survey, surveys[1 - i]));
  const [mine, theirs] = updated.map(({ survey }) => new Copy(survey));
  const kept = keptRows(mine, theirs);
  const naming = namingOf(mine, theirs, kept);
  const isLater = (key: string, a: Copy, b: Copy): boolean => a.stampOf(key) > b.stampOf(key);

  const changedAt = { ...own.changedAt };
  for (const [key, ms] of Object.entries(other.changedAt ?? {}))
    changedAt[key] = Math.max(ms, changedAt[key] ?? 0);
  // If the other team has settled the same clash the other way round, the later merge names both.
  for (const row of naming.renamed.flatMap(({ row, holder }) => [row, holder])) {
    const key = keyOfField(keysOf(row)[0], 'name');
    changedAt[key] = Math.max(nowMs, (changedAt[key] ?? 0) + 1);
  }
  const frame = { ...unitedFrame(mine, theirs, naming), changedAt };

  const rowsOfTrips = arranged(mine, theirs, kept);
  const isRemoved = (trip: Trip): boolean =>
    !rowsOfTrips.get(trip.id)?.length &&
    [mine, theirs].some(
      (copy, i) =>
        isLater(keyOfTrip(trip), copy, i ? mine : theirs) &&
        !copy.survey.trips.some(({ id }) => id === trip.id),
    );
  const trips = tripsOf(mine, theirs).filter((trip) => !isRemoved(trip));
  const light = written(trips, rowsOfTrips, kept, naming, (copy) => copy === theirs);
  let survey = { ...frame, trips: light.trips };
  const named = rowsOf(survey).flatMap((row) =>
    row.kind === 'backsight' ? [] : [startOf(row), endOf(row)],
  );
  if (named.join('\n') !== light.stations.join('\n'))
    survey = { ...frame, trips: written(trips, rowsOfTrips, kept, naming, () => true).trips };

  // A team that is in the middle of its trip goes on from where it stands.
  const standing = naming.nameIn(mine, stationAfter(mine.rows));
  const isAhead = mine.rows.some((row) => !theirs.twinOf(row));
  if (isAhead && !survey.goesOnFrom && standing !== stationAfter(rowsOf(survey)))
    survey.goesOnFrom = standing;

  return { survey, ...reportOf([mine, theirs], kept, naming, survey, updated[0].keys) };
}
