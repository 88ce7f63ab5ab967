// The rows of the survey book: readings grouped, averaged and given their stations.
import { areAlike, groupReadings } from './grouping';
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
  /** `used`, turned by the declination. */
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

function notesOf(readings: readonly Reading[]): Notes {
  if (readings.length === 1) return readings[0].notes ?? NO_NOTES;
  const all = readings.flatMap(({ notes }) => notes ?? []);
  const comment = [...new Set(all.flatMap((notes) => notes.comment || []))].join('; ');
  return { ...all.reduceRight((merged, notes) => ({ ...merged, ...notes }), {}), comment };
}

function measure(readings: readonly Reading[], notes: Notes, { corrections }: Trip): Polar {
  const polars = readings.map(({ distanceM, azimuthDeg, inclinationDeg }) => ({
    distanceM: distanceM + (corrections?.distanceM ?? 0),
    azimuthDeg: azimuthDeg + (corrections?.azimuthDeg ?? 0),
    inclinationDeg:
      (notes.isInclinationFlipped ? -1 : 1) * inclinationDeg + (corrections?.inclinationDeg ?? 0),
  }));
  const isPlain = polars.length === 1 && !corrections;
  return isPlain ? polars[0] : polarOf(meanOf(polars.map((polar) => vectorOf(polar))));
}

function rowsOfTrip(survey: Survey, index: number): Row[] {
  const trip = survey.trips[index];
  return groupReadings(trip.readings, survey).map(({ first, count, isLeg }) => {
    const readings = trip.readings.slice(first, first + count);
    const notes = notesOf(readings);
    const counted = readings.filter(({ isExcluded }) => !isExcluded);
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
      vector: vectorOf(measured, trip.declinationDeg),
    };
  });
}

/** `A9` gives `A10`, `1.09` gives `1.10`, and `Sump` gives `Sump1`. */
export function nameAfter(name: string): string {
  const digits = /\d{0,9}$/.exec(name)?.[0] ?? '';
  const number = String(Number(digits) + 1).padStart(digits.length, '0');
  return name.slice(0, name.length - digits.length) + number;
}

/** The instrument's mark is only a label, so it counts only if the shot does point back. */
function isBacksightOf(leg: Row, row: Row): boolean {
  if (row.notes.isBacksight !== undefined) return row.notes.isBacksight;
  const isMarked = row.readings.some(({ mark }) => mark === 'backsight');
  return isMarked && areAlike(leg.vector, plus(ORIGIN, row.vector, -1));
}

function addBacksight(leg: Row, row: Row, trip: Trip): void {
  Object.assign(row, { kind: 'backsight', from: leg.to, to: leg.from });
  const forward = vectorOf(leg.measured);
  row.disagreementM = gapBetween(plus(forward, vectorOf(row.measured)), ORIGIN);
  (leg.backsights ??= []).push(row);
  const back = leg.backsights.filter(({ isExcluded }) => !isExcluded);
  if (back.length === 0) return;
  const backward = meanOf(back.map(({ measured }) => vectorOf(measured)));
  leg.used = polarOf(meanOf([forward, plus(ORIGIN, backward, -1)]));
  leg.vector = vectorOf(leg.used, trip.declinationDeg);
}

export function rowsOf(survey: Survey): Row[] {
  const rows = survey.trips.flatMap((_, index) => rowsOfTrip(survey, index));
  // An automatic name must not be one that the user gives further down: that would close a loop.
  const taken = new Set<string>();
  for (const { notes } of rows) if (notes.end && !notes.isTie) taken.add(notes.end);
  let current = FIRST_STATION;
  let lastLeg: Row | undefined;
  for (const row of rows) {
    if (lastLeg?.trip === row.trip && isBacksightOf(lastLeg, row)) {
      addBacksight(lastLeg, row, survey.trips[row.trip]);
      continue;
    }
    row.from = current = row.notes.start ?? current;
    if (!row.isExcluded) taken.add(current);
    if (row.kind === 'splay') continue;
    let end = row.notes.end ?? '';
    if (!row.isExcluded) {
      if (!end) for (end = nameAfter(current); taken.has(end);) end = nameAfter(end);
      taken.add(end);
    }
    [row.from, row.to] = row.notes.isReversed && end ? [end, current] : [current, end];
    if (!row.isExcluded) current = end;
    // The backsight of an excluded leg goes out with it, and must not fall to the leg before.
    if (!row.isExcluded || row.notes.end) lastLeg = row;
  }
  return rows;
}
