// What each part of a survey is known by in all its copies.
import { idOf } from '../cavway/adopt';
import type { Row } from '../model/rows';
import type { Reading, Survey, Trip } from '../model/survey';

export const SURVEY_KEY = 'survey';
export const keyOfReading = (reading: Reading): string => `shot/${idOf(reading) ?? reading.id}`;
export const keysOf = ({ readings }: Row): string[] => readings.map(keyOfReading);
export const keyOfTrip = ({ id }: Trip): string => `trip/${id}`;
export const keyOfField = (key: string, field: string): string => `${key}#${field}`;

/**
 * What can change in a row besides its fields: how it is grouped and where it ends, where it starts,
 * and a name that has changed without anybody asking for it.
 */
export type Aspect = 'row' | 'start' | 'name';

/** The lists of a survey that can lose an item, each with what its items are known by. */
export const LIST_KEYS = {
  strokes: ({ id }: { id: string }) => `stroke/${id}`,
  leads: ({ id }: { id: string }) => `lead/${id}`,
  fixes: (fix: object) => `fix/${JSON.stringify(fix)}`,
  equates: (names: object) => `equate/${JSON.stringify(names)}`,
  stationNotes: (note: object) => `note/${JSON.stringify(note)}`,
};

/** For when a fix was given, whatever its station has been called since. */
export const keyOfPlace = (fix: object): string => LIST_KEYS.fixes({ ...fix, station: undefined });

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
