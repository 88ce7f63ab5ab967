// Where the stations are: a marker that moves with its plate, and the telescope's offset from it.
import { parseTyped } from '$lib/text/numbers';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import { placeOf, plus, upNorthEast, vectorOf, type Vector } from './earth';

/** In seconds since 1970. An open end is infinite. */
export interface Period {
  fromS: number;
  toS: number;
}

export interface Solution extends Period {
  epochS: number;
  positionM: Vector;
  velocityMPerYear: Vector;
}

export interface Eccentricity extends Period {
  /** Up, north and east, unless it is Earth-fixed. */
  offsetM: Vector;
  isEarthFixed: boolean;
}

export interface Site {
  name?: string;
  solutions?: Solution[];
  eccentricities?: Eccentricity[];
  /** Of the telescope itself. It goes before the rest. */
  typedM?: Vector;
}

/** By pad. */
export type Sites = Partial<Record<string, Site>>;

export const SITES_ID = 'ranging/sites';

export interface StoredSites {
  id: string;
  sites: Sites;
}

const SAME_PLACE_M = 0.002;
const YEAR_S = 365.25 * SECONDS_PER_DAY;

export const isOnEarth = (positionM: Vector): boolean => {
  const { heightM } = placeOf(positionM);
  return heightM > -1000 && heightM < 7000;
};

/** Each part of a site that a later one has takes the place of an earlier one's. */
export function mergeSites(...all: (Sites | undefined)[]): Sites {
  const merged: Sites = {};
  for (const [pad, site] of all.flatMap((sites) => Object.entries(sites ?? {})))
    merged[pad] = { ...merged[pad], ...site };
  return merged;
}

/** X, Y and Z in metres, or latitude, longitude and height. */
export function typedPosition(texts: readonly string[]): Vector {
  const [a, b, c] = texts.map((text) => parseTyped(text) ?? NaN);
  const isAngles = Math.abs(a) <= 90 && Math.abs(b) <= 360 && Math.abs(c) < 10_000;
  const positionM: Vector = isAngles
    ? vectorOf({ latitudeDeg: a, longitudeDeg: b, heightM: c })
    : [a, b, c];
  if (texts.length === 3 && isOnEarth(positionM)) return positionM;
  throw new Error(
    'That is no place on the Earth. Give X, Y and Z in metres, or latitude, longitude and height.',
  );
}

const secondsOutside = ({ fromS, toS }: Period, timeS: number): number =>
  Math.max(0, fromS - timeS, timeS - toS - 1);

export interface Station {
  positionM: Vector;
  source: string;
  doubts: string[];
}

export function stationAt(site: Site | undefined, timeS: number): Station | undefined {
  if (site?.typedM) return { positionM: site.typedM, source: 'typed', doubts: [] };
  const [solution, ...others] = (site?.solutions ?? []).toSorted(
    (a, b) => secondsOutside(a, timeS) - secondsOutside(b, timeS),
  );
  if (!solution) return undefined;
  const markerOf = ({ positionM, velocityMPerYear, epochS }: Solution): Vector =>
    plus(positionM, velocityMPerYear, (timeS - epochS) / YEAR_S);
  const markerM = markerOf(solution);
  const isRival = (other: Solution): boolean =>
    secondsOutside(other, timeS) === 0 &&
    Math.hypot(...plus(markerOf(other), markerM, -1)) > SAME_PLACE_M;
  const valid = (site?.eccentricities ?? []).filter((each) => secondsOutside(each, timeS) === 0);
  const doubts = [
    secondsOutside(solution, timeS) > 0 && 'No solution holds on that day, so the nearest is used.',
    others.some(isRival) &&
      'The SINEX file does not say which of several solutions holds on that day, and the first is used.',
    valid.length === 0 &&
      'No eccentricity is known for that day, so its telescope may be metres from where it is taken to be. Add the SINEX file of eccentricities.',
    new Set(valid.map(({ offsetM }) => offsetM.join())).size > 1 &&
      'Several eccentricities hold on that day, and the last is used.',
  ].filter((doubt) => doubt !== false);
  const { offsetM, isEarthFixed } = valid.at(-1) ?? { offsetM: [0, 0, 0], isEarthFixed: true };
  const positionM = isEarthFixed
    ? plus(markerM, offsetM)
    : upNorthEast(placeOf(markerM)).reduce((at, axis, i) => plus(at, axis, offsetM[i]), markerM);
  return { positionM, source: valid.length > 0 ? 'SINEX, with eccentricity' : 'SINEX', doubts };
}
