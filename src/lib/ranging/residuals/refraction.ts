// The delay of light in the troposphere, by Mendes and Pavlis (IERS Conventions 2010, section 9.2):
// a zenith delay from the weather, times a continued fraction in the sine of the elevation.
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Place } from '../pass/earth';

export interface Weather {
  pressureHpa: number;
  temperatureK: number;
  humidityPercent: number;
}

const ZERO_C_K = 273.15;
/** For each term of the fraction: a constant, and its change with °C, cos(latitude) and metres. */
const MAPPING = [
  [12_100.8e-7, 1729.5e-9, 319.1e-7, -1847.8e-11],
  [30_496.5e-7, 234.6e-8, -103.5e-6, -185.6e-10],
  [6877.7e-5, 197.2e-7, -345.8e-5, 106.0e-9],
];

/** By the CIPM's formula, as recalled. */
export function vapourHpa({ pressureHpa, temperatureK: t, humidityPercent }: Weather): number {
  const saturatedPa = Math.exp(
    1.2378847e-5 * t * t - 1.9121316e-2 * t + 33.93711047 - 6343.1645 / t,
  );
  const enhancement = 1.00062 + 3.14e-6 * pressureHpa + 5.6e-7 * (t - ZERO_C_K) ** 2;
  return (humidityPercent / 100) * 0.01 * saturatedPa * enhancement;
}

export function zenithDelayM(
  { latitudeDeg, heightM }: Place,
  wavelengthNm: number,
  pressureHpa: number,
  waterHpa: number,
): { dry: number; wet: number } {
  const s = (1000 / wavelengthNm) ** 2;
  const pole = (strength: number, at: number): number => (strength * (at + s)) / (at - s) ** 2;
  const ofDry = 0.01 * 0.99995995 * (pole(19_990.975, 238.0185) + pole(579.55174, 57.362));
  const ofWet =
    0.003101 * (295.235 + 3 * 2.6422 * s - 5 * 0.03238 * s ** 2 + 7 * 0.004028 * s ** 3);
  const gravity = 1 - 0.00266 * Math.cos(2 * latitudeDeg * RAD_PER_DEG) - 2.8e-7 * heightM;
  return {
    dry: (0.002416579 * ofDry * pressureHpa) / gravity,
    wet: (1e-4 * (5.316 * ofWet - 3.759 * ofDry) * waterHpa) / gravity,
  };
}

export function mappingAt(place: Place, temperatureK: number): (elevationDeg: number) => number {
  const by = [1, temperatureK - ZERO_C_K, Math.cos(place.latitudeDeg * RAD_PER_DEG), place.heightM];
  const [a, b, c] = MAPPING.map((terms) => terms.reduce((sum, term, i) => sum + term * by[i], 0));
  const fraction = (sine: number): number => sine + a / (sine + b / (sine + c));
  return (elevationDeg) => fraction(1) / fraction(Math.sin(elevationDeg * RAD_PER_DEG));
}

/** Returns the one-way delay in metres at an elevation. */
export function refractionIn(
  weather: Weather,
  place: Place,
  wavelengthNm: number,
): (elevationDeg: number) => number {
  const { dry, wet } = zenithDelayM(place, wavelengthNm, weather.pressureHpa, vapourHpa(weather));
  const mapping = mappingAt(place, weather.temperatureK);
  return (elevationDeg) => (dry + wet) * mapping(elevationDeg);
}
