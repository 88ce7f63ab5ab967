// Which way each leg runs in the extended elevation.
import type { Row } from '../model/rows';
import type { Cave } from '../network/cave';
import { headOf, tailOf, type Step } from '../network/graph';

const WAYS = { left: -1, right: 1 };

/** A loop cannot be unrolled, so the leg that closes it hangs from its own start. */
export function unrolledSteps({ graph }: Cave): Step[] {
  const closing = graph.legs.filter((leg) => leg.closesLoop).map((leg): Step => ({ leg, sign: 1 }));
  return graph.tree.concat(closing);
}

/** -1 is left, 0 is vertical and 1 is right. A leg that says nothing goes on as the one before it. */
export function waysOf(cave: Cave): Map<Row, number> {
  const atStations = new Int8Array(cave.positions.length).fill(1);
  const ways = new Map<Row, number>();
  for (const step of unrolledSteps(cave)) {
    const { extend, isTurned } = step.leg.row.notes;
    const before = extend && extend !== 'vertical' ? WAYS[extend] : atStations[tailOf(step)];
    const way = isTurned ? -before : before;
    ways.set(step.leg.row, extend === 'vertical' ? 0 : way);
    if (!step.leg.closesLoop) atStations[headOf(step)] = way;
  }
  return ways;
}
