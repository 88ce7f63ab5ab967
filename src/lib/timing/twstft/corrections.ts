import { LIGHT_M_PER_S, RAD_PER_DEG } from '$lib/maths/constants';
import type { SatelliteLink, Station } from './file';

const EARTH = { radPerS: 7.2921e-5, radiusM: 6_378_137, flattening: 1 / 298.257222 };
const ORBIT_RADIUS_M = 42_164_000;
const ELECTRONS_PER_TECU = 1e16;

/** For the path from a geostationary satellite down to a station on the ellipsoid. */
export function sagnacNs(
  { latitudeDeg, longitudeDeg, heightM }: Station,
  satelliteDeg: number,
): number {
  const latitude = latitudeDeg * RAD_PER_DEG;
  const reduced = Math.atan((1 - EARTH.flattening) * Math.tan(latitude));
  const fromAxisM = EARTH.radiusM * Math.cos(reduced) + heightM * Math.cos(latitude);
  const area = ORBIT_RADIUS_M * fromAxisM * Math.sin((longitudeDeg - satelliteDeg) * RAD_PER_DEG);
  return (1e9 * EARTH.radPerS * area) / LIGHT_M_PER_S ** 2;
}

/** The delay up less the delay down, for the electron content along one station's path. */
export function ionosphereNs(
  link: Pick<SatelliteLink, 'upMhz' | 'downMhz'> | undefined,
  tecu: number,
): number {
  if (tecu === 0) return 0;
  const delayNs = (mhz = NaN): number =>
    (1e9 * 40.3 * tecu * ELECTRONS_PER_TECU) / LIGHT_M_PER_S / (mhz * 1e6) ** 2;
  return delayNs(link?.upMhz) - delayNs(link?.downMhz);
}
