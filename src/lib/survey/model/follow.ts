// When automatic names shift, all that names a station stays on the one that it meant.
import { withStationsRenamed } from './frame';
import { noted } from './notes';
import { endOf, isLiveLeg, rowsOf, startOf, type Row } from './rows';
import { withHoldsRenamed } from './strokes';
import type { Reading, Survey } from './survey';

/** What a reading is known by on both sides of a change. */
type KeyOf = (row: Row, i: number) => unknown;

/** For a change that copies readings, and for one that moves them. */
const BY_PLACE: KeyOf = (row, i) => `${row.trip}/${row.first + i}`;
export const BY_IDENTITY: KeyOf = (row, i) => row.readings[i];

/** Each round settles the branches that start from those of the round before. */
const MOST_ROUNDS = 200;

const isAutomatic = (row: Row): boolean => isLiveLeg(row) && !row.notes.end;

/** Strokes wait under this name while the leg that made their station is no leg. No station has a tab. */
const waitingName = ({ distanceM, azimuthDeg, inclinationDeg }: Reading): string =>
  `\t${distanceM} ${azimuthDeg} ${inclinationDeg}`;

export function followStations(
  before: readonly Row[],
  survey: Survey,
  renamed: ReadonlyMap<string, string> = new Map(),
  keyOf = BY_PLACE,
  rounds = MOST_ROUNDS,
): Survey {
  const after = rowsOf(survey);
  const rowsNow = new Map<unknown, Row>();
  for (const row of after) row.readings.forEach((_, i) => rowsNow.set(keyOf(row, i), row));
  const names = new Set(after.flatMap(({ from, to }) => [from, to]));

  const moved = new Map<string | undefined, string>();
  const [waiting, last] = [new Map<string, string>(), new Map<string, string>()];
  const pointedAt = new Set(after.flatMap(({ notes }) => [notes.start, notes.isTie && notes.end]));
  const reserved = new Map<Row, string>();
  const start = before[0] && rowsNow.get(keyOf(before[0], 0));
  if (keyOf === BY_IDENTITY && start && !before[0].notes.start)
    moved.set(startOf(before[0]), startOf(start));
  for (const row of before.filter(isLiveLeg)) {
    const [end, now] = [endOf(row), rowsNow.get(keyOf(row, 0))];
    if (!now || (!isAutomatic(row) && names.has(end))) continue;
    if (isLiveLeg(now)) moved.set(end, endOf(now));
    else if (isAutomatic(row)) {
      waiting.set(end, waitingName(row.readings[0]));
      last.set(end, startOf(now));
      if (pointedAt.has(end) && !now.notes.end) reserved.set(now, end);
    }
  }
  // A leg that is taken out keeps its name from the next, or its branches would hang on that one.
  if (reserved.size > 0 && keyOf === BY_PLACE) {
    const named = noted(survey, [...reserved.keys()], (row) => ({ end: reserved.get(row) }));
    return followStations(before, named, renamed, keyOf, rounds);
  }
  for (const row of survey.strokes ? after.filter(isLiveLeg) : [])
    for (const reading of row.readings) waiting.set(waitingName(reading), endOf(row));

  const follow = (name: string): string => renamed.get(name) ?? moved.get(name) ?? name;
  const { strokes, leads, goesOnFrom } = survey;
  const followed = {
    ...withStationsRenamed(survey, follow),
    ...(strokes && {
      strokes: withHoldsRenamed(strokes, (name) => waiting.get(name) ?? follow(name)),
    }),
    ...(leads && {
      leads: leads.map((lead) => ({
        ...lead,
        station: last.get(lead.station) ?? follow(lead.station),
      })),
    }),
    ...(goesOnFrom && { goesOnFrom: last.get(goesOnFrom) ?? follow(goesOnFrom) }),
  };
  const shifts = (name?: string): boolean => (moved.get(name) ?? name) !== name;
  const pointing = after.filter(({ notes }) => shifts(notes.start) || shifts(notes.end));
  const pointed = noted(followed, pointing, ({ notes: { start, end, isTie } }) => ({
    start: moved.get(start) ?? start,
    end: (isTie && moved.get(end)) || end,
  }));
  if (pointing.length === 0 || rounds === 0) return pointed;
  // A branch counts on from the name of its start, so its own names may have shifted in turn.
  return followStations(after.filter(isAutomatic), pointed, undefined, BY_PLACE, rounds - 1);
}
