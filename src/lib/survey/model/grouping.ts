// Which readings are repeats of one leg. They are compared by where they end in space, so north
// and the vertical are directions like any other.
import { RAD_PER_DEG } from '$lib/maths/constants';
import type { LegRule, Reading } from './survey';
import { gapBetween, lengthOf, vectorOf, type Vector } from './vector';

export interface Group {
  first: number;
  count: number;
  isLeg: boolean;
}

/** Short shots may differ as much as shots of this length. */
const SHORT_SHOT_M = 1.5;
/** No two readings of one leg are further apart. */
const CONTRADICTION_PERCENT = 12;
/** The X1 flags shots within about 2° of the first, and TopoDroid parts them at 0.3 m. */
const FLAGGED = { angleDeg: 2.5, distanceM: 0.3 };
/** Live, the X1 flags a leg only from its third shot on. */
const UNFLAGGED_SHOTS = 2;

export function areAlike(a: Vector, b: Vector, percent = CONTRADICTION_PERCENT): boolean {
  return gapBetween(a, b) <= (percent / 100) * Math.max(lengthOf(a), SHORT_SHOT_M);
}

function repeatsForX1(lead: Reading, next: Reading): boolean {
  const percent = 100 * FLAGGED.angleDeg * RAD_PER_DEG;
  return (
    !lead.kind &&
    lead.flag !== 'scan' &&
    Math.abs(lead.distanceM - next.distanceM) <= FLAGGED.distanceM &&
    areAlike(vectorOf(lead), vectorOf({ ...next, distanceM: lead.distanceM }), percent)
  );
}

/** For each reading, whether the user or the instrument joins it to the one before. */
function knownJoins(readings: readonly Reading[]): (boolean | undefined)[] {
  const joins = readings.map((reading) => reading.joins);
  let lead = 0;
  readings.forEach((reading, i) => {
    if (reading.flag !== 'leg' || reading.kind || i === 0) return;
    const before = readings[i - 1];
    if (before.flag !== 'leg') {
      const leads = (at: number): boolean =>
        !readings[at].flag &&
        readings.slice(at + 1, i + 1).every((each) => repeatsForX1(readings[at], each));
      for (lead = Math.max(0, i - UNFLAGGED_SHOTS); lead < i && !leads(lead);) lead++;
      for (let at = lead + 1; at <= i; at++) joins[at] ??= true;
    } else if (before.kind || !repeatsForX1(readings[lead], reading)) lead = i;
    if (lead < i || !before.kind) joins[i] ??= lead < i;
  });
  return joins;
}

export function groupReadings(
  readings: readonly Reading[],
  rule: LegRule,
  joins = knownJoins(readings),
): Group[] {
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
