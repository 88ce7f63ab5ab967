// Two copies of one survey become one again. What either has added is kept once, and of what both have,
// the later change counts, be it a removal.
import { withStationsRenamed } from '../model/frame';
import { endOf, isLiveLeg, rowsOf, startOf, stationAfter, type Row } from '../model/rows';
import type { Notes, Reading, Survey, Trip } from '../model/survey';
import { keyOfReading, keyOfTrip, LIST_KEYS, SURVEY_KEY, withReadingIds } from './stamps';
import { Copy, namingOf, type Naming } from './stations';

export interface Reunion {
  survey: Survey;
  /** What the other copy has brought. */
  counts: Record<'shots' | 'corrected' | 'removed' | 'strokes' | 'erased', number>;
  /** Its new stations whose names were in use here. */
  renamed: { was: string; is: string }[];
}

const keysOf = ({ readings }: Row): string[] => readings.map(keyOfReading);
const stampOfRow = (copy: Copy, row: Row): number =>
  keysOf(row).reduce((most, key) => Math.max(most, copy.stampOf(key)), 0);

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
    const [myStamp, theirStamp] = [mine, theirs].map((copy) =>
      [...rows].reduce((most, row) => Math.max(most, stampOfRow(copy, row)), 0),
    );
    const [myCount, theirCount] = [own, other].map((each) => each.flatMap(keysOf).length);
    const isShared = myCount > 0 && theirCount > 0;
    // A copy that was sent in the middle of a leg has only some of its shots.
    const areTheirs =
      theirStamp === myStamp || (isShared && myCount !== theirCount)
        ? theirCount > myCount
        : theirStamp > myStamp;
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
  const isLater = (trip: Trip, a: Copy, b: Copy): boolean =>
    a.stampOf(keyOfTrip(trip)) > b.stampOf(keyOfTrip(trip));
  const own = mine.survey.trips.map(
    (trip) => (isLater(trip, theirs, mine) && others.get(trip.id)) || trip,
  );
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
  { nameIn }: Naming,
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
      const [start, end] = [startOf(row), endOf(row)].map((name) => name && nameIn(copy, name));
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

function distinct<T>(items: T[], keyOf: (item: T) => string = JSON.stringify): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

export function reunite(own: Survey, other: Survey, nowMs = Date.now()): Reunion {
  const [mine, theirs] = [own, other].map((survey) => new Copy(withReadingIds(survey)));
  const kept = keptRows(mine, theirs);
  const naming = namingOf(mine, theirs, kept);
  const [myFrame, theirFrame] = [mine, theirs].map((copy) =>
    withStationsRenamed(copy.survey, (name) => naming.nameIn(copy, name)),
  );
  const isLater = (key: string, a: Copy, b: Copy): boolean => a.stampOf(key) > b.stampOf(key);

  function united<T>(listOf: (survey: Survey) => T[] | undefined, keyOf: (item: T) => string): T[] {
    const standing = (frame: Survey, copy: Copy, against: Copy): T[] => {
      const keys = listOf(copy.survey)?.map(keyOf) ?? [];
      return listOf(frame)?.filter((_, i) => !isLater(keys[i], against, copy)) ?? [];
    };
    return distinct(
      [...standing(myFrame, mine, theirs), ...standing(theirFrame, theirs, mine)],
      keyOf,
    );
  }

  const changedAt = { ...own.changedAt };
  for (const [key, ms] of Object.entries(other.changedAt ?? {}))
    changedAt[key] = Math.max(ms, changedAt[key] ?? 0);
  // So that the other copy takes the new names when this one goes back to it.
  for (const { row } of naming.renamed)
    changedAt[keysOf(row)[0]] = Math.max(nowMs, stampOfRow(theirs, row) + 1);

  const { name, tolerancePercent, repeats, grid } = isLater(SURVEY_KEY, theirs, mine) ? other : own;
  const frame: Survey = {
    ...myFrame,
    ...{ name, tolerancePercent, repeats, grid, changedAt },
    sections: distinct([...own.sections, ...other.sections], ({ path }) => path),
    tubes: distinct([...myFrame.tubes, ...theirFrame.tubes]),
    sketches: distinct([...myFrame.sketches, ...theirFrame.sketches]),
    strokes: united(({ strokes }) => strokes, LIST_KEYS.strokes),
    leads: united(({ leads }) => leads, LIST_KEYS.leads),
    fixes: united(({ fixes }) => fixes, LIST_KEYS.fixes),
    equates: united(({ equates }) => equates, LIST_KEYS.equates),
    stationNotes: united(({ stationNotes }) => stationNotes, LIST_KEYS.stationNotes),
  };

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

  const taken = theirs.rows.filter((row) => kept.has(row));
  const myStrokes = new Set(own.strokes?.map(({ id }) => id));
  const strokes = frame.strokes?.filter(({ id }) => !myStrokes.has(id)).length ?? 0;
  return {
    survey,
    counts: {
      shots: taken.flatMap(keysOf).filter((key) => !mine.rowOf.has(key)).length,
      corrected: taken.filter((row) => mine.twinOf(row)).length,
      removed: mine.rows.filter((row) => !kept.has(row) && !theirs.twinOf(row)).length,
      strokes,
      erased: myStrokes.size + strokes - (frame.strokes?.length ?? 0),
    },
    renamed: naming.renamed.map(({ was, is }) => ({ was, is })),
  };
}
