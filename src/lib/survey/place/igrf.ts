// The declination of the International Geomagnetic Reference Field. The field is minus the gradient of
//
//     V = a Σₙ Σₘ (a/r)ⁿ⁺¹ (gₙᵐ cos mλ + hₙᵐ sin mλ) Pₙᵐ(cos θ),
//
// with Schmidt's Legendre functions P, the geocentric colatitude θ, and g and h straight lines in time
// between the epochs. Its northward part is then tilted from the sphere to the ellipsoid.
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Geographic } from '../model/survey';
import { IGRF_COEFFICIENTS } from './igrf-coefficients';

/** After `forecastTo`, the last five years' trend is drawn on for five more. */
export const IGRF = { name: 'IGRF-14', from: 1900, forecastTo: 2030, to: 2035 };

const YEARS_APART = 5;
const DEGREE = 13;
const REFERENCE_RADIUS_M = 6_371_200;
const WGS84 = { radiusM: 6_378_137, eccentricity2: 0.00669437999014 };

let table: number[][] | undefined;

export function yearOf(date: string): number {
  const year = Number(date.slice(0, 4));
  const [start, end] = [year, year + 1].map((each) => Date.UTC(each, 0));
  return year + (Date.parse(date) - start) / (end - start);
}

/** Each Pₙᵐ and its derivative by θ, as `[n][m]`. */
function legendre(cos: number, sin: number): { p: number[][]; slope: number[][] } {
  const [p, slope] = [[[1]], [[0]]];
  for (let n = 1; n <= DEGREE; n++) {
    [p[n], slope[n]] = [[], []];
    for (let m = 0; m < n; m++) {
      const [here, before] = [n, n - 1].map((each) => Math.sqrt(each * each - m * m));
      const [last, lastSlope] = [p[n - 1][m], slope[n - 1][m]];
      p[n][m] = ((2 * n - 1) * cos * last - before * (p[n - 2]?.[m] ?? 0)) / here;
      slope[n][m] =
        ((2 * n - 1) * (cos * lastSlope - sin * last) - before * (slope[n - 2]?.[m] ?? 0)) / here;
    }
    const factor = n === 1 ? 1 : Math.sqrt(1 - 1 / (2 * n));
    p[n][n] = factor * sin * p[n - 1][n - 1];
    slope[n][n] = factor * (sin * slope[n - 1][n - 1] + cos * p[n - 1][n - 1]);
  }
  return { p, slope };
}

/** East is positive. Undefined outside the model's years. */
export function igrfDeclinationDeg(place: Geographic, year: number): number | undefined {
  if (!(year >= IGRF.from && year <= IGRF.to)) return undefined;
  table ??= IGRF_COEFFICIENTS.split('\n').map((line) => line.split(' ').map(Number));
  const epoch = Math.floor((Math.min(year, IGRF.forecastTo - 1) - IGRF.from) / YEARS_APART);
  const share = (year - IGRF.from) / YEARS_APART - epoch;

  const [longitude, latitude] = [place.longitudeDeg * RAD_PER_DEG, place.latitudeDeg * RAD_PER_DEG];
  const normalM = WGS84.radiusM / Math.sqrt(1 - WGS84.eccentricity2 * Math.sin(latitude) ** 2);
  const outM = (normalM + place.heightM) * Math.cos(latitude);
  const upM = (normalM * (1 - WGS84.eccentricity2) + place.heightM) * Math.sin(latitude);
  const radiusM = Math.hypot(outM, upM);
  const { p, slope } = legendre(upM / radiusM, outM / radiusM);

  let [north, east, down] = [0, 0, 0];
  for (const line of table) {
    const [n, order] = line;
    const m = Math.abs(order);
    const coefficient = line[2 + epoch] * (1 - share) + line[3 + epoch] * share;
    const size = coefficient * (REFERENCE_RADIUS_M / radiusM) ** (n + 2);
    const [cos, sin] = [Math.cos(m * longitude), Math.sin(m * longitude)];
    const [along, across] = order < 0 ? [sin, -cos] : [cos, sin];
    north += size * along * slope[n][m];
    east += (size * m * across * p[n][m] * radiusM) / outM;
    down -= size * along * (n + 1) * p[n][m];
  }
  const tilt = latitude - Math.atan2(upM, outM);
  return Math.atan2(east, north * Math.cos(tilt) + down * Math.sin(tilt)) / RAD_PER_DEG;
}
