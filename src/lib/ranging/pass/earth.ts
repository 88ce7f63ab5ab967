// Places on the GRS 80 ellipsoid, and what stands in their sky.
import { RAD_PER_DEG } from '$lib/maths/constants';

/** Earth-fixed, in metres. */
export type Vector = [x: number, y: number, z: number];

export interface Place {
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
}

export const EQUATOR_M = 6_378_137;
const FLATTENING = 1 / 298.257222101;
const E2 = FLATTENING * (2 - FLATTENING);

const normalRadiusM = (latitude: number): number =>
  EQUATOR_M / Math.sqrt(1 - E2 * Math.sin(latitude) ** 2);

export function placeOf([x, y, z]: Vector): Place {
  const fromAxisM = Math.hypot(x, y);
  let latitude = Math.atan2(z, fromAxisM);
  for (let round = 0; round < 6; round++)
    latitude = Math.atan2(z + E2 * normalRadiusM(latitude) * Math.sin(latitude), fromAxisM);
  const alongNormalM = fromAxisM * Math.cos(latitude) + z * Math.sin(latitude);
  return {
    latitudeDeg: latitude / RAD_PER_DEG,
    longitudeDeg: Math.atan2(y, x) / RAD_PER_DEG,
    heightM: alongNormalM - EQUATOR_M ** 2 / normalRadiusM(latitude),
  };
}

/** Unit vectors. */
export function upNorthEast({ latitudeDeg, longitudeDeg }: Place): [Vector, Vector, Vector] {
  const [latitude, longitude] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  const [sinLat, cosLat] = [Math.sin(latitude), Math.cos(latitude)];
  const [sinLon, cosLon] = [Math.sin(longitude), Math.cos(longitude)];
  return [
    [cosLat * cosLon, cosLat * sinLon, sinLat],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [-sinLon, cosLon, 0],
  ];
}

export function vectorOf(place: Place): Vector {
  const [[x, y, z]] = upNorthEast(place);
  const radiusM = normalRadiusM(place.latitudeDeg * RAD_PER_DEG);
  const outM = radiusM + place.heightM;
  return [x * outM, y * outM, z * (outM - E2 * radiusM)];
}

export const plus = (a: Vector, b: Vector, times = 1): Vector => [
  a[0] + times * b[0],
  a[1] + times * b[1],
  a[2] + times * b[2],
];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export type Angles = [azimuthDeg: number, elevationDeg: number];

/** Returns how a target is seen from the station, without refraction. */
export function skyOver(station: Vector): (target: Vector) => Angles {
  const [up, north, east] = upNorthEast(placeOf(station));
  return (target) => {
    const line = plus(target, station, -1);
    const azimuth = Math.atan2(dot(line, east), dot(line, north));
    const elevation = Math.asin(dot(line, up) / Math.sqrt(dot(line, line)));
    return [(azimuth / RAD_PER_DEG + 360) % 360, elevation / RAD_PER_DEG];
  };
}
