// A row of the notebook as the texts that are typed, in the units of the tape and the compass.
import { fixed, parseTyped } from '$lib/text/numbers';
import type { Row } from '../model/rows';
import type { Reading } from '../model/survey';

export const COLUMNS = {
  from: 'From',
  to: 'To',
  length: 'Length',
  azimuth: 'Azimuth',
  inclination: 'Inclination',
  backAzimuth: 'Back azimuth',
  backInclination: 'Back inclination',
  left: 'Left',
  right: 'Right',
  up: 'Up',
  down: 'Down',
  comment: 'Comment',
} as const;
export type Column = keyof typeof COLUMNS;
export type Cells = Partial<Record<Column, string>>;

/** In the order of a `Passage`. */
export const SIZES = ['left', 'up', 'down', 'right'] as const;
export const BACKSIGHTS = ['backAzimuth', 'backInclination'] as const;
export const READINGS = ['length', 'azimuth', 'inclination', ...BACKSIGHTS] as const;

export interface Style {
  isFeet: boolean;
  isGrads: boolean;
  /** The passage's sizes are those at the To station. */
  sizesAtEnd: boolean;
}

/** In the To column, it makes the shot a splay. */
export const SPLAY = '-';

const metresPer = ({ isFeet }: Style): number => (isFeet ? 0.3048 : 1);
const degreesPer = ({ isGrads }: Style): number => (isGrads ? 0.9 : 1);
export const isBlank = (text = ''): boolean => /^[\s\-–—]*$/.test(text);

/** What an instrument has measured, or a file has worked out, is not typed over. */
export const isMeasured = ({ readings }: Row): boolean =>
  readings.length > 1 ||
  readings.some(
    ({ packet, localTimeS, sensors, source }) => packet ?? localTimeS ?? sensors ?? source,
  );

export function cellsOf(row: Row, style: Style): Cells {
  const show = (value: number | null | undefined, per: number, decimals: number): string =>
    Number.isFinite(value) ? fixed(Number(value) / per, decimals).replace(/\.?0+$/, '') : '';
  const length = (metres?: number | null): string =>
    show(metres, metresPer(style), style.isFeet ? 2 : 3);
  const angle = (degrees?: number): string => show(degrees, degreesPer(style), 2);
  const shot: Reading = isMeasured(row) ? row.measured : row.readings[0];
  const sizes =
    (style.sizesAtEnd && row.to && row.to !== row.from
      ? row.notes.endPassageM
      : row.notes.passageM) ?? [];
  const plumb = shot.inclinationDeg > 0 ? 'up' : 'down';
  const isSizesOnly = row.from === row.to && shot.distanceM === 0;
  return {
    from: row.from,
    to: row.kind === 'splay' ? SPLAY : row.to,
    length: isSizesOnly ? '' : length(shot.distanceM),
    azimuth: isSizesOnly ? '' : angle(shot.azimuthDeg),
    inclination: isSizesOnly ? '' : shot.style === 'plumb' ? plumb : angle(shot.inclinationDeg),
    backAzimuth: angle(shot.back?.azimuthDeg),
    backInclination: angle(shot.back?.inclinationDeg),
    ...Object.fromEntries(SIZES.map((side, i) => [side, length(sizes[i])])),
    comment: row.notes.comment ?? '',
  };
}

function numberIn(column: Column, text: string): number {
  // A space inside a number is two numbers, or a slip.
  const value = /\d\s+\d/.test(text) ? undefined : parseTyped(text);
  if (value === undefined)
    throw new Error(`${COLUMNS[column]}: "${text.trim().slice(0, 30)}" is no number.`);
  return value;
}

/** NaN for a blank. `12'6"` is feet and inches, whatever the style. */
export function metresIn(column: Column, text: string | undefined, style: Style): number {
  if (text === undefined || isBlank(text)) return NaN;
  const [, feet, inches] = /^\s*(\d+)\s*['′’]\s*(?:([\d.,]+)\s*["″”]?)?\s*$/.exec(text) ?? [];
  const metres = feet
    ? (+feet + (inches ? numberIn(column, inches) : 0) / 12) * 0.3048
    : numberIn(column, text) * metresPer(style);
  if (!(metres >= 0 && metres < Infinity)) throw new Error(`${COLUMNS[column]} must be 0 or more.`);
  return metres;
}

/** NaN for a blank. */
export function degreesIn(column: Column, text: string | undefined, style: Style): number {
  if (text === undefined || isBlank(text)) return NaN;
  const isSlope = column === 'inclination' || column === 'backInclination';
  if (isSlope && /^\s*(u|up|\+v)\s*$/i.test(text)) return 90;
  if (isSlope && /^\s*(d|down|-v)\s*$/i.test(text)) return -90;
  const degrees = numberIn(column, text) * degreesPer(style);
  const [least, most] = isSlope ? [-90, 90] : [0, 360];
  if (degrees >= least && degrees <= most) return degrees;
  const [low, high] = [least, most].map((each) => each / degreesPer(style));
  throw new Error(
    `${COLUMNS[column]} must be from ${low} to ${high}${style.isGrads ? ' grads' : '°'}.`,
  );
}
