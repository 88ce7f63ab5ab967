// Small steps that several readers take.
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { include, type Include } from '$lib/inspection/project';
import { byteSize } from '$lib/text/numbers';
import { polarTexts } from '../../model/vector';
import type { Passage, Reading } from '../../model/survey';
import { ORIGIN, plus, polarOf, vectorOf, type Polar } from '../../model/vector';
import { quotedStart, refuse, RULES, type SurveyBuilder } from './survey-builder';

export const LARGEST_FILE_BYTES = 100_000_000;
export const LONGEST_LINE = 10_000;

/** A Ctrl+Z ends a line, as it ended a file under DOS. */
export function linesOf(text: string): string[] {
  const plain = text.includes('\x1a') ? text.replaceAll('\x1a', '') : text;
  return plain.split(plain.includes('\r') ? /\r\n?|\n/ : '\n');
}

/** Reports a line that no survey program wrote, before any pattern is tried on it. */
export function isTooLong(text: string, line: number, builder: SurveyBuilder): boolean {
  if (text.length <= LONGEST_LINE) return false;
  builder.report(
    RULES.tooLarge,
    line,
    `A line may have ${LONGEST_LINE} letters. This one is left out.`,
  );
  return true;
}

export function includePart(
  builder: SurveyBuilder,
  context: ReadContext,
  wanted: Include,
  read: (file: InputFile) => void,
): void {
  const message = `The files of a survey may have ${byteSize(LARGEST_FILE_BYTES)} in all. The rest is left out.`;
  if (builder.includedBytes > LARGEST_FILE_BYTES)
    return builder.findings.add(RULES.tooLarge, wanted.place, message);
  include(context, wanted, (file) => {
    if ((builder.includedBytes += file.bytes.length) <= LARGEST_FILE_BYTES) read(file);
    else builder.report(RULES.tooLarge, 1, message);
  });
}

const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d\d?)?$/i;

export const isNumber = (word = ''): boolean => PLAIN_NUMBER.test(word);

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Quicker than `Number` for up to 15 digits, and the same: both sides of its division are exact. */
function shortDecimalOf(word: string): number {
  const isNegative = word[0] === '-';
  let digits = 0;
  let point = -1;
  let whole = 0;
  for (let at = isNegative ? 1 : 0; at < word.length; at++) {
    const digit = word.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      whole = 10 * whole + digit;
      digits++;
    } else if (point < 0 && word[at] === '.') point = digits;
    else return NaN;
  }
  if (digits === 0 || digits > 15) return NaN;
  return (isNegative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
}

export function numberOf(word: string | undefined): number {
  if (word === undefined) refuse('A number is missing.');
  let value = shortDecimalOf(word);
  if (Number.isNaN(value) && PLAIN_NUMBER.test(word)) value = Number(word);
  return Math.abs(value) < 1e12 ? value : refuse(`${quotedStart(word)} is no number.`);
}

/** `12:30:36` is 12.51. */
export function sexagesimalOf(word: string | undefined): number {
  if (!word?.includes(':')) return numberOf(word);
  const parts = word.replace(/^[+-]/, '').split(':');
  if (parts.length > 3) refuse(`${quotedStart(word)} is no angle.`);
  const size = parts.reduce((sum, part, i) => sum + (part ? numberOf(part) : 0) / 60 ** i, 0);
  return word.startsWith('-') ? -size : size;
}

/** `S34E` is 146°. Undefined if it is not written so. */
export function quadrantDeg(word: string, angleOf: (text: string) => number): number | undefined {
  const [, pole, angle, side] = /^([NESW])(?:(.+)([NESW]))?$/.exec(word.toUpperCase()) ?? [];
  if (!pole) return undefined;
  const start = 90 * 'NESW'.indexOf(pole);
  if (!side) return start;
  const turn = (90 * 'NESW'.indexOf(side) - start + 360) % 360;
  const degrees = angleOf(angle);
  if (turn % 180 === 0 || !(degrees >= 0 && degrees <= 90))
    refuse(`${quotedStart(word)} is no bearing.`);
  return (start + (turn === 90 ? degrees : -degrees) + 360) % 360;
}

/** From left, right, up and down. NaN and negative figures stand for none. */
export function passageOf(
  left: number,
  right: number,
  up: number,
  down: number,
): Passage | undefined {
  if (!(left >= 0 || right >= 0 || up >= 0 || down >= 0)) return undefined;
  return [left, up, down, right].map((size) => (size >= 0 ? size : null));
}

/** A splay that was shot from the wall to its station. */
export function fromTheWall(polar: Polar): Pick<Reading, keyof Polar | 'style' | 'source'> {
  const source = `from the wall ${polarTexts(polar).join(' ')}`;
  return { ...polarOf(plus(ORIGIN, vectorOf(polar), -1)), style: 'reduced', source };
}
