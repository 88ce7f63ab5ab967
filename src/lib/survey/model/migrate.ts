// Surveys that earlier releases stored, as today's.
import { areAlike, groupReadings } from './grouping';
import { newFrame, SURVEY_VERSION, tripIdOf, withDistinctIds } from './survey';
import type { LegRule, Reading, Survey } from './survey';
import { vectorOf } from './vector';

/** Version 1 joined a flagged shot to the two before it if they ended within 12 % of it. */
function joinsOfVersion1(readings: readonly Reading[]): (boolean | undefined)[] {
  const joins = readings.map((reading) => reading.joins);
  readings.forEach((reading, i) => {
    if (reading.flag !== 'leg' || reading.kind) return;
    for (let at = i; at > Math.max(0, i - 2); at--) {
      const before = readings[at - 1];
      if (before.kind || before.flag === 'scan') break;
      if (!areAlike(vectorOf(before), vectorOf(reading))) break;
      joins[at] ??= true;
      if (before.flag) break;
    }
  });
  return joins;
}

/** Other legs would shift the automatic names, and with them every tie-in that the user has made. */
function groupedAsBefore(readings: Reading[], rule: LegRule): Reading[] {
  const before = groupReadings(readings, rule, joinsOfVersion1(readings));
  if (JSON.stringify(before) === JSON.stringify(groupReadings(readings, rule))) return readings;
  return before.flatMap(({ first, count }) =>
    readings.slice(first, first + count).map((reading, i) => ({ ...reading, joins: i > 0 })),
  );
}

export function migrated(stored: Survey): Survey {
  if (stored.version >= SURVEY_VERSION) return stored;
  const trips = stored.trips.map((trip) => ({
    ...trip,
    id: tripIdOf(trip.readings[0]),
    readings: groupedAsBefore(trip.readings, stored),
  }));
  return { ...newFrame(), ...stored, version: SURVEY_VERSION, trips: withDistinctIds(trips) };
}
