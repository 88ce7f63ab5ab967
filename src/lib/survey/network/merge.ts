// Adds one survey to another. Shots that are there already are not added again.
import { fixed } from '$lib/text/numbers';
import { adopt } from '../cavway/adopt';
import { withStationsRenamed } from '../model/frame';
import { rowsOf, startOf, endOf, type Row } from '../model/rows';
import { below, sectionFinder, within } from '../model/sections';
import { withDistinctIds, type Reading, type Survey, type Trip } from '../model/survey';
import { bearingText } from '../model/vector';
import { siteOf } from '../place/site';

export interface Merged {
  survey: Survey;
  /** How many readings are new, and how many were there already. */
  added: number;
  repeated: number;
  /** The names that both have, beyond those of repeated shots. */
  shared: string[];
  /** The path that the new stations got, if they were kept apart. */
  section: string;
}

/** So many shots with the same names and figures, on the same day, are no coincidence. */
const SAME_TRIP_ROWS = 3;

const countOf = ({ trips }: Survey): number =>
  trips.reduce((sum, { readings }) => sum + readings.length, 0);

/** Straight from an instrument: timed, and without names. */
export const isFromInstrument = ({ trips }: Survey): boolean =>
  trips.every(({ readings }) =>
    readings.every(({ localTimeS, notes }) => localTimeS !== undefined && !notes),
  );

function keysOf(survey: Survey, rows: readonly Row[]): string[] {
  const sectionOf = sectionFinder(survey.sections);
  // Exports change the case of names, and the signs that a format cannot hold.
  const local = (name: string): string =>
    below(sectionOf(name), name)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '_');
  return rows.map(({ from, to, used, trip }) =>
    [
      survey.trips[trip].date,
      local(from),
      local(to),
      // Off the round figures, which are common and would fall either way.
      fixed(used.distanceM + 0.00123, 2),
      Math.abs(used.inclinationDeg) === 90 ? '' : bearingText(used.azimuthDeg + 0.0123, 1),
      fixed(used.inclinationDeg + 0.0123, 1),
    ].join('\n'),
  );
}

/** For each new row that is there already, the row that it repeats. */
function repeatsOf(
  [base, baseRows]: [Survey, Row[]],
  [added, rows]: [Survey, Row[]],
  isApart: boolean,
): Map<Row, Row> {
  const waiting = new Map<string, Row[]>();
  keysOf(base, baseRows).forEach((key, i) => {
    if (!waiting.get(key)?.push(baseRows[i])) waiting.set(key, [baseRows[i]]);
  });
  for (const twins of waiting.values()) twins.reverse();
  const keys = keysOf(added, rows);
  const tallies = added.trips.map(() => ({ rows: 0, alike: 0 }));
  rows.forEach(({ trip, kind }, i) => {
    if (kind === 'backsight') return;
    tallies[trip].rows++;
    if (waiting.has(keys[i])) tallies[trip].alike++;
  });
  const repeats = new Map<Row, Row>();
  rows.forEach((row, i) => {
    const twins = waiting.get(keys[i]) ?? [];
    const twin = twins.at(-1);
    const { rows: count, alike } = tallies[row.trip];
    const isSameTrip = alike >= Math.min(count, SAME_TRIP_ROWS);
    const isSameLeg = !isApart && twin?.from === row.from && twin.to === row.to;
    if (!twin || row.kind === 'backsight' || !(isSameTrip || isSameLeg)) return;
    twins.pop();
    for (const each of [row, ...(row.backsights ?? [])])
      repeats.set(each, each === row ? twin : row);
  });
  return repeats;
}

/** Each row gets its names for good, since automatic ones would go on from the other survey's. */
function namedReadings(row: Row, rename: (name: string) => string, known: Set<string>): Reading[] {
  const name = row.kind === 'leg' && row.to ? rename(endOf(row)) : '';
  const end = name ? { end: name, isTie: row.notes.isTie || known.has(name) } : {};
  const notes =
    row.kind === 'backsight'
      ? { ...row.notes, isBacksight: true }
      : { ...row.notes, start: rename(startOf(row)), ...end };
  return row.readings.map((reading, i) => ({
    ...reading,
    kind: row.kind === 'splay' ? 'splay' : 'leg',
    joins: i > 0,
    notes: i === 0 ? notes : undefined,
  }));
}

/** A path that the survey does not use yet. It is empty if the new sections are apart as they are. */
function freeSection(base: Survey, baseNames: Set<string>, added: Survey, rows: Row[]): string {
  const taken = new Set([...baseNames].map((name) => name.split('.')[0].toLowerCase()));
  for (const { path } of base.sections) taken.add(path.split('.')[0].toLowerCase());
  const sectionOf = sectionFinder(added.sections);
  const isFree = (name: string): boolean =>
    !name || (sectionOf(name) !== '' && !taken.has(name.split('.')[0].toLowerCase()));
  if (rows.every(({ from, to }) => isFree(from) && isFree(to))) return '';
  const wish =
    added.name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '_')
      .slice(0, 40) || 'added';
  let path = wish;
  for (let count = 2; taken.has(path); count++) path = `${wish}_${count}`;
  return path;
}

function distinct<T>(items: T[], keyOf: (item: T) => unknown = (item) => item): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(JSON.stringify(keyOf(item))).size);
}

/** Two caves far apart each keep their own declination. */
function withOwnPlace(survey: Survey, trips: Trip[]): Trip[] {
  const { centre } = siteOf(survey);
  return trips.map((trip) => ({ ...trip, declinationAt: trip.declinationAt ?? centre }));
}

/** @param isApart whether the new stations get a section of their own, or are joined by name */
export function merge(base: Survey, added: Survey, isApart: boolean): Merged {
  if (isFromInstrument(added)) {
    const readings = added.trips.flatMap((trip) => trip.readings);
    const survey = adopt(
      base,
      readings.map((reading) => ({ reading, isFromHistory: true })),
    );
    const count = countOf(survey) - countOf(base);
    const repeated = readings.length - count;
    if (!isApart || repeated > 0)
      return { survey, added: count, repeated, shared: [], section: '' };
  }
  const [baseRows, rows] = [rowsOf(base), rowsOf(added)];
  const baseNames = new Set([
    ...baseRows.flatMap(({ from, to }) => [from, to]),
    ...base.equates.flat(),
  ]);
  const repeats = repeatsOf([base, baseRows], [added, rows], isApart);
  const known = new Map<string, string>();
  for (const [row, twin] of repeats) {
    if (row.kind !== 'backsight') known.set(row.from, twin.from).set(row.to, twin.to);
  }
  const fresh = rows.filter((row) => !repeats.has(row));
  const section = isApart && fresh.length > 0 ? freeSection(base, baseNames, added, rows) : '';
  const rename = (name: string): string => known.get(name) ?? within(section, name);

  const copies = added.trips.map((trip): Trip => ({
    ...trip,
    section: within(section, trip.section ?? '') || undefined,
    readings: [],
  }));
  for (const row of fresh)
    for (const each of namedReadings(row, rename, baseNames)) copies[row.trip].readings.push(each);
  const trips = copies.filter(({ readings }) => readings.length > 0);
  const frame = withStationsRenamed(added, rename);
  const sections = added.sections.map((each) => ({ ...each, path: within(section, each.path) }));
  if (section) sections.unshift({ path: section, title: added.name });
  const arePlaced =
    trips.length > 0 && [base, added].every(({ fixes }) => fixes.some(({ system }) => system));
  const survey: Survey = {
    ...base,
    countsJoinedOnly: undefined,
    grid: base.grid ?? (base.fixes.some(({ system }) => system) ? undefined : added.grid),
    trips: withDistinctIds(
      arePlaced
        ? [...withOwnPlace(base, base.trips), ...withOwnPlace(added, trips)]
        : [...base.trips, ...trips],
    ),
    sections: distinct(
      [...base.sections, ...(trips.length > 0 ? sections : [])],
      ({ path }) => path,
    ),
    equates: distinct([
      ...base.equates,
      ...frame.equates.filter((names) => new Set(names).size > 1),
    ]),
    fixes: distinct([...base.fixes, ...frame.fixes]),
    stationNotes: distinct([...base.stationNotes, ...frame.stationNotes]),
    tubes: distinct([...base.tubes, ...frame.tubes]),
    sketches: distinct([...base.sketches, ...frame.sketches]),
    strokes: distinct([...(base.strokes ?? []), ...(frame.strokes ?? [])], ({ id }) => id),
    leads: distinct([...(base.leads ?? []), ...(frame.leads ?? [])], ({ id }) => id),
  };
  const names = new Set(isApart ? [] : fresh.flatMap(({ from, to }) => [from, to]));
  const shared = [...names].filter((name) => name && baseNames.has(name) && !known.has(name));
  const count = countOf(survey) - countOf(base);
  return { survey, added: count, repeated: countOf(added) - count, shared, section };
}
