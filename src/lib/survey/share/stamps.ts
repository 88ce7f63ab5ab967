// A survey notes when each of its parts was changed or removed. Two copies can then tell a part that
// one has not seen yet from one that it has thrown away, and which of two corrections is the later.
import { idOf } from '../cavway/adopt';
import type { Reading, Survey, Trip } from '../model/survey';

export const SURVEY_KEY = 'survey';
export const keyOfReading = (reading: Reading): string => `shot/${idOf(reading) ?? reading.id}`;
export const keyOfTrip = ({ id }: Trip): string => `trip/${id}`;

/** The lists of a survey that can lose an item, each with what its items are known by. */
export const LIST_KEYS = {
  strokes: ({ id }: { id: string }) => `stroke/${id}`,
  leads: ({ id }: { id: string }) => `lead/${id}`,
  fixes: (fix: object) => `fix/${JSON.stringify(fix)}`,
  equates: (names: object) => `equate/${JSON.stringify(names)}`,
  stationNotes: (note: object) => `note/${JSON.stringify(note)}`,
};

/** The same on every device for readings that came with the same file. */
export function withReadingIds(survey: Survey): Survey {
  const isKnown = ({ packet, id }: Reading): boolean => Boolean(packet ?? id);
  if (survey.trips.every(({ readings }) => readings.every(isKnown))) return survey;
  const trips = survey.trips.map((trip) => ({
    ...trip,
    readings: trip.readings.map((reading, i) =>
      isKnown(reading) ? reading : { ...reading, id: `${trip.id}/${i}/${reading.distanceM}` },
    ),
  }));
  return { ...survey, trips };
}

/** Without what is unset, so that two ways of saying nothing are the same. */
const textOf = (part: unknown): string =>
  JSON.stringify(part, (_, value) => (value === '' ? undefined : value));

function partsOf(survey: Survey, other: Survey): Map<string, unknown[]> {
  const { name, tolerancePercent, repeats, grid } = survey;
  const parts = new Map<string, unknown[]>([[SURVEY_KEY, [name, tolerancePercent, repeats, grid]]]);
  for (const trip of survey.trips === other.trips ? [] : survey.trips) {
    parts.set(keyOfTrip(trip), [{ ...trip, readings: undefined }]);
    for (const reading of trip.readings) parts.set(keyOfReading(reading), [reading, trip.id]);
  }
  // A stroke is there or not: only the names of its stations change.
  for (const stroke of survey.strokes ?? []) parts.set(LIST_KEYS.strokes(stroke), []);
  for (const lead of survey.leads ?? []) parts.set(LIST_KEYS.leads(lead), [lead.text, lead.isDone]);
  for (const list of ['fixes', 'equates', 'stationNotes'] as const)
    for (const item of survey[list]) parts.set(LIST_KEYS[list](item), []);
  return parts;
}

/** `after`, with the time on all that differs from `before`. What is merely new needs none. */
export function stamped(before: Survey, after: Survey, nowMs = Date.now()): Survey {
  const [were, are] = [partsOf(before, after), partsOf(after, before)];
  const changedAt = { ...after.changedAt };
  // A clock that is behind must not lose to the change that it has seen.
  const stamp = (key: string): number =>
    (changedAt[key] = Math.max(nowMs, (changedAt[key] ?? 0) + 1));
  for (const [key, was] of were) {
    const is = are.get(key);
    if (!is || is.some((each, i) => each !== was[i] && textOf(each) !== textOf(was[i]))) stamp(key);
  }
  for (const key of are.keys()) if (!were.has(key) && key in changedAt) stamp(key);
  return { ...after, changedAt };
}
