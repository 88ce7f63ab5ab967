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

/**
 * -1 is left, 0 is vertical and 1 is right. A leg that says nothing goes on as the one before it.
 * @param atStations the way in which each station was reached, which this carries on
 */
export function wayOf(step: Step, atStations: Int8Array): number {
  const { extend, isTurned } = step.leg.row.notes;
  const before = extend && extend !== 'vertical' ? WAYS[extend] : atStations[tailOf(step)];
  const way = isTurned ? -before : before;
  if (!step.leg.closesLoop) atStations[headOf(step)] = way;
  return extend === 'vertical' ? 0 : way;
}

export function waysOf(cave: Cave): Map<Row, number> {
  const atStations = new Int8Array(cave.positions.length).fill(1);
  return new Map(unrolledSteps(cave).map((step) => [step.leg.row, wayOf(step, atStations)]));
}
