// A survey as it is stored: raw readings in the order taken, and what the user has said about them.
// Legs, station names and positions are worked out from this, and never stored.
import { describeUtc, midnightOn } from '$lib/text/utc';
import type { Polar } from './vector';

export const SURVEY_VERSION = 1;
export const MOST_READINGS = 500_000;
export const LONGEST_SHOT_M = 20_000;

export type Mark = 'feature' | 'ridge' | 'backsight' | 'generic';

/** Said of a whole row, and kept on its first reading. */
export interface Notes {
  /** The station that the row starts at. Without it, the one that the last leg reached. */
  start?: string;
  /** The station that the leg reaches. Without it, the next free name. */
  end?: string;
  /** `end` is a station that another leg has made. */
  isTie?: boolean;
  /** It was shot from `end` back to `start`. */
  isReversed?: boolean;
  /** It measures the leg before it from the other end. */
  isBacksight?: boolean;
  isInclinationFlipped?: boolean;
  /** The extended elevation changes direction here. */
  isTurned?: boolean;
  /** Neither counts towards the cave's length. */
  role?: 'surface' | 'duplicate';
  /** Compass leaves it off its plots. It counts like any other leg. */
  isUnplotted?: boolean;
  /** To the left wall, roof, floor and right wall. Null where there is no figure. */
  passageM?: (number | null)[];
  comment?: string;
}

export interface Reading extends Readonly<Polar> {
  /** The instrument's 64 bytes, in hex. */
  readonly packet?: string;
  /** Wall-clock time, counted as if it were UTC. */
  readonly localTimeS?: number;
  readonly flag?: 'leg' | 'scan';
  readonly mark?: Mark;
  readonly warning?: string;
  /** Gravity in g, field in µT and dip in degrees, where no packet holds them. */
  readonly sensors?: readonly number[];
  /** Whether it is in one row with the reading before. Without it, flag and tolerance decide. */
  joins?: boolean;
  kind?: 'leg' | 'splay';
  isExcluded?: boolean;
  notes?: Notes;
}

export interface TripFacts {
  name: string;
  /** As `2026-01-10`, or empty. */
  date: string;
  team: string;
  notes: string;
  /** East is positive. Missing means unknown, which is not zero. */
  declinationDeg?: number;
}

export interface Trip extends TripFacts {
  /** Added to each reading of the trip. */
  corrections?: Polar;
  readings: Reading[];
}

export interface LegRule {
  /** How far apart the ends of repeated shots may lie, as a share of their length. */
  tolerancePercent: number;
  /** How many such shots make a leg without the instrument's flag. */
  repeats: number;
}

export interface Survey extends LegRule {
  id: string;
  version: number;
  /** Differs after each write, so that a tab can tell that another has written. */
  revision: string;
  name: string;
  trips: Trip[];
}

export function newSurvey(name: string, trips: Trip[] = [], id = ''): Survey {
  const rule = { tolerancePercent: 3, repeats: 3 };
  return { id, version: SURVEY_VERSION, revision: '', name, trips, ...rule };
}

export function newTrip(facts: Partial<Trip> = {}): Trip {
  return { name: '', date: '', team: '', notes: '', readings: [], ...facts };
}

export function tripTitle({ name, date }: TripFacts, index: number): string {
  return [name || `Trip ${index + 1}`, date].filter(Boolean).join(', ');
}

/** Empty if there is no such day. */
export function dateText(year: number, month: number, day: number): string {
  const midnightS = midnightOn(year, month, day);
  return year <= 9999 && !Number.isNaN(midnightS) ? describeUtc(midnightS).slice(0, 10) : '';
}

/** Why a reading cannot be true, if it cannot. */
export function faultOf({ distanceM, azimuthDeg, inclinationDeg }: Polar): string | undefined {
  if (!(distanceM >= 0 && distanceM <= LONGEST_SHOT_M)) {
    return `The length must be a number from 0 to ${LONGEST_SHOT_M} m.`;
  }
  if (!(azimuthDeg >= 0 && azimuthDeg <= 360))
    return 'The azimuth must be a number from 0 to 360°.';
  if (!(Math.abs(inclinationDeg) <= 90)) return 'The inclination must be a number from -90 to 90°.';
  return undefined;
}
