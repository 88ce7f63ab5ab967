// The options of Walls' `#Units`, and measurements under them.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { numberOf, quadrantDeg, sexagesimalOf } from '../common/reading';
import { METRES_PER_FOOT, quotedStart, refuse } from '../common/survey-builder';

export const USUAL_UNITS = {
  isRect: false,
  order: 'DAV',
  rectOrder: 'ENU',
  /** Metres for each 1 of a distance, and of a size or a height. */
  d: 1,
  s: 1,
  /** The first letter of each angle's unit. */
  a: 'D',
  ab: 'D',
  v: 'D',
  vb: 'D',
  decl: undefined as number | undefined,
  grid: undefined as number | undefined,
  rect: 0,
  incd: 0,
  incs: 0,
  inch: 0,
  inca: 0,
  incab: 0,
  incv: 0,
  incvb: 0,
  /** Whether backsights are written as foresights, and whether they are left out of the mean. */
  typeab: { isCorrected: false, isIgnored: false },
  typevb: { isCorrected: false, isIgnored: false },
  isSizeAtEnd: false,
  sizeOrder: 'LRUD',
  case: 'M',
  /** Outermost first. */
  prefixes: ['', '', ''],
  tape: 'IT',
  uvh: 1,
  uvv: 1,
};
export type Units = Readonly<typeof USUAL_UNITS>;

export const isOmitted = (word = ''): boolean => /^-*$/.test(word);

const DEGREES: Record<string, number> = { D: 1, G: 0.9, M: 360 / 6400 };

/** `12.5`, `12.5m`, `12.5f`, or feet and inches as `12i6`. */
export function lengthOf(word: string, unit: number): number {
  const [feet, inches] = word.toLowerCase().split('i');
  if (inches !== undefined) {
    const size = Math.abs(numberOf(feet.replace(/^[+-]?$/, '0'))) + numberOf(inches || '0') / 12;
    return (feet.startsWith('-') ? -size : size) * METRES_PER_FOOT;
  }
  const own = feet.endsWith('f') ? METRES_PER_FOOT : feet.endsWith('m') ? 1 : undefined;
  return numberOf(own ? feet.slice(0, -1) : feet) * (own ?? unit);
}

export function angleOf(word: string, unit: string): number {
  if (word.includes(':')) return sexagesimalOf(word);
  const own = /[DGMP]$/i.exec(word)?.[0].toUpperCase();
  const figure = numberOf(own ? word.slice(0, -1) : word);
  return (own ?? unit) === 'P'
    ? Math.atan(figure / 100) / RAD_PER_DEG
    : figure * DEGREES[own ?? unit];
}

export const azimuthOf = (word: string, unit: string): number =>
  quadrantDeg(word, (text) => angleOf(text, unit)) ?? angleOf(word, unit);

function letterOf(value: string, letters: string): string {
  const letter = value[0]?.toUpperCase();
  return letter && letters.includes(letter)
    ? letter
    : refuse(`${quotedStart(value)} is no unit or type here.`);
}

function orderOf(value: string): Partial<Units> {
  const order = value.toUpperCase();
  const letters = [...order].sort().join('');
  if (letters === 'ADV' || letters === 'AD') return { order };
  return letters === 'ENU' || letters === 'EN'
    ? { rectOrder: order }
    : refuse(`${quotedStart(value)} is no order.`);
}

/** What one option changes. `value` is undefined if it has no equals sign. */
export function optionOf(units: Units, name: string, value: string | undefined): Partial<Units> {
  const text = value ?? '';
  switch (name) {
    case 'meters':
    case 'metres':
    case 'm':
      return { d: 1, s: 1 };
    case 'feet':
    case 'f':
      return { d: METRES_PER_FOOT, s: METRES_PER_FOOT };
    case 'ct':
      return { isRect: false };
    case 'rect':
      return value === undefined ? { isRect: true } : { rect: angleOf(text, 'D') };
    case 'order':
    case 'o':
      return orderOf(text);
    case 'd':
    case 's':
      return { [name]: letterOf(text, 'MF') === 'M' ? 1 : METRES_PER_FOOT };
    case 'a':
    case 'ab':
      return { [name]: letterOf(text, 'DGM') };
    case 'v':
    case 'vb':
      return { [name]: letterOf(text, 'DGMP') };
    case 'a/ab':
      return { a: letterOf(text, 'DGM'), ab: letterOf(text, 'DGM') };
    case 'v/vb':
      return { v: letterOf(text, 'DGMP'), vb: letterOf(text, 'DGMP') };
    case 'decl':
    case 'grid':
      return { [name]: angleOf(text, 'D') };
    case 'inca':
    case 'incab':
    case 'incv':
    case 'incvb':
      return { [name]: angleOf(text, units[name.slice(3) as 'a']) };
    case 'incd':
    case 'incs':
    case 'inch':
      return { [name]: lengthOf(text, name === 'incs' ? units.s : units.d) };
    case 'typeab':
    case 'typevb':
      return {
        [name]: { isCorrected: letterOf(text, 'CN') === 'C', isIgnored: /,x$/i.test(text) },
      };
    case 'lrud': {
      const [, end, order] = /^(FB?|TB?|FROM|TO)(?::([LRUD]{4}))?$/.exec(text.toUpperCase()) ?? [];
      if (!end || (order && new Set(order).size < 4))
        refuse(`${quotedStart(text)} is no style of LRUD.`);
      return { isSizeAtEnd: end[0] === 'T', sizeOrder: order ?? 'LRUD' };
    }
    case 'case':
      return { case: text[0]?.toUpperCase() ?? 'M' };
    case 'prefix':
    case 'prefix1':
    case 'prefix2':
    case 'prefix3':
      return {
        prefixes: units.prefixes.map((each, i) => (i === 3 - +(name[6] ?? 1) ? text : each)),
      };
    case 'tape':
      return /^[IS][TS]$/i.test(text)
        ? { tape: text.toUpperCase() }
        : refuse('Tape is IT, IS, ST or SS.');
    case 'uv':
      return { uvh: Math.abs(numberOf(text)), uvv: Math.abs(numberOf(text)) };
    case 'uvh':
    case 'uvv':
      return { [name]: Math.abs(numberOf(text)) };
    case 'flag':
    case 'note':
      return {};
    default:
      return refuse(`The option ${quotedStart(name)} is not known.`);
  }
}
