// Which readings are repeats of one leg. They are compared by where they end in space, so north
// and the vertical are directions like any other.
import type { LegRule, Reading } from './survey';
import { gapBetween, lengthOf, vectorOf, type Vector } from './vector';

export interface Group {
  first: number;
  count: number;
  isLeg: boolean;
}

/** Short shots may differ as much as shots of this length. */
const SHORT_SHOT_M = 1.5;
/** Far wider than the X1's own test of about 2°: it only parts two flagged legs in a row. */
const FLAGGED_PERCENT = 12;
/** Live, the X1 flags a leg only from its third shot on. */
const UNFLAGGED_SHOTS = 2;

export function areAlike(a: Vector, b: Vector, percent = FLAGGED_PERCENT): boolean {
  return gapBetween(a, b) <= (percent / 100) * Math.max(lengthOf(a), SHORT_SHOT_M);
}

/** For each reading, whether the user or the instrument joins it to the one before. */
function knownJoins(readings: readonly Reading[]): (boolean | undefined)[] {
  const joins = readings.map((reading) => reading.joins);
  readings.forEach((reading, i) => {
    if (reading.flag !== 'leg' || reading.kind) return;
    for (let at = i; at > Math.max(0, i - UNFLAGGED_SHOTS); at--) {
      const before = readings[at - 1];
      if (before.kind || before.flag === 'scan') break;
      if (!areAlike(vectorOf(before), vectorOf(reading))) break;
      joins[at] ??= true;
      if (before.flag) break;
    }
  });
  return joins;
}

export function groupReadings(readings: readonly Reading[], rule: LegRule): Group[] {
  const joins = knownJoins(readings);
  const isFree = ({ kind, flag }: Reading): boolean => !kind && flag !== 'scan';
  const repeats = (lead: Reading, next: Reading): boolean =>
    isFree(next) &&
    lead.kind !== 'splay' &&
    lead.flag !== 'scan' &&
    areAlike(vectorOf(lead), vectorOf(next), rule.tolerancePercent);

  const groups: Group[] = [];
  for (let first = 0, end = 1; first < readings.length; first = end++) {
    const lead = readings[first];
    let isFlagged = lead.flag === 'leg';
    while (end < readings.length && (joins[end] ?? repeats(lead, readings[end]))) {
      if (readings[end++].flag === 'leg') isFlagged = true;
    }
    const count = end - first;
    const isLeg = lead.kind ? lead.kind === 'leg' : isFlagged || count >= rule.repeats;
    if (isLeg) groups.push({ first, count, isLeg });
    else for (let at = first; at < end; at++) groups.push({ first: at, count: 1, isLeg });
  }
  return groups;
}
