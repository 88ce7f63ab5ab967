// What the columns of a plain table are called, and the units that a heading can give.
import { headingKey } from '$lib/text/table';
import { METRES_PER_FOOT } from '../common/survey-builder';

const ANGLE = 'deg|degrees?|gon|grads?';
const LENGTH = 'm|metres|meters|cm|mm|ft|feet|in';
export const HEADINGS = {
  from: /^(from|fromstation|stationfrom)$/,
  to: /^(to|tostation|stationto)$/,
  length: /^(length|len|distance|dist|tape)(m|metres|meters|cm|mm|ft|feet|in)?$/,
  azimuth: new RegExp(`^(azimuth|azi|azm|az|bearing|compass)(${ANGLE})?$`),
  inclination: new RegExp(`^(inclination|incl|inc|clino|gradient|slope)(${ANGLE}|percent)?$`),
  backLength: new RegExp(`^(back|bs)(?:length|len|distance|dist|tape)(${LENGTH})?$`),
  backAzimuth: new RegExp(`^((?:back|bs)(?:azimuth|azi|azm|az|bearing|compass)|azm2)(${ANGLE})?$`),
  backInclination: new RegExp(
    `^((?:back|bs)(?:inclination|incl|inc|clino|gradient|slope)|inc2)(${ANGLE}|percent)?$`,
  ),
  left: new RegExp(`^(left|l)(${LENGTH})?$`),
  right: new RegExp(`^(right|r)(${LENGTH})?$`),
  up: new RegExp(`^(up|u|ceiling)(${LENGTH})?$`),
  down: new RegExp(`^(down|d|floor)(${LENGTH})?$`),
  extend: /^extend$/,
  /** For a row of the kind `fix`. */
  east: /^(east|easting|longitude)(m|deg)?$/,
  north: /^(north|northing|latitude)(m|deg)?$/,
  height: /^(height|altitude)m?$/,
  system: /^system$/,
  deviations: /^deviationsm$/,
  /** `grid` says that the declination allows for the convergence already. */
  turnsTo: /^declinationto$/,
  kind: /^kind$/,
  trip: /^trip$/,
  date: /^date$/,
  team: /^team$/,
  declination: /^declination(deg)?$/,
  comment: /^(comments?|notes?|remarks?)$/,
  /** Our own export's record of what each row was averaged from. */
  raw: /^rawreadings$/,
};
export type Heading = keyof typeof HEADINGS;

export const NEEDED: Heading[] = ['from', 'to', 'length', 'azimuth', 'inclination'];

/** To metres or degrees. */
export const SCALES: Record<string, number> = {
  cm: 0.01,
  mm: 0.001,
  ft: METRES_PER_FOOT,
  feet: METRES_PER_FOOT,
  in: METRES_PER_FOOT / 12,
  gon: 0.9,
  grad: 0.9,
  grads: 0.9,
};

const keyOf = (cell: string): string =>
  headingKey(
    cell
      .replace('%', 'percent')
      .replace(/(?<=[\s([])["″]\W*$/, 'in')
      .replace(/(?<=[\s([])['′]\W*$/, 'ft'),
  );

export const columnOf = (cells: string[], heading: Heading): number =>
  cells.findIndex((cell) => HEADINGS[heading].test(keyOf(cell)));

export const unitOf = (cell: string, heading: Heading): string | undefined =>
  HEADINGS[heading].exec(keyOf(cell))?.[2];

export const isHeader = (cells: string[]): boolean =>
  NEEDED.every((each) => columnOf(cells, each) >= 0);

/** The readings that a sentence names, in its order. */
export function readingsNamedIn(text: string): Heading[] {
  const words = text.slice(0, 1000).split(/[^\p{L}]+/u);
  return NEEDED.slice(2)
    .filter((each) => columnOf(words, each) >= 0)
    .sort((a, b) => columnOf(words, a) - columnOf(words, b));
}
