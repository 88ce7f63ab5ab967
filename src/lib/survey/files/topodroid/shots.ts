// What TopoDroid's table and its archive have in common.
import type { Extend, Notes, Reading, Trip } from '../../model/survey';
import { faultOf } from '../../model/survey';
import type { Polar } from '../../model/vector';
import { LONG_LAT } from '../../place/systems';
import { fromTheWall } from '../common/reading';
import { refuse, type SurveyBuilder } from '../common/survey-builder';

export interface Shot extends Polar {
  /** Whole names. One is empty for a splay. */
  from: string;
  to: string;
  extend: number;
  isSurface: boolean;
  isDuplicate: boolean;
  isExcluded: boolean;
  isBacksight?: boolean;
  comment: string;
}

const EXTENDS: (Extend | undefined)[] = ['left', 'vertical', 'right'];

export function addShot(builder: SurveyBuilder, trip: Trip, shot: Shot, line: number): void {
  const { from, to, distanceM, azimuthDeg, inclinationDeg, comment } = shot;
  const polar = { distanceM, azimuthDeg, inclinationDeg };
  const fault = from || to ? faultOf(polar) : 'Neither end has a name.';
  if (fault) refuse(fault);
  const notes: Notes = { start: from || to, ...(comment && { comment }) };
  if (from && to) {
    notes.end = to;
    if (shot.isBacksight) notes.isBacksight = true;
    // Its way is that from the first station to the second, even where the second is the older.
    const sign = builder.isShot(to) && !builder.isShot(from) ? -1 : 1;
    const extend = EXTENDS[sign * shot.extend + 1];
    if (extend) notes.extend = extend;
    if (shot.isSurface || shot.isDuplicate) notes.role = shot.isSurface ? 'surface' : 'duplicate';
  }
  const reading: Reading = {
    ...(from ? polar : fromTheWall(polar)),
    kind: notes.end ? 'leg' : 'splay',
    notes,
    ...(shot.isExcluded && { isExcluded: true }),
  };
  builder.add(trip, reading, line);
}

/** `12@entrance` is station 12 of the survey `entrance`. */
export function stationOf(builder: SurveyBuilder, path: string, word: string): string {
  if (/^(-|\.|)$/.test(word)) return '';
  const at = word.indexOf('@');
  return at > 0
    ? builder.station(builder.section(word.slice(at + 1)), word.slice(0, at))
    : builder.station(path, word);
}

export function addFix(
  builder: SurveyBuilder,
  station: string,
  [x, y, z]: number[],
  line: number,
): void {
  builder.fix({ station, system: LONG_LAT, at: [x, y, z] }, line);
}
