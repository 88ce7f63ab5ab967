import { csvTable } from '$lib/text/csv';
import type { Cave } from '../../network/cave';
import { figuresOf, rawReadingsOf, remarkOf, tripsOf } from '../common/lines';

const HEADER =
  'from to length_m azimuth_deg inclination_deg kind trip date team declination_deg comment raw_readings';

/** A table that Fieldbeam reads back. Azimuths are magnetic. */
export function surveyAsCsv(cave: Cave): Iterable<string> {
  const table = tripsOf(cave).flatMap(({ trip, index, rows }) =>
    rows.map((row) => [
      row.from,
      row.to,
      ...figuresOf(row),
      row.isExcluded ? 'excluded' : (row.notes.role ?? row.kind),
      trip.name || `Trip ${index + 1}`,
      trip.date,
      trip.team,
      trip.declinationDeg,
      remarkOf(row),
      rawReadingsOf(row, trip).join('; '),
    ]),
  );
  return csvTable(HEADER.split(' '), table);
}
