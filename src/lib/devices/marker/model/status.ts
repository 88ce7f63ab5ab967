// Both lines send the same status: eight 32-bit words, and then one of two tails.
//
//   plain      name 8 | mask 4 | signals 4                       40, 44 or 48 bytes
//   extended   mask 4 | signals 4 | name 16 | handler 16 | …     72 or 80 bytes
import { unsignedAt, type ByteOrder } from '$lib/bytes/integers';
import { bits } from '$lib/instrument/settings';
import { decodePadded } from '$lib/text/encoding';
import { counted } from '$lib/text/numbers';
import { ALARM_STATE, explainAlarmWord } from './alarms';

export interface Status {
  goodMarks: number;
  marks: number;
  messagePort: number;
  mode: number;
  /** The "start" byte. */
  activity: number;
  totalMarks: number;
  copies: number;
  alarmWord: number;
  markMs: number;
  message: string;
  /** The name fills its place in the status, so its end may be missing. */
  mayBeCut?: boolean;
  mask?: number;
  secondMask?: number;
  eventHandler?: string;
  fieldUsePermille?: number;
}

export const ACTIVITY = { printingMode: 1, marking: 2, session: 0x20 } as const;
export const MODE = { standard: 0, external: 1, batchJob: 4 } as const;
const EXTENDED_BYTES = 72;
const HAS_SECOND_MASK = 0x8000_0000;

export const explainActivity = bits([
  'Waiting for a trigger',
  'Marking',
  'Waiting for an alarm reset',
  'Waiting for an input',
  'Waiting for an axis',
  'Print session is open',
]);

export function statusIn(data: Uint8Array, order: ByteOrder): Status {
  if (data.length < 40) throw new Error('The status is too short.');
  const word = (place: number): number => unsignedAt(data, place * 4, 4, order);
  const name = (from: number, length: number): string =>
    decodePadded(data.subarray(from, from + length));
  const [goodMarks, marks, messagePort, state, totalMarks, copies, alarmWord, markMs] = [
    0, 1, 2, 3, 4, 5, 6, 7,
  ].map(word);
  const common = {
    goodMarks,
    marks,
    messagePort,
    mode: state & 0xff,
    activity: state >>> 24,
    totalMarks,
    copies,
    alarmWord,
    markMs,
  };
  if (data.length < EXTENDED_BYTES)
    return {
      ...common,
      message: name(32, 8),
      mayBeCut: data[39] !== 0 || undefined,
      mask: data.length >= 44 ? word(10) : undefined,
    };
  const extended = {
    ...common,
    mask: word(8),
    message: name(40, 16),
    mayBeCut: data[55] !== 0 || undefined,
    eventHandler: name(56, 16),
  };
  if (data.length < 80) return extended;
  const secondMask = extended.mask & HAS_SECOND_MASK ? word(18) : 0;
  const mask = secondMask ? extended.mask & ~HAS_SECOND_MASK : extended.mask;
  return { ...extended, mask, secondMask, fieldUsePermille: word(19) & 0x3ff };
}

/** A mark takes under an hour, and there are fewer marks since the start than in all. */
export const isPlausible = ({ markMs, marks, goodMarks, totalMarks, alarmWord }: Status): boolean =>
  markMs < 3_600_000 &&
  Math.max(marks, goodMarks, totalMarks) < 2 ** 31 &&
  Object.values<number>(ALARM_STATE).includes(alarmWord & 0xffff);

/** In the wrong byte order, a marker that is printing would read as stopped. */
export function checkedStatusIn(data: Uint8Array, order: ByteOrder): Status {
  const status = statusIn(data, order);
  if (isPlausible(status) || !isPlausible(statusIn(data, order === 'big' ? 'little' : 'big')))
    return status;
  throw new Error(
    'The status makes sense only in the other byte order. Look at the switch "Status" under Assumptions.',
  );
}

export function statusText({ activity, message, marks, alarmWord }: Status): string {
  const doing = explainActivity(activity).join(', ') || 'Stopped';
  return [
    doing,
    `message "${message}"`,
    counted(marks, 'mark'),
    ...explainAlarmWord(alarmWord),
  ].join(', ');
}
