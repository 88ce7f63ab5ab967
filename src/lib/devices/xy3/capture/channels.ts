// Accounts for every channel that changes: it is decoded, is the other leg of a pair, or is named.
import type { FindingLog } from '$lib/inspection/finding';
import { counted } from '$lib/text/numbers';
import { AXES } from '../forward/axes';
import { clockIn, type Lines } from './decode';
import { RULES, type Signals } from './signals';
import { isNamedNegative, roleOf, usedChannels, type Wiring } from './wiring';

export const CHANGES_TRIED = 6000;
/** Skew makes the legs of a clock or a sync overlap for a part of the time. */
const OPPOSITE_TIME = 0.7;
/** A leg with a few faults is still a leg. */
const OPPOSITE_WORDS = 0.8;

export function edgeCounts({ names, levels, count }: Signals): number[] {
  const edges = names.map(() => 0);
  for (let i = 1; i < count; i++) {
    for (let changed = levels[i] ^ levels[i - 1]; changed !== 0; changed &= changed - 1) {
      edges[31 - Math.clz32(changed & -changed)]++;
    }
  }
  return edges;
}

/** Whether `other` is low while a clock or a sync is high, and high while it is low. */
export function isOpposite(signals: Signals, line: number, other: number): boolean {
  const { levels, timesS, count } = signals;
  const [allS, oppositeS] = [
    [0, 0],
    [0, 0],
  ];
  for (let i = 1; i < Math.min(count, CHANGES_TRIED); i++) {
    const [level, stepS] = [(levels[i - 1] >> line) & 1, timesS[i] - timesS[i - 1]];
    allS[level] += stepS;
    if (((levels[i - 1] >> other) & 1) !== level) oppositeS[level] += stepS;
  }
  return allS.every((seconds, level) => oppositeS[level] > OPPOSITE_TIME * seconds);
}

export const changesAlike = (edges: number[], one: number, two: number): boolean =>
  Math.abs(edges[one] - edges[two]) <= 2 + 0.1 * edges[one];

/** For two data lines that are a pair, the frames in which its legs disagree. */
export function disagreementsOf(
  signals: Signals,
  lines: Lines,
  [used, other]: [number, number],
): number | undefined {
  const [role, otherRole] = [used, other].map((channel) => roleOf(signals.names[channel]));
  if (role && otherRole && role !== otherRole) return undefined;
  const inverted = lines.inverted.filter((channel) => channel !== other);
  if (!inverted.includes(used)) inverted.push(other);
  const { words, count } = clockIn(signals, { ...lines, inverted }, [used, other]);
  const differing = words[0].subarray(0, count).filter((word, i) => word !== words[1][i]).length;
  const isNamedAlike = role !== undefined && role === otherRole;
  return isNamedAlike || differing < (1 - OPPOSITE_WORDS) * count ? differing : undefined;
}

export function accountForChannels(
  { signals, wiring, isAssigned }: { signals: Signals; wiring: Wiring; isAssigned: boolean },
  frameCount: number,
  findings: FindingLog,
): void {
  const { names } = signals;
  const [place, edges, used] = [signals.placeOf(0), edgeCounts(signals), usedChannels(wiring)];
  const quoted = (channel: number): string => `"${names[channel]?.slice(0, 40)}"`;
  const paired = new Set<number>();
  edges.forEach((count, channel) => {
    if (count === 0 && roleOf(names[channel]) && !isAssigned) {
      const message = `${quoted(channel)} never changes. If it should, check its wire and its probe.`;
      findings.add(RULES.deadChannel, place, message);
    }
    if (count === 0 || used.includes(channel)) return;
    for (const leg of used) {
      const isData = wiring.axes.includes(leg);
      const differing = isData
        ? disagreementsOf(signals, wiring, [leg, channel])
        : changesAlike(edges, leg, channel) && isOpposite(signals, leg, channel)
          ? 0
          : undefined;
      if (differing === undefined) continue;
      paired.add(leg);
      const pair = `${quoted(channel)} is taken for the other leg of ${quoted(leg)}`;
      if (differing > 0)
        return findings.add(
          RULES.legsDiffer,
          place,
          `${pair}, but they disagree in ${counted(differing, 'frame')}.`,
        );
      // Two axes that stand still at the same place, one of them inverted, look just the same.
      const isUnsure = isData && !roleOf(names[leg]) && !isAssigned;
      const doubt = isUnsure ? ' If it is an inverted axis of its own, assign it.' : '';
      return findings.add(RULES.pairedChannel, place, `${pair}.${doubt}`);
    }
    const message = `${quoted(channel)} changes ${counted(count, 'time')}, and is not decoded.`;
    if (count < frameCount / 2 || isAssigned) findings.add(RULES.otherChannel, place, message);
    else {
      const advice = `If it is an axis, assign it: unnamed axes are called ${AXES.join(', ')} in order, so the others may be misnamed.`;
      findings.add(RULES.unusedChannel, place, `${message} ${advice}`);
    }
  });
  for (const channel of isAssigned ? [] : wiring.inverted) {
    // A leg that is named as the positive one, and is not, shows a crossed pair.
    const isExpected =
      isNamedNegative(names[channel]) || (paired.has(channel) && !roleOf(names[channel]));
    const rule = isExpected ? 'pairedChannel' : 'inverted';
    const message = `${quoted(channel)} makes sense only inverted, so it is read that way.`;
    const advice =
      rule === 'inverted' ? ' The probe is on the negative leg, or the pair is crossed.' : '';
    findings.add(RULES[rule], place, message + advice);
  }
}
