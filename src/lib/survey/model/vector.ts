import { RAD_PER_DEG } from '$lib/maths/constants';
import { fixed } from '$lib/text/numbers';

/** East, north and up, in metres. */
export type Vector = readonly [number, number, number];

export interface Polar {
  distanceM: number;
  azimuthDeg: number;
  inclinationDeg: number;
}

export const ORIGIN: Vector = [0, 0, 0];

export function vectorOf({ distanceM, azimuthDeg, inclinationDeg }: Polar, turnDeg = 0): Vector {
  const planM = distanceM * Math.cos(inclinationDeg * RAD_PER_DEG);
  const azimuth = (azimuthDeg + turnDeg) * RAD_PER_DEG;
  const upM = distanceM * Math.sin(inclinationDeg * RAD_PER_DEG);
  return [planM * Math.sin(azimuth), planM * Math.cos(azimuth), upM];
}

export function polarOf(vector: Vector): Polar {
  const [east, north, up] = vector;
  return {
    distanceM: lengthOf(vector),
    azimuthDeg: (Math.atan2(east, north) / RAD_PER_DEG + 360) % 360,
    inclinationDeg: Math.atan2(up, Math.hypot(east, north)) / RAD_PER_DEG,
  };
}

/** `a + times × b`. */
export function plus(a: Vector, b: Vector, times = 1): Vector {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const lengthOf = (vector: Vector): number => Math.sqrt(dot(vector, vector));
export const gapBetween = (a: Vector, b: Vector): number => lengthOf(plus(a, b, -1));

export function meanOf(vectors: readonly Vector[]): Vector {
  return vectors.reduce((sum, each) => plus(sum, each, 1 / vectors.length), ORIGIN);
}

/** Never `360.00`, which survey programs refuse. */
export function bearingText(degrees: number, decimals = 2): string {
  return fixed(((degrees % 360) + 360) % 360, decimals).replace(/^360/, '0');
}

/** A dash stands for a figure that was not read. */
export function polarTexts({ distanceM, azimuthDeg, inclinationDeg }: Polar): string[] {
  const texts = [fixed(distanceM, 3), bearingText(azimuthDeg), fixed(inclinationDeg, 2)];
  return texts.map((text) => (text === 'NaN' ? '-' : text));
}
