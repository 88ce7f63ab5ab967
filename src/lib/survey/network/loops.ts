import { lengthOf, ORIGIN, plus, type Vector } from '../model/vector';
import { addTo, deviationsOf, inverseOf, type Covariance } from './covariance';
import type { Leg, Step } from './graph';
import type { Skeleton, Traverse } from './traverses';

/** Honest errors pass this in about one loop of a thousand. */
export const BAD_DEVIATIONS = 4;
/** More are still closed, but not listed. */
export const MOST_LOOPS_LISTED = 5000;

/** Half of all honest loops miss by less: the median of χ with three degrees of freedom. */
const MEDIAN_DEVIATIONS = 1.54;
/**
 * Fewer loops say nothing of a survey as a whole, and a larger factor is no matter of grade. A factor
 * from so few loops is itself uncertain, so a loop must stand out further to be bad.
 */
const COARSE = { leastLoops: 4, leastFactor: 1.5, mostFactor: 6, badDeviations: 6 };

export interface Loop {
  closedBy: Leg;
  parts: { traverse: Traverse; sign: 1 | -1 }[];
  lengthM: number;
  misclosure: Vector;
  misclosureM: number;
  /** The inverse of the misclosure's covariance. */
  weight: Covariance;
  deviations: number;
  isBad: boolean;
}

/**
 * How many times as large as the stated accuracy the errors of the survey are, judged by its middle
 * loop, which a few blunders do not move. It is 1 unless the survey is coarse all over.
 */
export function coarsenessOf(worstFirst: readonly Loop[]): number {
  const loops = worstFirst.filter(({ closedBy }) => !closedBy.fix);
  if (loops.length < COARSE.leastLoops || loops[1].deviations <= BAD_DEVIATIONS) return 1;
  const factor = loops[loops.length >> 1].deviations / MEDIAN_DEVIATIONS;
  return factor >= COARSE.leastFactor && factor <= COARSE.mostFactor ? factor : 1;
}

export function stepsOf({ parts }: Loop): Step[] {
  return parts.flatMap(({ traverse: { steps }, sign }) =>
    sign > 0
      ? steps
      : steps.map(({ leg, sign }): Step => ({ leg, sign: sign > 0 ? -1 : 1 })).reverse(),
  );
}

/** The traverse, and the way back from its end by the fewest others. */
function wayRound(closing: Traverse, traversesAt: readonly Traverse[][]): Loop['parts'] {
  const cameBy = new Map<number, Traverse>([[closing.from, closing]]);
  for (const junction of cameBy.keys()) {
    if (cameBy.has(closing.to)) break;
    for (const traverse of traversesAt[junction]) {
      const next = traverse.from === junction ? traverse.to : traverse.from;
      if (!cameBy.has(next)) cameBy.set(next, traverse);
    }
  }
  const parts: Loop['parts'] = [{ traverse: closing, sign: 1 }];
  for (let at = closing.to, traverse; at !== closing.from && (traverse = cameBy.get(at));) {
    parts.push({ traverse, sign: traverse.from === at ? 1 : -1 });
    at = traverse.from === at ? traverse.to : traverse.from;
  }
  return parts;
}

/**
 * One loop for each leg that closed one, through what had been surveyed by then. Worst first.
 *
 *     A───B───C      The leg C╌F closes B─C╌F─E─B, the way back by the fewest traverses. The legs'
 *     │   │   ╎      vectors add up to the misclosure e, and their covariances to C. The loop is
 *     D───E───F      bad if √(eᵀ C⁻¹ e) is more than honest errors would give.
 */
export function loopsOf({ junctions, traverses }: Skeleton): Loop[] {
  const traversesAt = junctions.map((): Traverse[] => []);
  const loops: Loop[] = [];
  for (const closing of [...traverses].sort((a, b) => a.latest.index - b.latest.index)) {
    if (closing.latest.closesLoop && loops.length < MOST_LOOPS_LISTED) {
      const parts = wayRound(closing, traversesAt);
      const covariance = new Float64Array(6);
      let [misclosure, lengthM] = [ORIGIN, 0];
      for (const { traverse, sign } of parts) {
        misclosure = plus(misclosure, traverse.vector, sign);
        lengthM += traverse.lengthM;
        addTo(covariance, traverse.covariance);
      }
      const weight = inverseOf(covariance);
      const deviations = deviationsOf(misclosure, weight);

      loops.push({
        closedBy: closing.latest,
        parts,
        lengthM,
        misclosure,
        misclosureM: lengthOf(misclosure),
        weight,
        deviations,
        isBad: false,
      });
    }
    traversesAt[closing.from].push(closing);
    traversesAt[closing.to].push(closing);
  }
  loops.sort((a, b) => b.deviations - a.deviations);
  const factor = coarsenessOf(loops);
  const limit = factor > 1 ? COARSE.badDeviations * factor : BAD_DEVIATIONS;
  for (const loop of loops) loop.isBad = loop.deviations > limit;
  return loops;
}
