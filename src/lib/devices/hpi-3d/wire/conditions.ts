// What the two flag bytes say. The bits of `MARK` are stored with recorded samples: never change them.
import type { Status } from './frames';

export const FLAG = { ready: 0x01, overheated: 0x04, weakSignal: 0x08 } as const;
export const FLAG2_OVERFLOW = 0x04;

export const MARK = { warmingUp: 1, overheated: 2, weakSignal: 4, overflow: 8 } as const;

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
];

export function marksOf({ flag, flag2 }: Status): number {
  return (
    (flag & FLAG.ready ? 0 : MARK.warmingUp) |
    (flag & FLAG.overheated ? MARK.overheated : 0) |
    (flag & FLAG.weakSignal ? MARK.weakSignal : 0) |
    (flag2 & FLAG2_OVERFLOW ? MARK.overflow : 0)
  );
}

export const conditionsIn = (marks: number): Condition[] =>
  CONDITIONS.filter(({ mark }) => marks & mark);

export const namesOf = (marks: number): string[] => conditionsIn(marks).map(({ name }) => name);
