// Two teams may each change something else of one shot, trip or lead. So these merge field by field.
import { followStations } from '../model/follow';
import { rowsOf } from '../model/rows';
import type { Survey } from '../model/survey';
import { keyOfField, keyOfReading, keyOfTrip, LIST_KEYS, SURVEY_KEY } from './keys';

type Fields = Record<string, unknown>;

const NESTED = ['notes', 'back'];
/** These only mean something among the rows and the names of their own copy. */
const UNMERGED = new Set([
  ...['readings', 'station', 'kind', 'joins'],
  ...['start', 'end', 'isTie', 'isAside', 'isBacksight'].map((note) => `notes.${note}`),
]);
/** A plumb has no azimuth, so its angles do not mix with those of another leg. */
const ANGLES = ['style', 'azimuthDeg', 'inclinationDeg', 'back.azimuthDeg', 'back.inclinationDeg'];
const NO_BACKSIGHT = { distanceM: NaN, azimuthDeg: NaN, inclinationDeg: NaN };

const isRecord = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

function fieldsOf(part: object): Map<string, unknown> {
  const fields = Object.entries(part).flatMap(([name, value]): [string, unknown][] =>
    NESTED.includes(name) && isRecord(value)
      ? Object.entries(value).map(([inner, each]) => [`${name}.${inner}`, each])
      : [[name, value]],
  );
  return new Map(fields.filter(([name]) => !UNMERGED.has(name)));
}

/** All ways of saying nothing are the same. */
const textOf = (value: unknown): string => (value || value === 0 ? JSON.stringify(value) : '');

export function differingFields(a: object, b: object): string[] {
  if (a === b) return [];
  const [these, those] = [a, b].map(fieldsOf);
  return [...new Set([...these.keys(), ...those.keys()])].filter(
    (name) => textOf(these.get(name)) !== textOf(those.get(name)),
  );
}

function withFields<T extends object>(part: T, source: object, names: string[]): T {
  const [result, values] = [{ ...part } as Fields, fieldsOf(source)];
  for (const name of names) {
    const [outer, inner] = name.split('.');
    const value = values.get(name);
    if (!inner) result[outer] = value;
    else if (outer === 'notes') result.notes = { ...(result.notes as Fields), [inner]: value };
    else result.back = { ...NO_BACKSIGHT, ...(result.back as Fields), [inner]: value ?? NaN };
  }
  if (isRecord(result.back) && Object.values(result.back).every(Number.isNaN)) delete result.back;
  return result as T;
}

const headOf = ({ name, tolerancePercent, repeats, grid }: Survey): Partial<Survey> => ({
  name,
  tolerancePercent,
  repeats,
  grid,
});

/** All that has fields, by its key. */
export function partsOf(survey: Survey): Map<string, object> {
  const parts = new Map<string, object>([[SURVEY_KEY, headOf(survey)]]);
  for (const trip of survey.trips) {
    parts.set(keyOfTrip(trip), trip);
    for (const reading of trip.readings) parts.set(keyOfReading(reading), reading);
  }
  for (const lead of survey.leads ?? []) parts.set(LIST_KEYS.leads(lead), lead);
  return parts;
}

/** `own` with each field that `other` has changed later, and the keys of the parts that took any. */
export function withLaterFields(own: Survey, other: Survey): { survey: Survey; keys: Set<string> } {
  const [sources, keys] = [partsOf(other), new Set<string>()];
  function updated<T extends object>(part: T, key: string): T {
    const source = sources.get(key);
    if (!source || !other.changedAt?.[key]) return part;
    const stampIn = ({ changedAt }: Survey, names: string[]): number =>
      Math.max(...names.map((name) => changedAt?.[keyOfField(key, name)] ?? 0));
    const differing = differingFields(part, source);
    const later = differing.filter((name) => {
      const together = differing.includes('style') && ANGLES.includes(name) ? ANGLES : [name];
      return stampIn(other, together) > stampIn(own, together);
    });
    if (later.length === 0) return part;
    keys.add(key);
    return withFields(part, source, later);
  }
  const survey = {
    ...own,
    ...updated(headOf(own), SURVEY_KEY),
    trips: own.trips.map((trip) => ({
      ...updated(trip, keyOfTrip(trip)),
      readings: trip.readings.map((reading) => updated(reading, keyOfReading(reading))),
    })),
    ...(own.leads && { leads: own.leads.map((lead) => updated(lead, LIST_KEYS.leads(lead))) }),
  };
  // A leg that is now excluded shifts the automatic names after it.
  return { survey: keys.size > 0 ? followStations(rowsOf(own), survey) : own, keys };
}
