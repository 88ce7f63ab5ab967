// Where on Earth a survey is, and what turns each trip's bearings to the north of its map:
//
//     grid bearing = magnetic bearing + declination − convergence
import { fixed } from '$lib/text/numbers';
import type { Fix, Frame, Geographic, TripFacts } from '../model/survey';
import type { Vector } from '../model/vector';
import { IGRF, igrfDeclinationDeg, yearOf } from './igrf';
import { convergenceDeg, convert, geographicOf, SYSTEM_ADVICE, systemOf } from './systems';
import { utmZoneOf, type System } from './systems';

export interface Site {
  /** Missing while the survey has no place on Earth. */
  grid?: System;
  /** The middle of the fixed stations. */
  centre?: Geographic;
  /** The fixes that count, each on the grid. */
  points: { fix: Fix; at: Vector }[];
  /** The others: those on a local grid beside real ones, and those that the grid does not reach. */
  unused: Fix[];
}

export interface North {
  source: 'given' | 'igrf' | 'unknown';
  declinationDeg?: number;
  /** That of the grid at the trip's place, whether or not it is applied. */
  convergenceDeg: number;
  /** What is added to its magnetic bearings. */
  turnDeg: number;
  at?: Geographic;
}

const FARTHEST_M = 1e8;

/** Why a fix cannot be used, if it cannot. */
export function faultOfFix({
  system: name,
  at,
  deviationsM,
}: Omit<Fix, 'station'>): string | undefined {
  if (!at.every((each) => Math.abs(each) < FARTHEST_M)) return 'A fix needs three coordinates.';
  if (deviationsM?.some((each) => !(each >= 0 && each < FARTHEST_M)))
    return 'A standard deviation is a length of 0 or more.';
  if (!name) return undefined;
  const system = systemOf(name);
  if (!system) return `The coordinate system "${name.slice(0, 60)}" is not known. ${SYSTEM_ADVICE}`;
  return geographicOf(system, at)
    ? undefined
    : `In ${system.name}, ${at[0]} and ${at[1]} are nowhere on Earth. East comes before north.`;
}

export function siteOf({ fixes, grid: chosen }: Pick<Frame, 'fixes' | 'grid'>): Site {
  const real = fixes.flatMap((fix) => {
    const system = fix.system ? systemOf(fix.system) : undefined;
    const place = system && geographicOf(system, fix.at);
    return system && place ? { fix, system, place } : [];
  });
  const stated = chosen ? systemOf(chosen) : undefined;
  if (real.length === 0) {
    const points = fixes.flatMap((fix) => (fix.system ? [] : { fix, at: fix.at }));
    const grid = points.length === 0 && stated?.isGrid ? stated : undefined;
    return { grid, points, unused: fixes.filter(({ system }) => system) };
  }
  const mean = (key: keyof Geographic): number =>
    real.reduce((sum, { place }) => sum + place[key] / real.length, 0);
  const centre = {
    longitudeDeg: mean('longitudeDeg'),
    latitudeDeg: mean('latitudeDeg'),
    heightM: mean('heightM'),
  };
  const grid = [stated, real[0].system, systemOf(utmZoneOf(centre))].find((each) => each?.isGrid);
  const points = real.flatMap(({ fix, system }) => {
    const at = grid && convert(system, grid, fix.at);
    return at ? { fix, at } : [];
  });
  const used = new Set(points.map(({ fix }) => fix));
  return { grid, centre, points, unused: fixes.filter((fix) => !used.has(fix)) };
}

export function northsOf(trips: readonly TripFacts[], { grid, centre }: Site): North[] {
  const angles = new Map<string, number | undefined>();
  function once(at: Geographic, date: string, work: () => number | undefined): number | undefined {
    const key = `${at.longitudeDeg} ${at.latitudeDeg} ${date}`;
    if (!angles.has(key)) angles.set(key, work());
    return angles.get(key);
  }
  return trips.map(({ declinationDeg: given, declinationAt: at = centre, date, isOnGrid }) => {
    const convergence = (grid && at && once(at, '', () => convergenceDeg(grid, at))) ?? 0;
    const declinationDeg =
      given ??
      (at && date && !isOnGrid
        ? once(at, date, () => igrfDeclinationDeg(at, yearOf(date)))
        : undefined);
    return {
      source: given !== undefined ? 'given' : declinationDeg === undefined ? 'unknown' : 'igrf',
      declinationDeg,
      convergenceDeg: convergence,
      turnDeg: (declinationDeg ?? 0) - (isOnGrid ? 0 : convergence),
      at,
    };
  });
}

export function placeText({ longitudeDeg, latitudeDeg }: Geographic, decimals = 6): string {
  const part = (degrees: number, sides: string): string =>
    `${fixed(Math.abs(degrees), decimals)}° ${sides[degrees < 0 ? 1 : 0]}`;
  return `${part(latitudeDeg, 'NS')}, ${part(longitudeDeg, 'EW')}`;
}

function declinationText({ source, declinationDeg = 0, at }: North, trip: TripFacts): string {
  if (source === 'given') return `${fixed(declinationDeg, 2)}°, as given for this trip`;
  if (source === 'igrf' && at) {
    const guess = yearOf(trip.date) > IGRF.forecastTo ? ', drawn on past its last year' : '';
    return `${fixed(declinationDeg, 2)}°, from ${IGRF.name} for ${trip.date} at ${placeText(at, 3)}${guess}`;
  }
  if (trip.isOnGrid) return 'Unknown: the bearings are taken as they are';
  if (!at) return 'Unknown: type it, or fix a station and give the date';
  return trip.date
    ? `Unknown: the IGRF covers ${IGRF.from} to ${IGRF.to}`
    : 'Unknown: give the date';
}

/** The two angles, each with where it came from. */
export function northFacts(north: North, trip: TripFacts, { grid }: Site): [string, string][] {
  const facts: [string, string][] = [['Declination used', declinationText(north, trip)]];
  if (!grid || !north.at) return facts;
  const text = `${fixed(north.convergenceDeg, 2)}°, of ${grid.name} at ${placeText(north.at, 3)}`;
  return [
    ...facts,
    ['Grid convergence', trip.isOnGrid ? `${text}. Not applied` : text],
    ['Added to each bearing', `${fixed(north.turnDeg, 2)}°`],
  ];
}
