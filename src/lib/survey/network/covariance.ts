import { RAD_PER_DEG } from '$lib/maths/constants';
import { dot, type Polar, type Vector } from '../model/vector';

/** A symmetric 3 × 3 matrix: xx, yy, zz, xy, xz, yz. */
export type Covariance = Float64Array;

/** Standard deviations of BCRA grade 5, which are also what Survex assumes. */
export const DEVIATION = { lengthM: 0.05, angleDeg: 0.5, stationM: 0.05 };

const STATION_VARIANCE = DEVIATION.stationM ** 2 / 3;

/**
 * Adds the errors of one leg: along it, across it, above it, and of its stations. An error σ in a
 * reading moves the leg's end by σ times the derivative d of its vector by that reading, which adds
 * σ² d dᵀ. Tape, compass and clinometer are independent, so their terms are summed.
 */
export function addLegCovariance(sum: Covariance, polar: Polar, [east, north, up]: Vector): void {
  const planM = Math.sqrt(east * east + north * north);
  const lengthM = Math.abs(polar.distanceM) || 1;
  const angle = DEVIATION.angleDeg * RAD_PER_DEG;
  const add = (x: number, y: number, z: number, deviation: number): void => {
    const variance = deviation * deviation;
    sum[0] += x * x * variance;
    sum[1] += y * y * variance;
    sum[2] += z * z * variance;
    sum[3] += x * y * variance;
    sum[4] += x * z * variance;
    sum[5] += y * z * variance;
  };
  add(east, north, up, DEVIATION.lengthM / lengthM);
  add(north, -east, 0, angle);
  if (planM > 1e-6) add((-up * east) / planM, (-up * north) / planM, planM, angle);
  else {
    // A plumbed leg may lean any way.
    add(up, 0, 0, angle / Math.SQRT2);
    add(0, up, 0, angle / Math.SQRT2);
  }
  for (let i = 0; i < 3; i++) sum[i] += STATION_VARIANCE;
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
