import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Row } from '../model/rows';
import { GRADES, type Accuracy } from '../model/survey';
import { dot, type Vector } from '../model/vector';

/** A symmetric 3 × 3 matrix: xx, yy, zz, xy, xz, yz. */
export type Covariance = Float64Array;

/** How far a plumb line or a water level may be off, as Survex has it. */
const PLUMB_DEVIATION = 0.25 * RAD_PER_DEG;
/** Without a clinometer, the rise is known to this share of the length. */
const UNREAD_RISE = Math.sqrt(0.1);
/** Nothing is quite exact, so that every covariance has an inverse. */
const LEAST_VARIANCE_M2 = 1e-8;

/** Adds an error of `deviation` times the vector. */
export function addOuter(
  sum: Covariance,
  x: number,
  y: number,
  z: number,
  deviation: number,
): void {
  const variance = deviation * deviation;
  sum[0] += x * x * variance;
  sum[1] += y * y * variance;
  sum[2] += z * z * variance;
  sum[3] += x * y * variance;
  sum[4] += x * z * variance;
  sum[5] += y * z * variance;
}

/**
 * Adds the errors of one leg: along it, across it, above it, and of its stations. An error σ in a
 * reading moves the leg's end by σ times the derivative d of its vector by that reading, which adds
 * σ² d dᵀ. Tape, compass and clinometer are independent, so their terms are summed. An angle that was
 * read from both ends has half the variance.
 */
export function addLegCovariance(sum: Covariance, row: Row, accuracy: Accuracy = GRADES[5]): void {
  const own = row.notes.covariance;
  const stationM2 = own ? 0 : accuracy.stationM ** 2 / 3;
  for (let i = 0; i < 3; i++) sum[i] += Math.max(stationM2, LEAST_VARIANCE_M2);
  if (own) return own.forEach((each, i) => (sum[i] += each));
  const [east, north, up] = row.vector;
  const lengthM = row.used.distanceM;
  if (lengthM === 0) return;
  const [reading] = row.readings;
  const hasBackRow = row.backsights?.some(({ isExcluded }) => !isExcluded);
  const deviationOf = (figure: 'azimuthDeg' | 'inclinationDeg'): number => {
    const isTwice = hasBackRow || !Number.isNaN(reading[figure] + (reading.back?.[figure] ?? NaN));
    return accuracy[figure] * RAD_PER_DEG * (isTwice ? Math.SQRT1_2 : 1);
  };
  addOuter(sum, east, north, up, accuracy.distanceM / lengthM);
  const planM = Math.sqrt(east * east + north * north);
  if (reading.style === 'plumb' || planM === 0) {
    addOuter(sum, up, 0, 0, PLUMB_DEVIATION);
    return addOuter(sum, 0, up, 0, PLUMB_DEVIATION);
  }
  addOuter(sum, north, -east, 0, deviationOf('azimuthDeg'));
  const isUnread =
    Number.isNaN(reading.inclinationDeg) && Number.isNaN(reading.back?.inclinationDeg ?? NaN);
  const steepness =
    reading.style === 'level'
      ? PLUMB_DEVIATION
      : isUnread
        ? UNREAD_RISE
        : deviationOf('inclinationDeg');
  addOuter(sum, (-up * east) / planM, (-up * north) / planM, planM, steepness);
}

export function addTo(sum: Covariance, other: Covariance): void {
  for (let i = 0; i < 6; i++) sum[i] += other[i];
}

export function inverseOf([xx, yy, zz, xy, xz, yz]: Covariance): Covariance {
  const [a, b, c] = [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy];
  const determinant = xx * a + xy * b + xz * c;
  const cofactors = Float64Array.of(
    a,
    xx * zz - xz * xz,
    xx * yy - xy * xy,
    b,
    c,
    xy * xz - xx * yz,
  );
  return cofactors.map((each) => each / determinant);
}

export function times(m: Covariance, [x, y, z]: Vector): Vector {
  return [
    m[0] * x + m[3] * y + m[4] * z,
    m[3] * x + m[1] * y + m[5] * z,
    m[4] * x + m[5] * y + m[2] * z,
  ];
}

/** How many standard deviations an error is, given the inverse of its covariance. */
export function deviationsOf(error: Vector, weight: Covariance): number {
  return Math.sqrt(Math.max(0, dot(error, times(weight, error))));
}
