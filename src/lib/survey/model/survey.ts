// A survey as it is stored: raw readings in the order taken, and what the user has said about them.
// Legs, station names and positions are worked out from this, and never stored.
import { describeUtc, midnightOn } from '$lib/text/utc';
import type { Stroke } from './strokes';
import type { Polar, Vector } from './vector';

export const SURVEY_VERSION = 2;
export const MOST_READINGS = 500_000;
export const LONGEST_SHOT_M = 20_000;

export type Mark = 'feature' | 'ridge' | 'backsight' | 'generic';

/** To the left wall, roof, floor and right wall, in metres. Null where there is no figure. */
export type Passage = (number | null)[];

export type Extend = 'left' | 'right' | 'vertical';

/** Said of a whole row, and kept on its first reading. */
export interface Notes {
  /** The station that the row starts at. Without it, the one that the last leg reached. */
  start?: string;
  /** Only this splay was taken at `start`: the rows after it go on where they were. */
  isAside?: boolean;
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
  /** Its way in the extended elevation. Without it, that of the leg before. */
  extend?: Extend;
  /** None of these counts towards the cave's length. A splay is a leg if its end has a name. */
  role?: 'surface' | 'duplicate' | 'splay';
  /** Compass leaves it off its plots. It counts like any other leg. */
  isUnplotted?: boolean;
  /** At the station that it was shot from, and at the one that it was shot to. */
  passageM?: Passage;
  endPassageM?: Passage;
  /** In m²: xx, yy, zz, xy, xz, yz. It takes the place of the trip's accuracy. */
  covariance?: number[];
  comment?: string;
}

/** A figure that was not read, such as the azimuth of a plumb, is NaN. */
export interface Reading extends Readonly<Polar> {
  /** What it is known by in another copy of the survey, if it has no packet. */
  readonly id?: string;
  /** What was read from the other end, where a book has both on one line. */
  readonly back?: Polar;
  /**
   * A plumbed or levelled inclination takes no correction. Nor does any figure of a reduced shot,
   * which was worked out from others, such as the depths of a dive.
   */
  readonly style?: 'plumb' | 'level' | 'reduced';
  /** The line that a reduced shot was worked out from. */
  readonly source?: string;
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

/** Standard deviations of each reading, and of where a station is. */
export interface Accuracy extends Polar {
  stationM: number;
}

/** The BCRA's grades as Survex weighs them. A trip that states no accuracy has grade 5. */
export const GRADES = {
  5: { distanceM: 0.05, azimuthDeg: 0.5, inclinationDeg: 0.5, stationM: 0.05 },
  3: { distanceM: 0.25, azimuthDeg: 1.25, inclinationDeg: 1.25, stationM: 0.25 },
} as const satisfies Record<number, Accuracy>;

/** On WGS 84. */
export interface Geographic {
  longitudeDeg: number;
  latitudeDeg: number;
  heightM: number;
}

export interface TripFacts {
  name: string;
  /** As `2026-01-10`, or empty. */
  date: string;
  /** As `Ann (notes), Bob (compass clino)`. */
  team: string;
  notes: string;
  instrument?: string;
  /** East is positive. Missing means the IGRF's if place and date are known, and else unknown. */
  declinationDeg?: number;
  /** Where the IGRF and the convergence are worked out. Without it, amid the fixed stations. */
  declinationAt?: Geographic;
  /** `declinationDeg` is all that turns the bearings to the grid: neither IGRF nor convergence does. */
  isOnGrid?: boolean;
  accuracy?: Accuracy;
  /** A reading counts as `reading × scale + correction`. */
  corrections?: Polar;
  scales?: Polar;
  /** The same for a reading's `back`, where they differ. */
  backCorrections?: Polar;
  backScales?: Polar;
  /** The path of the section that it belongs to. */
  section?: string;
}

export interface Trip extends TripFacts {
  /** It never changes, so that one trip can be known again in two copies of a survey. */
  id: string;
  readings: Reading[];
}

/** A survey inside the survey. The names of its stations begin with its path and a dot. */
export interface Section {
  /** As `dow.entrance`. */
  path: string;
  title?: string;
}

export interface Fix {
  station: string;
  /** A name that `place/systems.ts` knows, or empty for a local grid. */
  system: string;
  /** East or longitude, north or latitude, and height. */
  at: Vector;
  /** Without them it is exact. */
  deviationsM?: Vector;
}

export interface StationNote {
  station: string;
  comment?: string;
  isEntrance?: boolean;
}

/** Passage sizes along a run of stations. Left and right are as seen along the run. */
export type Tube = { station: string; passageM: Passage }[];

/** A way on that has been seen and not surveyed. */
export interface Lead {
  id: string;
  station: string;
  text: string;
  isDone?: boolean;
}

/** A drawing as it came with a file, before its lines are given to stations as strokes. */
export interface Sketch {
  view: 'plan' | 'extended';
  /** All points are in metres from this station, to the right and upwards. */
  origin: string;
  lines: { colour: string; pointsM: number[] }[];
  /** Where a station's cross-section is drawn. Without an azimuth it is a horizontal one. */
  crossSections: { station: string; atM: number[]; azimuthDeg?: number }[];
}

/** All that a survey says besides its trips. */
export interface Frame {
  sections: Section[];
  /** Each lists names of one station. */
  equates: string[][];
  fixes: Fix[];
  /** The system that positions are given in. Without it, that of the first fix, or else UTM. */
  grid?: string;
  /** A piece that is joined to nothing counts towards the length only once it is joined. */
  countsJoinedOnly?: boolean;
  stationNotes: StationNote[];
  tubes: Tube[];
  sketches: Sketch[];
  strokes?: Stroke[];
  leads?: Lead[];
  /** Where the next shot starts. Without it, where the book ends. */
  goesOnFrom?: string;
}

export interface LegRule {
  /** How far apart the ends of repeated shots may lie, as a share of their length. */
  tolerancePercent: number;
  /** How many such shots make a leg without the instrument's flag. */
  repeats: number;
}

export interface Survey extends LegRule, Frame {
  id: string;
  version: number;
  /** Differs after each write, so that a tab can tell that another has written. */
  revision: string;
  name: string;
  trips: Trip[];
  /** When each part was last changed or removed, in ms since 1970. See `share/stamps.ts`. */
  changedAt?: Record<string, number>;
}

export function newFrame(): Frame {
  return { sections: [], equates: [], fixes: [], stationNotes: [], tubes: [], sketches: [] };
}

export function newSurvey(name: string, trips: Trip[] = [], id = ''): Survey {
  const rule = { tolerancePercent: 3, repeats: 3 };
  return { id, version: SURVEY_VERSION, revision: '', name, trips, ...rule, ...newFrame() };
}

export const randomId = (): string =>
  `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;

export function newTrip(facts: Partial<Trip> = {}): Trip {
  return { id: randomId(), name: '', date: '', team: '', notes: '', readings: [], ...facts };
}

/** The same on every device for a trip that begins with the same shot. */
export function tripIdOf(first: Reading | undefined, date = ''): string {
  const { distanceM, azimuthDeg, inclinationDeg, localTimeS, notes } = first ?? {};
  const text = [date, localTimeS, distanceM, azimuthDeg, inclinationDeg, notes?.start].join();
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ a, 0x85ebca6b) ^ (b >>> 15);
  }
  return `${(a >>> 0).toString(36)}.${(b >>> 0).toString(36)}`;
}

/** Numbers each id that an earlier trip has too. */
export function withDistinctIds(trips: readonly Trip[]): Trip[] {
  const counts = new Map<string, number>();
  return trips.map((trip) => {
    let { id } = trip;
    for (let count = counts.get(id); count && counts.has(id); counts.set(trip.id, count)) {
      id = `${trip.id}+${count++}`;
    }
    counts.set(id, 1);
    return id === trip.id ? trip : { ...trip, id };
  });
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
