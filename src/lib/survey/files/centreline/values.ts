// The words of one line of data, as figures in metres and degrees.
import { RAD_PER_DEG } from '$lib/maths/constants';
import { passageOf, numberOf, quadrantDeg, sexagesimalOf } from '../common/reading';
import { quotedStart, refuse } from '../common/survey-builder';
import type { Passage } from '../../model/survey';
import { zeroOf, type Instrument, type Settings } from './settings';

/** Not yet calibrated, but for the passage sizes. NaN where the line has none. */
export class Values {
  from = '';
  to = '';
  length = NaN;
  compass = NaN;
  clino = NaN;
  backlength = NaN;
  backcompass = NaN;
  backclino = NaN;
  fromcount = NaN;
  tocount = NaN;
  fromdepth = NaN;
  todepth = NaN;
  depthchange = NaN;
  dx = NaN;
  dy = NaN;
  dz = NaN;
  style?: 'plumb' | 'level' = undefined;
  isBackwards = false;
  /** Left, right, up and down at the first station, and then at the second. */
  sizes?: number[] = undefined;
  remark = '';

  passageAt(end: 0 | 1): Passage | undefined {
    const { sizes } = this;
    return (
      sizes && passageOf(sizes[4 * end], sizes[4 * end + 1], sizes[4 * end + 2], sizes[4 * end + 3])
    );
  }
}

const SIDES = ['left', 'right', 'up', 'down'];
const WORDS_FOR_CLINO = new Map(
  Object.entries({ up: 90, u: 90, '+v': 90, down: -90, d: -90, '-v': -90, level: 0, h: 0 }),
);

/** Survex takes the mean of readings in braces. */
function figureOf(word: string): number {
  if (word === '-') return NaN;
  if (word[0] !== '{') return numberOf(word);
  const all = word.slice(1, -1).trim().split(' ').map(numberOf);
  return all.reduce((sum, each) => sum + each / all.length, 0);
}

function bearingOf(word: string, { unit, kind }: Instrument): number {
  if (word[0] === '{') {
    const [first, ...others] = word
      .slice(1, -1)
      .trim()
      .split(' ')
      .map((each) => numberOf(each) * unit);
    const offsets = others.map((each) => ((each - first + 540) % 360) - 180);
    return (first + offsets.reduce((sum, each) => sum + each, 0) / (others.length + 1) + 360) % 360;
  }
  if (word === '-') return NaN;
  if (kind === 'quadrants')
    return quadrantDeg(word, numberOf) ?? refuse(`${quotedStart(word)} is no quadrant bearing.`);
  return sexagesimalOf(word) * unit;
}

function slopeOf(word: string, instrument: Instrument, settings: Settings, values: Values): number {
  const named =
    word.length < 6 && word.charCodeAt(word.length - 1) > 64
      ? WORDS_FOR_CLINO.get(word.toLowerCase())
      : undefined;
  if (named !== undefined) {
    values.style = named ? 'plumb' : 'level';
    return named;
  }
  const { unit, kind, zero, scale } = instrument;
  const figure = word.includes(':') ? sexagesimalOf(word) : figureOf(word);
  if (kind !== 'percent') return figure * unit;
  const percent = settings.program === 'Therion' ? (figure - zero) * scale : figure;
  return Math.atan(percent * unit * RAD_PER_DEG) / RAD_PER_DEG;
}

/** Therion gives the sizes at both ends as `[1 2]`, and else those at the second station. */
function readSize(values: Values, field: string, word: string, settings: Settings): void {
  const instrument = settings.instruments[field as 'left'];
  const parts = word.trim().split(/\s+/);
  if (parts.length > 2) refuse(`${quotedStart(word)} is no passage size.`);
  const sizes = (values.sizes ??= Array<number>(8).fill(NaN));
  parts.forEach((part, i) => {
    const size =
      (figureOf(part) * instrument.unit - zeroOf(settings, instrument)) * instrument.scale;
    sizes[SIDES.indexOf(field) + 4 * (i + 2 - parts.length)] = size;
  });
}

/** Survex needs no blank before a sign, so `123-05` is two readings. */
function parted(words: readonly string[], fields: readonly string[]): string[] {
  const isName = (i: number): boolean => /^(from|to|station)$/.test(fields[i]);
  const all: string[] = [];
  for (const word of words)
    all.push(...(isName(all.length) ? [word] : word.split(/(?<=[\d.])(?=[+-])/)));
  return all;
}

/** A station of interleaved data goes into `to`, as do its depth and its count. */
export function valuesOf(
  given: readonly string[],
  fields: readonly string[],
  settings: Settings,
): Values {
  const values = new Values();
  const { instruments } = settings;
  const takesRest = fields.at(-1) === 'ignoreall';
  const count = fields.length - (takesRest ? 1 : 0);
  const words =
    given.length < count && settings.program === 'Survex' ? parted(given, fields) : given;
  const isShort =
    words.length < count && !fields.slice(words.length, count).every((each) => each === 'ignore');
  if (isShort || (words.length > count && !takesRest))
    refuse(`It has ${words.length} words for these ${count}: ${fields.slice(0, count).join(' ')}.`);
  if (takesRest) values.remark = words.slice(count).join(' ');
  for (let i = 0; i < count; i++) {
    const field = fields[i];
    const word = words[i];
    switch (field) {
      case 'from':
        values.from = word;
        break;
      case 'to':
      case 'station':
        values.to = word;
        break;
      case 'compass':
      case 'backcompass':
        values[field] = bearingOf(word, instruments[field]);
        break;
      case 'clino':
      case 'backclino':
        values[field] = slopeOf(word, instruments[field], settings, values);
        break;
      case 'length':
      case 'backlength':
      case 'dx':
      case 'dy':
      case 'dz':
        values[field] = figureOf(word) * instruments[field].unit;
        break;
      case 'fromcount':
      case 'tocount':
      case 'counter':
        values[field === 'counter' ? 'tocount' : field] = numberOf(word) * instruments.counter.unit;
        break;
      case 'fromdepth':
      case 'todepth':
      case 'depthchange':
      case 'depth':
        values[field === 'depth' ? 'todepth' : field] = numberOf(word) * instruments.depth.unit;
        break;
      case 'direction':
        if (!/^[fb]/i.test(word)) refuse('The direction is F or B.');
        values.isBackwards = /^b/i.test(word);
        break;
      default:
        if (SIDES.includes(field)) readSize(values, field, word, settings);
    }
  }
  return values;
}
