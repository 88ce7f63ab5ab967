// Each trip as a survey book holds it: readings before the corrections that are written above them.
import { isLiveLeg, isLiveSplay, type Row } from '../../model/rows';
import {
  completed,
  FIGURES,
  isRead,
  meanOfSights,
  NO_CORRECTIONS,
  NO_SCALES,
  samePolars,
  sightsOf,
  type Sights,
} from '../../model/sights';
import type { Passage, Trip } from '../../model/survey';
import { gapBetween, meanOf, polarOf, vectorOf, type Polar } from '../../model/vector';
import type { Cave } from '../../network/cave';
import { ownSizesOf, sizesOf } from '../../network/passages';
import type { North } from '../../place/site';

export interface Shot extends Sights {
  row: Row;
  isPlumb: boolean;
  /** Its figures are its one reading, so that no comment need repeat them. */
  isAsRead: boolean;
}

export interface Calibration {
  corrections: Polar;
  scales: Polar;
}

export interface Book {
  trip: Trip;
  index: number;
  north: North;
  /** Backsights are with their legs. */
  shots: Shot[];
  fore: Calibration;
  back: Calibration;
}

/** What a format has words for. What it lacks is worked into the figures. */
export interface Terms {
  scales?: boolean;
  backLength?: boolean;
  backCalibration?: boolean;
}

const PLAIN: Calibration = { corrections: NO_CORRECTIONS, scales: NO_SCALES };
/** Programs take the mean of each angle, and we that of the vectors. Near the vertical they differ. */
const SAME_MEAN_M = 0.003;

export const isLive = (row: Row): boolean => isLiveLeg(row) || isLiveSplay(row);

const isInRange = ({ distanceM, inclinationDeg }: Polar): boolean =>
  !(distanceM < 0 || Math.abs(inclinationDeg) > 90);

/** Corrected. Where two sights would not give the leg back, there is only their mean. */
export function correctedSightsOf(row: Row, trip: Trip): Sights {
  const { readings, notes, used, measured } = row;
  const backs = row.backsights?.filter(({ isExcluded }) => !isExcluded) ?? [];
  let sights: Sights = { fore: used };
  if (backs.length > 0)
    sights = {
      fore: measured,
      back: polarOf(meanOf(backs.map((back) => vectorOf(back.measured)))),
    };
  else if (readings.length === 1 && used.distanceM > 0)
    sights = sightsOf(readings[0], trip, notes.isInclinationFlipped);
  const isSame =
    !sights.back ||
    gapBetween(vectorOf(completed(meanOfSights(sights))), vectorOf(used)) < SAME_MEAN_M;
  return isSame && isInRange(sights.fore) && isInRange(sights.back ?? used)
    ? sights
    : { fore: used };
}

function shotOf(row: Row, trip: Trip, terms: Terms): Shot {
  const isPlumb =
    row.readings.every(({ style }) => style === 'plumb') &&
    Math.abs(row.used.inclinationDeg) === 90;
  const shot = { row, isPlumb, isAsRead: false };
  if (isPlumb) return { ...shot, fore: { ...row.used, azimuthDeg: NaN } };
  const { fore, back } = correctedSightsOf(row, trip);
  if (!back || terms.backLength) return { ...shot, fore, back };
  const angles = { ...back, distanceM: NaN };
  return {
    ...shot,
    fore: { ...fore, distanceM: meanOfSights({ fore, back }).distanceM },
    back: isRead(angles) ? angles : undefined,
  };
}

function uncorrected(polar: Polar, { corrections, scales }: Calibration, isPlumb: boolean): Polar {
  const [distanceM, azimuthDeg, inclinationDeg] = FIGURES.map(
    (each) => (polar[each] - corrections[each]) / scales[each],
  );
  return { distanceM, azimuthDeg, inclinationDeg: isPlumb ? polar.inclinationDeg : inclinationDeg };
}

/** Whether any program would correct these figures just as we have. */
function bearsCorrection(
  { row, fore, back, isPlumb }: Shot,
  book: Pick<Book, 'fore' | 'back'>,
): boolean {
  const fits = (polar: Polar | undefined, { scales }: Calibration): boolean =>
    !polar ||
    (!(polar.distanceM < 0.001) &&
      (isPlumb || !(Math.abs(polar.inclinationDeg) > 89.999)) &&
      (scales.azimuthDeg === 1 || !(polar.azimuthDeg < 0 || polar.azimuthDeg > 359.999)));
  const hasSlope = !Number.isNaN(meanOfSights({ fore, back }).inclinationDeg);
  return !isLive(row) || (hasSlope && fits(fore, book.fore) && fits(back, book.back));
}

function markAsRead(shot: Shot): Shot {
  const [reading, second] = shot.row.readings;
  const isSame = (a: Polar | undefined, b: Polar | undefined): boolean =>
    a && b ? FIGURES.every((each) => !(Math.abs(a[each] - b[each]) > 1e-9)) : a === b;
  const isAlone =
    !second && !shot.row.backsights && !reading.source && reading.localTimeS === undefined;
  return {
    ...shot,
    isAsRead: isAlone && isSame(reading, shot.fore) && isSame(reading.back, shot.back),
  };
}

/** Of each trip that has shots. */
export function booksOf({ survey, rows, norths }: Cave, terms: Terms): Book[] {
  const shots = survey.trips.map((): Shot[] => []);
  for (const row of rows)
    if (row.kind !== 'backsight') shots[row.trip].push(shotOf(row, survey.trips[row.trip], terms));
  return survey.trips.flatMap((trip, index) => {
    if (shots[index].length === 0) return [];
    const {
      corrections = NO_CORRECTIONS,
      scales = NO_SCALES,
      backCorrections = corrections,
      backScales = scales,
    } = trip;
    const fore = { corrections, scales };
    const back = terms.backCalibration
      ? { corrections: backCorrections, scales: backScales }
      : fore;
    const raw = shots[index].map((shot) => ({
      ...shot,
      fore: uncorrected(shot.fore, fore, shot.isPlumb),
      back: shot.back && uncorrected(shot.back, back, false),
    }));
    const isScaled = [fore, back].some((each) => !samePolars(each.scales, NO_SCALES));
    const isKept =
      (terms.scales || !isScaled) && raw.every((shot) => bearsCorrection(shot, { fore, back }));
    const written = isKept
      ? { fore, back, shots: raw }
      : { fore: PLAIN, back: PLAIN, shots: shots[index] };
    return { trip, index, north: norths[index], ...written, shots: written.shots.map(markAsRead) };
  });
}

/** For a format that knows no grid: all that turns the bearings. Undefined if nothing is known to. */
export const statedTurnDeg = ({ source, turnDeg }: North): number | undefined =>
  source === 'unknown' && turnDeg === 0 ? undefined : turnDeg;

/**
 * For a format that has passage sizes only at the start of a shot. `after` has those of the stations
 * that no leg starts from, by the row that reaches them.
 */
export function sizesByRow(cave: Cave): { at: Map<Row, Passage>; after: Map<Row, Passage> } {
  const [at, after, done] = [
    new Map<Row, Passage>(),
    new Map<Row, Passage>(),
    new Set<number | undefined>(),
  ];
  for (const row of cave.rows.filter((each) => !isLiveLeg(each))) {
    const passageM =
      row.notes.passageM ?? (row.from === row.to ? row.notes.endPassageM : undefined);
    if (passageM) at.set(row, passageM);
    if (passageM && !row.isExcluded) done.add(cave.graph.numbers.get(row.from));
  }
  for (const [leg, [passageM]] of ownSizesOf(cave))
    if (passageM && done.add(leg.from)) at.set(leg.row, passageM);
  const all = sizesOf(cave);
  for (const [leg, [passageM]] of all)
    if (passageM && !done.has(leg.from) && done.add(leg.from)) at.set(leg.row, passageM);
  for (const [leg, [, passageM]] of all)
    if (passageM && !done.has(leg.to) && done.add(leg.to)) after.set(leg.row, passageM);
  return { at, after };
}
