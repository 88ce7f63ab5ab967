// The measurements of one Walls vector, as a reading.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { completed, isRead, meanOfSights, NO_CORRECTIONS, sightsOf } from '../../model/sights';
import type { Passage, Reading, TripFacts } from '../../model/survey';
import { polarOf, vectorOf, type Polar } from '../../model/vector';
import { passageOf } from '../common/reading';
import { quotedStart, refuse } from '../common/survey-builder';
import { angleOf, azimuthOf, isOmitted, lengthOf, type Units } from './units';

/** Walls gives a vector a hundredth of a square foot of variance for each foot of its length. */
const VARIANCE_M2_PER_M = 0.003048;
/** A vector that floats takes up whatever its loop misses by. */
const FLOATING_M2 = 1e4;

/** `(h,v)`: each a length whose variance it has, `R` and an error, or `?` or `*` to float. */
export function variancesOf(override: string, units: Units, lengthM: number): number[] {
  const [plan = '', height = plan] = override.split(',').map((part) => part.trim());
  const [h, v] = [plan, height].map((part, i) => {
    if (part === '?' || part === '*') return FLOATING_M2;
    if (/^r/i.test(part)) return lengthOf(part.slice(1), units.d) ** 2 / (i === 0 ? 2 : 1);
    const factor = i === 0 ? units.uvh : units.uvv;
    return factor * VARIANCE_M2_PER_M * Math.abs(part ? lengthOf(part, units.d) : lengthM);
  });
  return [h, h, v];
}

/** A facing and a `C` may follow the four sizes. */
export function sizesOf(text: string, units: Units): Passage | undefined {
  const words = text.split(',').flatMap((part) => part.trim().split(/\s/));
  if (words.length > 7) refuse(`${quotedStart(text)} are no passage sizes.`);
  const [left, right, up, down] = [...'LRUD'].map((side) => {
    const word = words[units.sizeOrder.indexOf(side)];
    return isOmitted(word) ? NaN : lengthOf(word, units.s) + units.incs;
  });
  return passageOf(left, right, up, down);
}

function reduced(polar: Polar, words: readonly string[]): Reading {
  return { ...polar, style: 'reduced', source: words.join(' ') };
}

/**
 * With heights of instrument and target, the line of sight is not the leg. Where the tape runs δ
 * steeper than that line, its length s follows from tape² = s² + 2 s δ sin v + δ².
 */
function betweenStations(
  sight: Polar,
  [instrumentM = 0, targetM = 0]: number[],
  units: Units,
): Polar {
  const deltaM = (units.tape[0] === 'S' ? instrumentM : 0) - (units.tape[1] === 'S' ? targetM : 0);
  const slope = sight.inclinationDeg * RAD_PER_DEG;
  const distanceM =
    Math.sqrt(sight.distanceM ** 2 - (deltaM * Math.cos(slope)) ** 2) - deltaM * Math.sin(slope);
  if (!(distanceM >= 0)) refuse('The heights do not fit its length.');
  const [east, north, up] = vectorOf({ ...sight, distanceM });
  return polarOf([east, north, up + instrumentM - targetM + units.inch]);
}

export function readingOf(words: readonly string[], units: Units, trip: TripFacts): Reading {
  const order = units.isRect ? units.rectOrder : units.order;
  const isLastOptional = order.length === 3 && 'VU'.includes(order[2]);
  const isLink = order[0] === 'D' && words.length === 1 && Number(words[0]) === 0;
  if (isLink) return reduced(NO_CORRECTIONS, words);
  if (
    words.length < order.length - (isLastOptional ? 1 : 0) ||
    words.length > order.length + (units.isRect ? 0 : 2)
  )
    refuse(`It has ${words.length} measurements for the order ${order}.`);
  const wordFor = (letter: string): string => words[order.indexOf(letter)] ?? '';
  if (units.isRect) {
    const [east, north, up] = [...'ENU'].map((axis) => lengthOf(wordFor(axis) || '0', units.d));
    return reduced(polarOf([east, north, up]), words);
  }
  const [azimuths, slopes] = [wordFor('A').split('/'), wordFor('V').split('/')];
  if (azimuths.length > 2 || slopes.length > 2)
    refuse('An angle has one foresight and one backsight.');
  const fore = {
    distanceM: lengthOf(wordFor('D'), units.d),
    azimuthDeg: isOmitted(azimuths[0]) ? NaN : azimuthOf(azimuths[0], units.a),
    inclinationDeg: isOmitted(slopes[0]) ? NaN : angleOf(slopes[0], units.v),
  };
  const counts = (
    word: string | undefined,
    { isIgnored }: Units['typeab'],
    other: number,
  ): boolean => !isOmitted(word) && (!isIgnored || Number.isNaN(other));
  const back = {
    distanceM: NaN,
    azimuthDeg: counts(azimuths[1], units.typeab, fore.azimuthDeg)
      ? azimuthOf(azimuths[1], units.ab)
      : NaN,
    inclinationDeg: counts(slopes[1], units.typevb, fore.inclinationDeg)
      ? angleOf(slopes[1], units.vb)
      : NaN,
  };
  const steep = [fore.inclinationDeg, back.inclinationDeg].filter((each) => !Number.isNaN(each));
  const isPlumb = steep.length > 0 && steep.every((each) => Math.abs(Math.abs(each) - 90) < 1e-9);
  if (isPlumb && units.typevb.isCorrected) back.inclinationDeg *= -1;
  const reading: Reading = {
    ...fore,
    ...(isRead(back) && { back }),
    ...(isPlumb && { style: 'plumb' }),
  };
  const heights = words
    .slice(order.length)
    .map((word) => (isOmitted(word) ? 0 : lengthOf(word, units.s) + units.incs));
  if (fore.distanceM === 0 && units.incd) return reduced(completed(fore), words);
  if (!heights.some(Boolean) && !units.inch) return reading;
  const sight = meanOfSights(sightsOf(reading, trip));
  if (Number.isNaN(sight.azimuthDeg) && !isPlumb) refuse('Only a plumb may have no azimuth.');
  return reduced(betweenStations(completed(sight), heights, units), words);
}
