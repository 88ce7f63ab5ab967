// From one reading, with its backsight and its trip's corrections, to one measurement.
import type { Reading, TripFacts } from './survey';
import { polarOf, vectorOf, type Polar } from './vector';

export const NO_CORRECTIONS: Polar = { distanceM: 0, azimuthDeg: 0, inclinationDeg: 0 };
export const NO_SCALES: Polar = { distanceM: 1, azimuthDeg: 1, inclinationDeg: 1 };
export const NOT_READ: Polar = { distanceM: NaN, azimuthDeg: NaN, inclinationDeg: NaN };
export const FIGURES = ['distanceM', 'azimuthDeg', 'inclinationDeg'] as const;

/** Corrected. A figure that was not read is NaN. */
export interface Sights {
  fore: Polar;
  back?: Polar;
}

/** From -180 to 180. */
export const signedDeg = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

export const isRead = (polar: Polar): boolean => FIGURES.some((each) => !Number.isNaN(polar[each]));

export const samePolars = (a: Polar, b: Polar): boolean =>
  FIGURES.every((each) => a[each] === b[each]);

function corrected(
  raw: Polar,
  { style }: Reading,
  sign: number,
  corrections = NO_CORRECTIONS,
  scales = NO_SCALES,
): Polar {
  const [add, times] = style === 'reduced' ? [NO_CORRECTIONS, NO_SCALES] : [corrections, scales];
  const inclinationDeg = sign * raw.inclinationDeg;
  return {
    distanceM: raw.distanceM * times.distanceM + add.distanceM,
    azimuthDeg: raw.azimuthDeg * times.azimuthDeg + add.azimuthDeg,
    inclinationDeg: style
      ? inclinationDeg
      : inclinationDeg * times.inclinationDeg + add.inclinationDeg,
  };
}

export function sightsOf(reading: Reading, trip: TripFacts, isFlipped = false): Sights {
  const { corrections, scales, backCorrections = corrections, backScales = scales } = trip;
  const sign = isFlipped ? -1 : 1;
  return {
    fore: corrected(reading, reading, sign, corrections, scales),
    back: reading.back && corrected(reading.back, reading, sign, backCorrections, backScales),
  };
}

const mean = (a: number, b: number): number =>
  Number.isNaN(a) ? b : Number.isNaN(b) ? a : (a + b) / 2;

/** Each figure is the mean of the two sights, as in Survex. One that neither has stays NaN. */
export function meanOfSights({ fore, back }: Sights): Polar {
  if (!back) return fore;
  const ahead = back.azimuthDeg + 180;
  const near = fore.azimuthDeg + signedDeg(ahead - fore.azimuthDeg);
  return {
    distanceM: mean(fore.distanceM, back.distanceM),
    azimuthDeg: mean(fore.azimuthDeg, Number.isNaN(near) ? ahead : near) % 360,
    inclinationDeg: mean(fore.inclinationDeg, -back.inclinationDeg),
  };
}

/** With every figure, and each in its range. A shot without an inclination is level. */
export function completed(polar: Polar): Polar {
  const { distanceM, azimuthDeg, inclinationDeg } = polar;
  const isUsual = distanceM >= 0 && azimuthDeg >= 0 && azimuthDeg <= 360;
  if (isUsual && Math.abs(inclinationDeg) <= 90) return polar;
  const whole = {
    distanceM,
    azimuthDeg: ((azimuthDeg % 360) + 360) % 360 || 0,
    inclinationDeg: inclinationDeg || 0,
  };
  return distanceM < 0 || Math.abs(inclinationDeg) > 90 ? polarOf(vectorOf(whole)) : whole;
}

/** How far the backsight is from its foresight, in each figure that both have. */
export function disagreementOf({ fore, back = NOT_READ }: Sights): Polar {
  return {
    distanceM: Math.abs(fore.distanceM - back.distanceM) || 0,
    azimuthDeg: Math.abs(signedDeg(back.azimuthDeg + 180 - fore.azimuthDeg)) || 0,
    inclinationDeg: Math.abs(fore.inclinationDeg + back.inclinationDeg) || 0,
  };
}
