// Therion took its centrelines from Survex, so the two share these settings and the commands for them.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { NO_CORRECTIONS, NO_SCALES, samePolars } from '../../model/sights';
import { GRADES, type Extend, type Trip, type TripFacts } from '../../model/survey';
import type { Polar } from '../../model/vector';
import { isNumber, numberOf, sexagesimalOf } from '../common/reading';
import { METRES_PER_FOOT, quotedStart, refuse } from '../common/survey-builder';

export type Program = 'Survex' | 'Therion';

const LENGTHS =
  'length backlength counter depth dx dy dz left right up down position x y z' as const;
const ANGLES = 'compass backcompass clino backclino declination plumb level' as const;
type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;
export type Quantity = Words<typeof LENGTHS | typeof ANGLES>;

const QUANTITIES = `${LENGTHS} ${ANGLES}`.split(' ') as Quantity[];
const ANGULAR = new Set(ANGLES.split(' '));

export const SYNONYMS = new Map(
  Object.entries({
    tape: 'length',
    backtape: 'backlength',
    bearing: 'compass',
    backbearing: 'backcompass',
    gradient: 'clino',
    backgradient: 'backclino',
    count: 'counter',
    easting: 'dx',
    northing: 'dy',
    altitude: 'dz',
    ceiling: 'up',
    floor: 'down',
  }),
);

/** A mil is a grad in both programs, though it is not anywhere else. */
const UNITS: [names: RegExp, size: number, isAngle: boolean, kind?: Instrument['kind']][] = [
  [/^(m|metric|met(re|er)s?)$/, 1, false],
  [/^(cm|centimet(re|er)s?)$/, 0.01, false],
  [/^(ft|feets?|foot)$/, METRES_PER_FOOT, false],
  [/^(in|inch(es)?)$/, METRES_PER_FOOT / 12, false],
  [/^(yds?|yards?)$/, 3 * METRES_PER_FOOT, false],
  [/^(degs?|degrees?)$/, 1, true],
  [/^(grads?|mils?)$/, 0.9, true],
  [/^(min|minutes?)$/, 1 / 60, true],
  [/^percent(age)?$/, 0.01 / RAD_PER_DEG, true, 'percent'],
  [/^quad(rant)?s$/, 1, true, 'quadrants'],
];

export interface Instrument {
  /** Metres or degrees for each 1 that is read. */
  unit: number;
  kind?: 'percent' | 'quadrants';
  /** Survex holds it in metres or degrees. Therion holds it in whatever the unit is by then. */
  zero: number;
  scale: number;
  deviation?: number;
}

export type Style =
  'normal' | 'diving' | 'cylpolar' | 'cartesian' | 'nosurvey' | 'passage' | 'ignore';

export interface Settings {
  readonly program: Program;
  /** Never changed in place, so that a block can share it with the one around it. */
  instruments: Record<Quantity, Instrument>;
  style: Style;
  fields: readonly string[];
  flags: Readonly<Record<string, boolean>>;
  infers: Readonly<Record<string, boolean>>;
  extend?: Extend;
  /** For cartesian data. */
  north: { of: 'true' | 'grid' | 'magnetic'; turnDeg: number };
  facts: Readonly<Partial<TripFacts>>;
  /** The trip that shots go to, while what it was made from stays the same. */
  open?: { trip: Trip; key: string; madeFrom: unknown[] };
}

const PLAIN: Instrument = { unit: 1, zero: 0, scale: 1 };
const INSTRUMENTS = Object.fromEntries(QUANTITIES.map((each) => [each, PLAIN]));
export const USUAL_FIELDS = ['from', 'to', 'length', 'compass', 'clino'];

export function newSettings(program: Program): Settings {
  return {
    program,
    instruments: INSTRUMENTS as Settings['instruments'],
    style: 'normal',
    fields: USUAL_FIELDS,
    flags: {},
    infers: {},
    north: { of: program === 'Survex' ? 'true' : 'magnetic', turnDeg: 0 },
    facts: {},
  };
}

export function change(
  settings: Settings,
  quantities: readonly Quantity[],
  changed: (instrument: Instrument, quantity: Quantity) => Partial<Instrument>,
): void {
  const instruments = { ...settings.instruments };
  for (const each of quantities)
    instruments[each] = { ...instruments[each], ...changed(instruments[each], each) };
  settings.instruments = instruments;
}

export const resetUnits = (settings: Settings): void =>
  change(settings, QUANTITIES, () => ({ unit: 1, kind: undefined }));

export const resetCalibration = (settings: Settings): void =>
  change(settings, QUANTITIES, () => ({ zero: 0, scale: 1 }));

export const resetDeviations = (settings: Settings): void =>
  change(settings, QUANTITIES, () => ({ deviation: undefined }));

/** In Therion, what is said of an instrument holds for its backsights too. */
const ALSO: Partial<Record<Quantity, Quantity[]>> = {
  length: ['backlength'],
  compass: ['backcompass'],
  clino: ['backclino'],
  position: ['x', 'y', 'z'],
};

function takeQuantities({ program }: Settings, words: readonly string[]): [Quantity[], string[]] {
  const lower = words.map((word) => word.toLowerCase());
  const names = lower.map((word) => SYNONYMS.get(word) ?? word);
  const end = names.findIndex((name) => !QUANTITIES.includes(name as Quantity));
  const named = (end < 0 ? names : names.slice(0, end)) as Quantity[];
  if (named.length === 0) refuse(`${quotedStart(words[0] ?? '')} is no quantity.`);
  const also = program === 'Therion' ? named.flatMap((each) => ALSO[each] ?? []) : [];
  return [[...new Set([...named, ...also])], lower.slice(named.length)];
}

export function unitOf(word = '', quantity: Quantity): Pick<Instrument, 'unit' | 'kind'> {
  const [, unit, isAngle, kind] = UNITS.find(([names]) => names.test(word.toLowerCase())) ?? [];
  const fits = !kind || quantity.endsWith(kind === 'percent' ? 'clino' : 'compass');
  if (!unit || isAngle !== ANGULAR.has(quantity) || !fits)
    refuse(word ? `${quotedStart(word)} is no unit of ${quantity}.` : 'The unit is missing.');
  return { unit, kind };
}

export function expectEnd(words: readonly string[]): void {
  if (words.length > 0) refuse(`${quotedStart(words.join(' '))} is not understood.`);
}

/** `units tape 0.5 feet` */
export function setUnits(settings: Settings, words: readonly string[]): void {
  const [quantities, rest] = takeQuantities(settings, words);
  const factor = isNumber(rest[0]) ? numberOf(rest.shift()) : 1;
  if (factor === 0) refuse('The factor is zero.');
  expectEnd(rest.slice(1));
  change(settings, quantities, (_, quantity) => {
    const { unit, kind } = unitOf(rest[0], quantity);
    return { unit: factor * unit, kind };
  });
}

/** `calibrate tape 0.3 [feet] [1.02]`. Returns the quantities. */
export function calibrate(settings: Settings, words: readonly string[]): Quantity[] {
  const [quantities, rest] = takeQuantities(settings, words);
  const zero = sexagesimalOf(rest.shift());
  const unit = settings.program === 'Survex' && rest[0] && !isNumber(rest[0]) ? rest.shift() : '';
  const scale = rest.length > 0 ? numberOf(rest.shift()) : 1;
  expectEnd(rest);
  if (scale === 0) refuse('The scale is zero.');
  if (scale !== 1 && quantities.includes('declination')) refuse('A declination has no scale.');
  change(settings, quantities, (instrument, quantity) => {
    if (settings.program === 'Therion') return { zero, scale };
    // A zero error with its own unit was measured from outside, and so is not scaled.
    return {
      zero: unit ? (zero * unitOf(unit, quantity).unit) / scale : zero * instrument.unit,
      scale,
    };
  });
  return quantities;
}

/** `sd compass clino 1 degrees` */
export function setDeviation(settings: Settings, words: readonly string[]): void {
  const [quantities, [value, unit, ...rest]] = takeQuantities(settings, words);
  expectEnd(rest);
  const size = numberOf(value);
  if (size <= 0) refuse('A standard deviation is more than zero.');
  change(settings, quantities, (_, quantity) => ({
    deviation: size * unitOf(unit, quantity).unit,
  }));
}

/** `flags duplicate not surface` */
export function setFlags(settings: Settings, words: readonly string[]): void {
  const flags = { ...settings.flags };
  const known =
    settings.program === 'Survex'
      ? /^(surface|duplicate|splay)$/
      : /^(surface|duplicate|splay|approx(imate)?)$/;
  words
    .map((word) => word.toLowerCase())
    .forEach((word, i, all) => {
      if (known.test(word)) flags[word] = all[i - 1] !== 'not';
      else if (word !== 'not' || !known.test(all[i + 1] ?? ''))
        refuse(`${quotedStart(word)} is no flag.`);
    });
  settings.flags = flags;
}

/** `infer plumbs on` */
export function setInfer(settings: Settings, words: readonly string[]): void {
  const [, what, state] =
    /^(plumbs|equates|exports) (on|off)$/.exec(words.join(' ').toLowerCase()) ?? [];
  if (!what) refuse('It takes plumbs, equates or exports, and on or off.');
  settings.infers = { ...settings.infers, [what]: state === 'on' };
}

/** In metres or degrees. Therion corrects a percentage before it becomes an angle. */
export function zeroOf({ program }: Settings, { unit, kind, zero }: Instrument): number {
  return program === 'Survex' ? zero : kind === 'percent' ? 0 : zero * unit;
}

const scaleOf = ({ program }: Settings, { kind, scale }: Instrument): number =>
  program === 'Therion' && kind === 'percent' ? 1 : scale;

/** What a trip that begins now is like. */
export function tripFactsOf(settings: Settings): Partial<TripFacts> {
  const { length, backlength, counter, compass, backcompass, clino, backclino, position } =
    settings.instruments;
  const facts = { ...settings.facts };
  const isCounted = settings.fields.some((field) => field.includes('count'));
  const tape = isCounted ? { ...counter, zero: 0 } : length;
  const polarOf = (three: Instrument[], figure: (each: Instrument) => number): Polar => ({
    distanceM: figure(three[0]),
    azimuthDeg: figure(three[1]),
    inclinationDeg: figure(three[2]),
  });
  const [fore, back] = [
    [tape, compass, clino],
    [backlength, backcompass, backclino],
  ].map((three) => ({
    corrections: polarOf(three, (each) => -zeroOf(settings, each) * scaleOf(settings, each) + 0),
    scales: polarOf(three, (each) => scaleOf(settings, each)),
  }));
  if (settings.style === 'normal') {
    if (!samePolars(fore.corrections, NO_CORRECTIONS)) facts.corrections = fore.corrections;
    if (!samePolars(fore.scales, NO_SCALES)) facts.scales = fore.scales;
    if (settings.fields.some((field) => field.startsWith('back'))) {
      if (!samePolars(back.corrections, fore.corrections)) facts.backCorrections = back.corrections;
      if (!samePolars(back.scales, fore.scales)) facts.backScales = back.scales;
    }
  }
  if ([tape, compass, clino, position].some(({ deviation }) => deviation)) {
    facts.accuracy = {
      distanceM: tape.deviation ?? GRADES[5].distanceM,
      azimuthDeg: compass.deviation ?? GRADES[5].azimuthDeg,
      inclinationDeg: clino.deviation ?? GRADES[5].inclinationDeg,
      stationM: position.deviation ?? GRADES[5].stationM,
    };
  }
  const hasNorth = facts.declinationDeg !== undefined || facts.declinationAt;
  if (settings.style !== 'cartesian' || settings.north.of === 'magnetic' || !hasNorth) return facts;
  return {
    ...facts,
    declinationDeg: 0,
    isOnGrid: settings.north.of === 'grid' || !facts.declinationAt,
  };
}
