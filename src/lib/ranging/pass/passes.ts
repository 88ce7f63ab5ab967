import { SECONDS_PER_DAY } from '$lib/text/utc';

/** One session of a file: an H4 header and its data. Lines count from 1. */
export interface Pass {
  version: number;
  station: string;
  pad: string;
  target: string;
  isLunar: boolean;
  /** The target's normal point bin, if the list has it. */
  binS?: number;
  dataType: number;
  rangeType: number;
  /** Seconds since 1970, UTC, or NaN where the header gives none. */
  startS: number;
  endS: number;
  sessionLine: number;
  /** The pass's own lines, from the end of the pass before. */
  firstLine: number;
  lastLine: number;
  /** The header and configuration records in force, which may stand before `firstLine`. */
  headerLines: number[];
  /** How many of the file's ranges come before it starts, and before it ends. */
  firstRange: number;
  endRange: number;
}

/** Of a pass against its prediction, one way. */
export interface Biases {
  shots: number;
  meanM: number;
  /** These are NaN where the shots are too few or too close together to tell the two biases apart. */
  rangeBiasM: number;
  timeBiasMs: number;
  rmsAfterM: number;
}

/** The start or end in an H4 record. An unknown end is 0 in the drafts and -1 or `na` later. */
export function sessionTime(
  session: Partial<Record<string, string>>,
  which: 'start' | 'end',
): number {
  const [year, month, day, hour, minute, second] = [
    'year',
    'month',
    'day',
    'hour',
    'minute',
    'second',
  ].map((part) => Number(session[`${which}_${part}`]));
  if (!(year > 1900 && month > 0 && day > 0)) return NaN;
  return new Date(Date.UTC(year, month - 1, day, hour, minute, second)).getTime() / 1000;
}

/**
 * The midnight, in seconds since 1970, that a record's seconds of day count from. They wrap to 0
 * at midnight, and a calibration may belong to the day before, so the day nearest the pass wins.
 */
export function midnightOf(pass: Pass, secondsOfDay: number): number {
  const isEndUsable = pass.endS >= pass.startS && pass.endS - pass.startS < SECONDS_PER_DAY;
  const middle = isEndUsable ? (pass.startS + pass.endS) / 2 : pass.startS || 0;
  return Math.round((middle - secondsOfDay) / SECONDS_PER_DAY) * SECONDS_PER_DAY;
}

/** What a pass's findings are grouped under. */
export function scopeOf(index: number): string {
  return `pass ${index + 1}`;
}
