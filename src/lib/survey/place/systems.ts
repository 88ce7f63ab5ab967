// Coordinate systems, under the names that Survex and Therion give them, or as PROJ strings.
import proj4 from 'proj4';
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { Geographic } from '../model/survey';
import type { Vector } from '../model/vector';
import { definitionOfEpsg } from './epsg';

export const LONG_LAT = 'long-lat';
export const SYSTEM_ADVICE =
  'Give long-lat, a UTM zone such as UTM33N, a code such as EPSG:27700, or a PROJ string.';

export interface System {
  /** In its usual spelling. */
  name: string;
  definition: string;
  isGeographic: boolean;
  /** In metres, to the east and north, so that a cave can be laid out on it. */
  isGrid: boolean;
}

const WGS84 = '+proj=longlat +ellps=WGS84 +towgs84=0,0,0';
const KROVAK = '+proj=krovak +lat_0=49.5 +lon_0=24.8333333333 +alpha=30.2881397528 +k=0.9999';
const NAMED: Record<string, string | undefined> = {
  [LONG_LAT]: WGS84,
  iJTSK: `${KROVAK} +ellps=bessel +towgs84=570.8285,85.6769,462.842,4.9984,1.5867,5.2611,3.5623`,
  iJTSK03: `${KROVAK} +ellps=bessel +towgs84=485.021,169.465,483.839,7.786342,4.397554,4.102655,0`,
  'S-MERC': '+proj=merc +a=6378137 +b=6378137 +nadgrids=@null',
  EUR79Z30: '+proj=utm +zone=30 +ellps=intl +towgs84=-86,-98,-119',
};
/** The squares of the British grid are lettered in rows of five from the north-west, without I. */
const SQUARES = 'ABCDEFGHJKLMNOPQRSTUVWXYZ';
const LONGEST_DEFINITION = 500;

function britishSquare([large, small]: string): string | undefined {
  const [outer, inner] = [large, small].map((letter) => SQUARES.indexOf(letter));
  const eastM = 5e5 * ((outer % 5) - 2) + 1e5 * (inner % 5);
  const northM = 5e5 * (3 - Math.floor(outer / 5)) + 1e5 * (4 - Math.floor(inner / 5));
  return definitionOfEpsg(27700)?.replace(
    /\+x_0=\S+ \+y_0=\S+/,
    `+x_0=${400_000 - eastM} +y_0=${-100_000 - northM}`,
  );
}

/** Undefined for what proj4 would pass over in silence. */
function customDefinition(text: string): string | undefined {
  const definition = text
    .replace(/\+init=epsg:(\d+)/i, (whole, code) => definitionOfEpsg(+code) ?? whole)
    .replace('+datum=NAD27', definitionOfEpsg(4267)?.replace('+proj=longlat', '') ?? '')
    .replace(
      /=(-?)(\d+)d(\d+)?'?([\d.]+)?"?([NESW]?)(?= |$)/g,
      (_, sign, d, m = 0, s = 0, side) => {
        const isNegative = Boolean(sign) || side === 'S' || side === 'W';
        return `=${(isNegative ? -1 : 1) * (+d + m / 60 + s / 3600)}`;
      },
    );
  const isBeyond =
    /\+(init|vunits|geoidgrids|step|czech)\b|\+nadgrids=(?!@null)|\+axis=(?!enu)/.test(
      definition,
    ) ||
    /\+datum=(?!(WGS84|NAD83|OSGB36|potsdam|hermannskogel|ire65|nzgd49|GGRS87|carthage)\b)/.test(
      definition,
    );
  if (isBeyond) return undefined;
  const isTakenForWgs84 =
    /\+ellps=(?!WGS84)/.test(definition) && proj4.Proj(definition).rf === 298.257223563;
  return isTakenForWgs84 ? undefined : definition;
}

function nameAndDefinition(text: string): [string, string | undefined] {
  if (text.startsWith('+')) return [text, customDefinition(text)];
  const upper = text.toUpperCase().replaceAll(' ', '');
  const [, zone, side = 'N'] = /^UTM(\d\d?)([NS])?$/.exec(upper) ?? [];
  if (+zone >= 1 && +zone <= 60)
    return [`UTM${+zone}${side}`, definitionOfEpsg((side === 'N' ? 32600 : 32700) + +zone)];
  if (upper === 'EPSG:3857') return [upper, NAMED['S-MERC']];
  if (/^EPSG:\d+$/.test(upper)) return [upper, definitionOfEpsg(+upper.slice(5))];
  if (/^OSGB:[HNOST][A-HJ-Z]$/.test(upper)) return [upper, britishSquare(upper.slice(5))];
  const name = Object.keys(NAMED).find((each) => each.toUpperCase() === upper);
  return [name ?? text, name && NAMED[name]];
}

const systems = new Map<string, System | undefined>();

/** Undefined if it is not known. */
export function systemOf(text: string): System | undefined {
  if (text.length > LONGEST_DEFINITION) return undefined;
  if (systems.has(text)) return systems.get(text);
  let system: System | undefined;
  try {
    const [name, definition] = nameAndDefinition(text.trim().replace(/\s+/g, ' '));
    if (definition && proj4.Proj(definition)) {
      const isGeographic = /\+proj=(longlat|latlong|lonlat|latlon)\b/.test(definition);
      const isGrid = !isGeographic && !/\+to_meter|\+units=(?!m\b)/.test(definition);
      system = { name, definition, isGeographic, isGrid };
    }
  } catch {
    // proj4 throws for a projection that it lacks.
  }
  systems.set(text, system);
  return system;
}

const converters = new Map<string, (point: number[]) => number[]>();

function converted(from: string, to: string, [x, y, z]: Vector): Vector | undefined {
  if (from === to) return [x, y, z];
  try {
    const key = `${from}\n${to}`;
    const convert = converters.get(key) ?? proj4(from, to).forward;
    converters.set(key, convert);
    // Heights stay as they are: cavers give them above the sea, in whichever system.
    const [east, north] = convert([x, y]);
    return Number.isFinite(east + north) ? [east, north, z] : undefined;
  } catch {
    return undefined;
  }
}

export const convert = (from: System, to: System, at: Vector): Vector | undefined =>
  converted(from.definition, to.definition, at);

/** Undefined for coordinates that are nowhere on Earth. */
export function geographicOf(system: System, at: Vector): Geographic | undefined {
  const [longitudeDeg, latitudeDeg, heightM] = converted(system.definition, WGS84, at) ?? [];
  if (longitudeDeg === undefined || latitudeDeg === undefined || heightM === undefined) return;
  const back = converted(WGS84, system.definition, [longitudeDeg, latitudeDeg, heightM]);
  const comesBack = back && Math.hypot(back[0] - at[0], back[1] - at[1]) < 1;
  const isOnEarth = Math.abs(longitudeDeg) <= 180 && Math.abs(latitudeDeg) < 90;
  return comesBack && isOnEarth ? { longitudeDeg, latitudeDeg, heightM } : undefined;
}

export const inSystem = (system: System, place: Geographic): Vector | undefined =>
  converted(WGS84, system.definition, [place.longitudeDeg, place.latitudeDeg, place.heightM]);

/** How far grid north lies east of true north. */
export function convergenceDeg(grid: System, place: Geographic): number {
  const [south, north] = [-1e-4, 1e-4].map((step) =>
    inSystem(grid, { ...place, latitudeDeg: place.latitudeDeg + step }),
  );
  return south && north ? -Math.atan2(north[0] - south[0], north[1] - south[1]) / RAD_PER_DEG : 0;
}

export function utmZoneOf({ longitudeDeg, latitudeDeg }: Geographic): string {
  return `UTM${(Math.floor((longitudeDeg + 180) / 6) % 60) + 1}${latitudeDeg < 0 ? 'S' : 'N'}`;
}
