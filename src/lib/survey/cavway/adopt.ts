// Puts an instrument's shots into the trips of a survey. Doing it twice changes nothing.
import { fromHex, toHex } from '$lib/bytes/hex';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import { signedDeg } from '../model/sights';
import { newTrip, tripIdOf, withDistinctIds } from '../model/survey';
import type { Reading, Survey, Trip } from '../model/survey';
import { decodeShot, localTimeText, shotIdOf } from './packet';

export interface Arrival {
  reading: Reading;
  /** It may be older than readings that came before it, so its time gives its place. */
  isFromHistory?: boolean;
}

/** A longer pause begins a new trip. Midnight does not. */
export const TRIP_PAUSE_S = 8 * 3600;

/** Undefined for a calibration shot, which is no part of any cave. */
export function readingOf(packet: Uint8Array): Reading | undefined {
  const { kind, distanceM, azimuthDeg, inclinationDeg, localTimeS, mark, errors } =
    decodeShot(packet);
  if (kind === 'calibration') return undefined;
  return {
    distanceM,
    azimuthDeg,
    inclinationDeg,
    localTimeS,
    packet: toHex(packet, ''),
    ...(kind !== 'splay' && { flag: kind }),
    ...(mark && { mark }),
    ...(errors.length > 0 && { warning: errors.join(' ') }),
  };
}

const timeOf = (reading?: Reading): number => reading?.localTimeS ?? NaN;
const isTimed = (reading: Reading): boolean => reading.localTimeS !== undefined;

function isDuring({ readings }: Trip, timeS: number): boolean {
  const [first, last] = [readings.find(isTimed), readings.findLast(isTimed)].map(timeOf);
  return timeS >= Math.min(first, last) - TRIP_PAUSE_S && timeS <= last + TRIP_PAUSE_S;
}

function place(trips: Trip[], { reading, isFromHistory }: Arrival): void {
  const timeS = timeOf(reading);
  const last = trips.at(-1);
  const date = Number.isNaN(timeS) ? '' : localTimeText(timeS).slice(0, 10);
  const awaitsShots = last?.readings.length === 0 && (!isFromHistory || last.date === date);
  let trip = isFromHistory ? trips.findLast((each) => isDuring(each, timeS)) : undefined;
  if (!trip && last && (awaitsShots || !date || isDuring(last, timeS))) trip = last;
  if (!trip) {
    const later = isFromHistory
      ? trips.findIndex(({ readings }) => timeOf(readings[0]) > timeS)
      : -1;
    trips.splice(
      later < 0 ? trips.length : later,
      0,
      (trip = newTrip({ id: tripIdOf(reading), date })),
    );
  }
  let at = trip.readings.length;
  if (isFromHistory) while (timeOf(trip.readings[at - 1]) > timeS) at--;
  trip.readings.splice(at, 0, reading);
}

const ids = new WeakMap<Reading, string>();

export function idOf(reading: Reading): string | undefined {
  if (reading.packet && !ids.has(reading)) ids.set(reading, shotIdOf(fromHex(reading.packet)));
  return ids.get(reading);
}

/** The vendor's table has no packets, rounds the angles, and may swap day and month. */
const ROUNDING_DEG = 0.02;
const secondOf = (reading: Reading): number => timeOf(reading) % SECONDS_PER_DAY;
const momentOf = (reading: Reading): string =>
  `${secondOf(reading)} ${Math.round(reading.distanceM * 1000)}`;

function isSameShot(a: Reading, b: Reading): boolean {
  if (a.packet && b.packet) return idOf(a) === idOf(b);
  return (
    Math.abs(signedDeg(a.azimuthDeg - b.azimuthDeg)) < ROUNDING_DEG &&
    Math.abs(a.inclinationDeg - b.inclinationDeg) < ROUNDING_DEG
  );
}

const started = new WeakMap<Reading, Reading>();

/** The same object each time, by which a cave that has only grown is known. */
function startedAt(start: string, reading: Reading): Reading {
  const known = started.get(reading);
  const result = known?.notes?.start === start ? known : { ...reading, notes: { start } };
  started.set(reading, result);
  return result;
}

/** The same survey if it has them all. */
export function adopt(survey: Survey, arrivals: readonly Arrival[]): Survey {
  if (arrivals.length === 0) return survey;
  const known = new Map<string, Reading[]>();
  const keep = (reading: Reading): void => {
    if (isTimed(reading) && !known.get(momentOf(reading))?.push(reading))
      known.set(momentOf(reading), [reading]);
  };
  const seconds = new Set(arrivals.map(({ reading }) => secondOf(reading)));
  for (const { readings } of survey.trips)
    for (const reading of readings)
      if (isTimed(reading) && seconds.has(secondOf(reading))) keep(reading);
  const trips = survey.trips.map((trip) => ({ ...trip, readings: [...trip.readings] }));
  let { goesOnFrom } = survey;
  let hasNew = false;
  for (const arrival of arrivals) {
    const { reading } = arrival;
    if (known.get(momentOf(reading))?.some((each) => isSameShot(each, reading))) continue;
    hasNew = true;
    if (goesOnFrom && !arrival.isFromHistory) {
      place(trips, { reading: startedAt(goesOnFrom, reading) });
      goesOnFrom = undefined;
    } else place(trips, arrival);
    // The rows of one table are told apart by its reader, which sees all of their cells.
    if (reading.packet) keep(reading);
  }
  if (!hasNew) return survey;
  return { ...survey, ...(survey.goesOnFrom && { goesOnFrom }), trips: withDistinctIds(trips) };
}
