// What the two flag bytes say. The bits of `MARK` are stored with recorded samples: never change them.
import type { Status } from './frames';

export const FLAG = { ready: 0x01, overheated: 0x04, weakSignal: 0x08 } as const;
export const FLAG2_OVERFLOW = 0x04;

export const MARK = {
  warmingUp: 1,
  overheated: 2,
  weakSignal: 4,
  overflow: 8,
  unexplained: 16,
  wrongRate: 32,
} as const;
const EXPLAINED = FLAG.ready | FLAG.overheated | FLAG.weakSignal;
/** Where one other program looks for overflow. */
const OTHER_OVERFLOW = 0x08;

export interface Condition {
  mark: number;
  name: string;
  remedy: string;
}

export const CONDITIONS: readonly Condition[] = [
  {
    mark: MARK.warmingUp,
    name: 'Warming up',
    remedy: 'Wait 4 to 5 minutes for the laser to settle, then zero. If it is off, turn it on.',
  },
  {
    mark: MARK.overheated,
    name: 'Overheated',
    remedy: 'Turn the laser off, move it away from heat and let it cool. Then measure again.',
  },
  {
    mark: MARK.weakSignal,
    name: 'Weak signal',
    remedy:
      'The beam was broken or is out of line. Clear its path, align for the greatest strength, then reset and zero.',
  },
  {
    mark: MARK.overflow,
    name: 'Velocity overflow',
    remedy:
      'The target moved too fast and the count was lost. Reset and zero, then move more slowly.',
  },
  {
    mark: MARK.unexplained,
    name: 'Unexplained flag',
    remedy:
      'The laser sets a flag bit that its document does not give. One other program reads FLAG2 08 as velocity overflow. The switches under Assumptions can read it so, or ignore it.',
  },
  {
    mark: MARK.wrongRate,
    name: 'Wrong sample rate',
    remedy: 'Samples come at another rate than was asked for, so times and frequencies are wrong.',
  },
];

export function marksOf({ flag, flag2 }: Status): number {
  return (
    (flag & FLAG.ready ? 0 : MARK.warmingUp) |
    (flag & FLAG.overheated ? MARK.overheated : 0) |
    (flag & FLAG.weakSignal ? MARK.weakSignal : 0) |
    (flag2 & FLAG2_OVERFLOW ? MARK.overflow : 0) |
    (flag & ~EXPLAINED || flag2 & ~FLAG2_OVERFLOW ? MARK.unexplained : 0)
  );
}

export type MarksOf = (status: Status) => number;

/** Reads the flags as the switches say. */
export function marksBy({ weakSignal, overflow, otherFlags }: Record<string, unknown>): MarksOf {
  return (status) => {
    const flag = status.flag ^ (weakSignal === 'clear' ? FLAG.weakSignal : 0);
    const isMoved = overflow === 'other' && (status.flag2 & OTHER_OVERFLOW) !== 0;
    const flag2 = isMoved ? (status.flag2 & ~OTHER_OVERFLOW) | FLAG2_OVERFLOW : status.flag2;
    return marksOf({ ...status, flag, flag2 }) & ~(otherFlags === 'ignore' ? MARK.unexplained : 0);
  };
}

export const conditionsIn = (marks: number): Condition[] =>
  CONDITIONS.filter(({ mark }) => marks & mark);

export const namesOf = (marks: number): string[] => conditionsIn(marks).map(({ name }) => name);
