// The rows of the survey book: readings grouped, averaged and given their stations.
import { areAlike, groupReadings } from './grouping';
import { completed, meanOfSights, sightsOf } from './sights';
import type { Notes, Reading, Survey, Trip } from './survey';
import { gapBetween, meanOf, ORIGIN, plus, polarOf, vectorOf } from './vector';
import type { Polar, Vector } from './vector';

export interface Row {
  trip: number;
  /** Where its readings begin among those of the trip. */
  first: number;
  readings: Reading[];
  notes: Notes;
  kind: 'leg' | 'splay' | 'backsight';
  isExcluded: boolean;
  /** As shot. `to` is empty for a splay. */
  from: string;
  to: string;
  /** The mean of its own readings, corrected, against magnetic north. */
  measured: Polar;
  /** The same, with any backsights averaged in. */
  used: Polar;
  /** `used`, turned from magnetic north to that of the map. */
  vector: Vector;
  backsights?: Row[];
  /** For a backsight, how far it ends from where its leg began. */
  disagreementM?: number;
}

export const FIRST_STATION = '1';
const NO_NOTES: Notes = {};

export const startOf = (row: Row): string => (row.notes.isReversed && row.to ? row.to : row.from);
export const endOf = (row: Row): string => (row.notes.isReversed && row.to ? row.from : row.to);

/** A leg from a station to itself only carries a comment or a passage's size. */
export function isLiveLeg(row: Row): boolean {
  return row.kind === 'leg' && !row.isExcluded && row.from !== row.to;
}

export const isLiveSplay = (row: Row): boolean => row.kind === 'splay' && !row.isExcluded;

/** The station that a shot after these rows starts at. */
export function stationAfter(rows: readonly Row[]): string {
  const row = rows.findLast(
    ({ kind, notes }) => kind === 'leg' || (kind === 'splay' && !notes.isAside),
  );
  if (!row) return FIRST_STATION;
  return row.kind === 'leg' && !row.isExcluded ? endOf(row) : startOf(row);
}

function notesOf(readings: readonly Reading[]): Notes {
  if (readings.length === 1) return readings[0].notes ?? NO_NOTES;
  const all = readings.flatMap(({ notes }) => notes ?? []);
  const comment = [...new Set(all.flatMap((notes) => notes.comment || []))].join('; ');
  return { ...all.reduceRight((merged, notes) => ({ ...merged, ...notes }), {}), comment };
}

const polarOfOne = (reading: Reading, notes: Notes, trip: Trip): Polar =>
  completed(meanOfSights(sightsOf(reading, trip, notes.isInclinationFlipped)));

function measure(readings: readonly Reading[], notes: Notes, trip: Trip): Polar {
  if (readings.length === 1) return polarOfOne(readings[0], notes, trip);
  return polarOf(meanOf(readings.map((reading) => vectorOf(polarOfOne(reading, notes, trip)))));
}

/** Their stations are still to be given. */
export function rowsOfTrip(survey: Survey, index: number, turnDeg: number): Row[] {
  const trip = survey.trips[index];
  return groupReadings(trip.readings, survey).map(({ first, count, isLeg }) => {
    const readings = trip.readings.slice(first, first + count);
    const notes = notesOf(readings);
    const isWhole = count === 1 && !readings[0].isExcluded;
    const counted = isWhole ? readings : readings.filter(({ isExcluded }) => !isExcluded);
    const measured = measure(counted.length > 0 ? counted : readings, notes, trip);
    return {
      trip: index,
      first,
      readings,
      notes,
      kind: isLeg ? 'leg' : 'splay',
      isExcluded: counted.length === 0,
      from: '',
      to: '',
      measured,
      used: measured,
      vector: vectorOf(measured, turnDeg),
    };
  });
}

/** `A9` gives `A10`, `1.09` gives `1.10`, and `Sump` gives `Sump1`. */
export function nameAfter(name: string): string {
  const digits = /\d{0,9}$/.exec(name)?.[0] ?? '';
  const number = String(Number(digits) + 1).padStart(digits.length, '0');
  return name.slice(0, name.length - digits.length) + number;
}

const isMarkedBack = ({ mark }: Reading): boolean => mark === 'backsight';

/** The instrument's mark is only a label, so it counts only if the shot does point back. */
function isBacksightOf(leg: Row, row: Row): boolean {
  if (row.notes.isBacksight !== undefined) return row.notes.isBacksight;
  return row.readings.some(isMarkedBack) && areAlike(leg.vector, plus(ORIGIN, row.vector, -1));
}

function addBacksight(leg: Row, row: Row, turnDeg: number): void {
  Object.assign(row, { kind: 'backsight', from: leg.to, to: leg.from });
  const forward = vectorOf(leg.measured);
  row.disagreementM = gapBetween(plus(forward, vectorOf(row.measured)), ORIGIN);
  (leg.backsights ??= []).push(row);
  const back = leg.backsights.filter(({ isExcluded }) => !isExcluded);
  if (back.length === 0) return;
  const backward = meanOf(back.map(({ measured }) => vectorOf(measured)));
  leg.used = polarOf(meanOf([forward, plus(ORIGIN, backward, -1)]));
  leg.vector = vectorOf(leg.used, turnDeg);
}

/** @param turnsDeg for each trip, what to add to its azimuths. Without them, its declination. */
export function rowsOf(
  survey: Survey,
  turnsDeg = survey.trips.map(({ declinationDeg = 0 }) => declinationDeg),
): Row[] {
  const rows: Row[] = [];
  turnsDeg.forEach((turnDeg, index) => {
    for (const row of rowsOfTrip(survey, index, turnDeg)) rows.push(row);
  });
  // An automatic name must not be one that the user gives further down: that would close a loop.
  const needsNames = rows.some(({ kind, notes }) => kind === 'leg' && !notes.end);
  const taken = needsNames ? new Set<string>() : undefined;
  for (const { notes } of rows) if (notes.end && !notes.isTie) taken?.add(notes.end);
  giveStations(rows, turnsDeg, { current: FIRST_STATION, taken });
  return rows;
}

/** Where the book stands before a row. */
interface Standing {
  current: string;
  lastLeg?: Row;
  /** The names that no new station may have. */
  taken?: { has(name: string): boolean; add(name: string): void };
}

export function giveStations(
  rows: readonly Row[],
  turnsDeg: readonly number[],
  { current, lastLeg, taken }: Standing,
): void {
  for (const row of rows) {
    if (lastLeg?.trip === row.trip && isBacksightOf(lastLeg, row)) {
      addBacksight(lastLeg, row, turnsDeg[row.trip]);
      continue;
    }
    row.from = row.notes.start ?? current;
    if (row.kind === 'leg' || !row.notes.isAside) current = row.from;
    if (!row.isExcluded) taken?.add(current);
    if (row.kind === 'splay') continue;
    let end = row.notes.end ?? '';
    if (!row.isExcluded) {
      if (!end) for (end = nameAfter(current); taken?.has(end);) end = nameAfter(end);
      taken?.add(end);
    }
    if (row.notes.isReversed && end) [row.from, row.to] = [end, current];
    else row.to = end;
    if (!row.isExcluded) current = end;
    // The backsight of an excluded leg goes out with it, and must not fall to the leg before.
    if (!row.isExcluded || row.notes.end) lastLeg = row;
  }
}
