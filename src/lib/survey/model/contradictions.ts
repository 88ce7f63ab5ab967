// Readings of one leg that are further apart than they can be, so that their mean is no measurement.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { fixed } from '$lib/text/numbers';
import { areAlike } from './grouping';
import type { Row } from './rows';
import { completed, disagreementOf, meanOfSights, sightsOf } from './sights';
import { GRADES, type Reading, type TripFacts } from './survey';
import { ORIGIN, plus, vectorOf, type Vector } from './vector';

/** Of the difference of two readings. */
const BAD_DEVIATIONS = 4.5 * Math.SQRT2;

export const endOfReading = (reading: Reading, trip: TripFacts): Vector =>
  vectorOf(completed(meanOfSights(sightsOf(reading, trip))));

function ofBacksight(reading: Reading, trip: TripFacts, steepnessDeg: number): string | undefined {
  const { distanceM, azimuthDeg, inclinationDeg } = disagreementOf(sightsOf(reading, trip));
  const accuracy = trip.accuracy ?? GRADES[5];
  const limitDeg = (figure: 'azimuthDeg' | 'inclinationDeg'): number =>
    BAD_DEVIATIONS * Math.max(accuracy[figure], GRADES[5][figure]);
  // On a steep leg, a compass is hard to aim and its error moves the station little.
  const gap =
    azimuthDeg * Math.cos(steepnessDeg * RAD_PER_DEG) > limitDeg('azimuthDeg')
      ? `${fixed(azimuthDeg, 1)}° in azimuth`
      : inclinationDeg > limitDeg('inclinationDeg')
        ? `${fixed(inclinationDeg, 1)}° in inclination`
        : distanceM > BAD_DEVIATIONS * accuracy.distanceM && `${fixed(distanceM, 2)} m in length`;
  return gap ? `foresight and backsight differ by ${gap}` : undefined;
}

/** In words that finish a sentence, or nothing if the readings agree. */
export function contradictionOf(
  { readings, measured, backsights }: Row,
  trip: TripFacts,
): string | undefined {
  if (readings.length === 1 && !readings[0].back && !backsights) return undefined;
  const counted = readings.filter(({ isExcluded }) => !isExcluded);
  for (const reading of counted) {
    const why =
      reading.back &&
      reading.distanceM !== 0 &&
      ofBacksight(reading, trip, measured.inclinationDeg);
    if (why) return why;
  }
  const ends = counted.map((reading) => endOfReading(reading, trip));
  const isContradicted =
    ends.some((end) => !areAlike(ends[0], end)) ||
    backsights?.some(
      (back) =>
        !back.isExcluded &&
        !areAlike(vectorOf(measured), plus(ORIGIN, vectorOf(back.measured), -1)),
    );
  return isContradicted ? 'the readings contradict each other' : undefined;
}
