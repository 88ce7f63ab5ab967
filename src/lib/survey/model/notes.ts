// Changes to the readings of some rows, in a copy of the survey.
import type { Row } from './rows';
import type { Notes, Reading, Survey } from './survey';

type Change = (reading: Reading, index: number, row: Row) => Partial<Reading>;

export function changed(survey: Survey, rows: readonly Row[], change: Change): Survey {
  const trips = survey.trips.map((trip) => ({ ...trip, readings: [...trip.readings] }));
  for (const row of rows) {
    const { readings } = trips[row.trip];
    for (let i = 0, at = row.first; i < row.readings.length; i++, at++) {
      readings[at] = { ...readings[at], ...change(readings[at], i, row) };
    }
  }
  return { ...survey, trips };
}

export function noted(survey: Survey, rows: readonly Row[], note: (row: Row) => Notes): Survey {
  return changed(survey, rows, (_, i, row) => ({
    notes: i === 0 ? { ...row.notes, ...note(row) } : undefined,
  }));
}
