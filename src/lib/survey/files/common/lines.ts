// What the text formats of the survey programs have in common.
import { fixed } from '$lib/text/numbers';
import { describeUtc } from '$lib/text/utc';
import { isLiveLeg, isLiveSplay, type Row } from '../../model/rows';
import type { Reading, Trip } from '../../model/survey';
import { bearingText, polarTexts } from '../../model/vector';
import type { Cave } from '../../network/cave';
import { oneLine } from './names';

export const isLive = (row: Row): boolean => isLiveLeg(row) || isLiveSplay(row);

/** Each trip that has shots. Backsights are left out: they go with their legs. */
export function tripsOf({ survey, rows }: Cave): { trip: Trip; index: number; rows: Row[] }[] {
  const trips = survey.trips.map((trip, index) => ({ trip, index, rows: [] as Row[] }));
  for (const row of rows) if (row.kind !== 'backsight') trips[row.trip].rows.push(row);
  return trips.filter((each) => each.rows.length > 0);
}

export const teamOf = ({ team }: Trip): string[] =>
  team.split(/[,;\n]/).flatMap((name) => oneLine(name) || []);

/** One decimal more than the X1 shows, so that rounding does not add up along a traverse. */
export function figuresOf({ used }: Row): string[] {
  return [fixed(used.distanceM, 4), bearingText(used.azimuthDeg, 3), fixed(used.inclinationDeg, 3)];
}

function readingText(reading: Reading, label: string): string {
  const { localTimeS, mark, warning, isExcluded } = reading;
  const time = localTimeS === undefined ? '' : describeUtc(localTimeS);
  return oneLine(
    [label, ...polarTexts(reading), time, mark, isExcluded ? 'excluded' : '', warning].join(' '),
  );
}

/** The readings as they were taken, unless the row's own figures say it all. */
export function rawReadingsOf(row: Row, { corrections }: Trip): string[] {
  const { readings, backsights = [], notes } = row;
  const isPlain = readings.length === 1 && !corrections && !notes.isInclinationFlipped;
  if (isPlain && backsights.length === 0 && readings[0].localTimeS === undefined) return [];
  return [
    ...readings.map((reading) => readingText(reading, 'raw')),
    ...backsights.flatMap((back) => back.readings.map((each) => readingText(each, 'backsight'))),
  ];
}

export function remarkOf({ notes, backsights = [] }: Row): string {
  return oneLine([notes.comment, ...backsights.map((back) => back.notes.comment)].join(' '));
}

export interface Syntax {
  comment(text: string): string;
  station(name: string): string;
  /** What stands for the far end of a splay. */
  wall: string;
  /** The line that turns a role on or off. Without it, the role is only a remark. */
  role?(role: string, isOn: boolean): string;
}

export function* rowLines(rows: readonly Row[], trip: Trip, syntax: Syntax): Generator<string> {
  for (const row of rows) {
    const { role, passageM } = row.notes;
    const ends = [syntax.station(row.from), row.to ? syntax.station(row.to) : syntax.wall];
    const shot = [...ends, ...figuresOf(row)].join('\t');
    const sizes =
      passageM && `LRUD ${[0, 3, 1, 2].map((i) => passageM[i]?.toFixed(2) ?? '-').join(' ')}`;
    const remark = oneLine([remarkOf(row), syntax.role ? '' : role, sizes].join(' '));
    if (!isLive(row))
      yield syntax.comment(`${row.isExcluded ? 'excluded' : 'at'} ${shot} ${remark}`);
    else {
      if (role && syntax.role) yield syntax.role(role, true);
      yield remark ? `${shot}\t${syntax.comment(remark)}` : shot;
      if (role && syntax.role) yield syntax.role(role, false);
    }
    for (const text of rawReadingsOf(row, trip)) yield `\t${syntax.comment(text)}`;
  }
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
