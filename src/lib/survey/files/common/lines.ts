// What the text formats of the survey programs have in common.
import { fixed } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import type { Row } from '../../model/rows';
import type { Passage, Reading, Trip } from '../../model/survey';
import { bearingText, polarTexts, type Polar } from '../../model/vector';
import type { Cave } from '../../network/cave';
import type { Shot } from './books';
import { oneLine } from './names';

export const MAGNETIC_COMMENT = 'Bearings are magnetic, and nothing corrects them.';

/** One decimal more than the X1 shows, so that rounding does not add up along a traverse. */
export function figuresOf(
  { distanceM, azimuthDeg, inclinationDeg }: Polar,
  missing = '-',
): string[] {
  const texts = [fixed(distanceM, 4), bearingText(azimuthDeg, 3), fixed(inclinationDeg, 3)];
  return texts.map((text) => (text === 'NaN' ? missing : text));
}

/** Without the noise of its last digits. */
export const shortest = (value: number): string => fixed(value, 8).replace(/\.?0+$/, '');

/** Left, right, up and down. */
export const sizeTexts = (passageM: Passage, missing = '-'): string[] =>
  [0, 3, 1, 2].map((i) => passageM[i]?.toFixed(3) ?? missing);

function readingTexts(reading: Reading, label: string): string[] {
  const { localTimeS, mark, warning, isExcluded, back, source } = reading;
  const time = localTimeS === undefined ? '' : describeUtc(localTimeS);
  const figures = source ? [source] : polarTexts(reading);
  const text = oneLine(
    [label, ...figures, time, mark, isExcluded ? 'excluded' : '', warning].join(' '),
  );
  return back ? [text, `backsight ${polarTexts(back).join(' ')}`] : [text];
}

/** The readings as they were taken, unless the row's mean says it all. */
export function rawReadingsOf(row: Row, { corrections, scales }: Trip): string[] {
  const { readings, backsights = [], notes } = row;
  const [{ localTimeS, back, source }] = readings;
  const isPlain = readings.length === 1 && !corrections && !scales && !notes.isInclinationFlipped;
  if (isPlain && backsights.length === 0 && localTimeS === undefined && !back && !source) return [];
  return [
    ...readings.flatMap((reading) => readingTexts(reading, 'raw')),
    ...backsights.flatMap((each) =>
      each.readings.flatMap((reading) => readingTexts(reading, 'backsight')),
    ),
  ];
}

export const rawLinesOf = ({ row, isAsRead }: Shot, trip: Trip): string[] =>
  isAsRead ? [] : rawReadingsOf(row, trip);

export function remarkOf({ notes, backsights = [] }: Row): string {
  return oneLine([notes.comment, ...backsights.map((back) => back.notes.comment)].join(' '));
}

/** For a row that is written as a comment. */
export const leftOutText = (row: Row): string =>
  [
    row.isExcluded ? 'excluded' : 'at',
    row.from,
    row.to || '-',
    ...figuresOf(row.used),
    remarkOf(row),
  ].join(' ');

/** For a format without equates: each station under one name. */
export function oneNameOf({ graph }: Cave): (name: string) => string {
  return (name) => graph.names[graph.numbers.get(name) ?? -1] ?? name;
}

/** Ends each line, and joins them into pieces that are worth writing. */
export function* inPieces(lines: Iterable<string>, ending = '\n'): Generator<string> {
  let piece = '';
  for (const line of lines) {
    piece += line + ending;
    if (piece.length < 1 << 20) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
