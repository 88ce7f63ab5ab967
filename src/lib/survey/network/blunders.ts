// Tries each usual blunder on each leg of a bad loop, and keeps those whose undoing closes it.
import type { Edit } from '../model/edits';
import { endOf } from '../model/rows';
import { lengthOf, plus, type Vector } from '../model/vector';
import type { Cave } from './cave';
import { deviationsOf } from './covariance';
import { positionsOf, vectorAt, type Leg } from './graph';
import { BAD_DEVIATIONS, stepsOf, type Loop } from './loops';

export interface Suspect {
  row: number;
  text: string;
  /** The misclosure that would be left. */
  remainingM: number;
  remedy: Edit;
}

type Trial = Suspect & { score: number };

const MOST_SUSPECTS = 3;
/** Among so many stations one fits by chance more easily than a leg does. */
const TIE_HANDICAP = 0.75;
/** For a leg that is also part of a loop that closes well. */
const ALIBI = 10;

const titleOf = ({ row }: Leg): string => `${row.from} → ${row.to}`;

const rawOfCaves = new WeakMap<Cave, Float64Array>();

/** Where the stations lie before the loops are closed. */
function rawOf(cave: Cave): Float64Array {
  const raw = rawOfCaves.get(cave) ?? positionsOf(cave.graph, cave.anchors);
  rawOfCaves.set(cave, raw);
  return raw;
}

/** The station at which the closing leg really arrives, if its other end is right. */
function wrongTies(cave: Cave, loop: Loop): Trial[] {
  const leg = loop.closedBy;
  if (leg.fix) return [];
  const [{ graph }, raw] = [cave, rawOf(cave)];
  return [leg.to, leg.from].flatMap((named) => {
    const arrival =
      named === leg.to
        ? plus(vectorAt(raw, leg.from), leg.row.vector)
        : plus(vectorAt(raw, leg.to), leg.row.vector, -1);
    let [nearest, least] = [-1, Infinity];
    graph.names.forEach((_, station) => {
      const gap =
        (raw[3 * station] - arrival[0]) ** 2 +
        (raw[3 * station + 1] - arrival[1]) ** 2 +
        (raw[3 * station + 2] - arrival[2]) ** 2;
      if (gap < least) [nearest, least] = [station, gap];
    });
    if (nearest === leg.from || nearest === leg.to) return [];
    const left = plus(arrival, vectorAt(raw, nearest), -1);
    const [wrong, text] = [named === leg.to ? leg.row.to : leg.row.from, graph.names[nearest]];
    const action = wrong === endOf(leg.row) ? 'tie' : 'branch';
    return {
      row: leg.index,
      text: `Leg ${titleOf(leg)} may be tied in to the wrong station: ${text} fits, and ${wrong} does not.`,
      remainingM: lengthOf(left),
      remedy: { action, first: leg.index, last: leg.index, text },
      score: deviationsOf(left, loop.weight) + TIE_HANDICAP,
    };
  });
}

/** The likeliest first. Empty if no single blunder explains the loop. */
export function suspectsOf(cave: Cave, loop: Loop): Suspect[] {
  if (!loop.isBad) return [];
  const cleared = new Set(
    cave.loops.flatMap(({ isBad, parts }) => (isBad ? [] : parts.map(({ traverse }) => traverse))),
  );
  const withAlibi = new Set(
    loop.parts.flatMap(({ traverse }) =>
      cleared.has(traverse) ? traverse.steps.map(({ leg }) => leg) : [],
    ),
  );
  // A loop that carries honest error as well need not close perfectly, only far better.
  const limit = Math.max(Math.min(BAD_DEVIATIONS, loop.deviations / 2), loop.deviations / 4);
  const trials = wrongTies(cave, loop).filter(({ score }) => score < limit);
  for (const { leg, sign } of stepsOf(loop).filter((step) => !step.leg.fix)) {
    const attempt = (action: 'reverse' | 'flip', part: Vector, words: string): void => {
      const left = plus(loop.misclosure, part, -2 * sign);
      const deviations = deviationsOf(left, loop.weight);
      if (deviations >= limit) return;
      trials.push({
        row: leg.index,
        text: `Leg ${titleOf(leg)} ${words}`,
        remainingM: lengthOf(left),
        remedy: { action, first: leg.index, last: leg.index },
        score: deviations + (withAlibi.has(leg) ? ALIBI : 0),
      });
    };
    attempt('reverse', leg.row.vector, 'may be reversed.');
    attempt('flip', [0, 0, leg.row.vector[2]], 'may have the wrong sign on its inclination.');
  }
  return trials.sort((a, b) => a.score - b.score).slice(0, MOST_SUSPECTS);
}
