// A fixed station enters the least squares as a leg from the ground, one more station that lies at the
// origin. That leg is the station's coordinates, and is as uncertain as the fix:
//
//        ground            Two fixes in one piece close a loop through the ground, which is then
//        ╱    ╲            closed and judged like any other.
//       A──o──o─B
import { NO_CORRECTIONS } from '../model/sights';
import { ORIGIN, plus, type Vector } from '../model/vector';
import type { Site } from '../place/site';
import type { Graph, Leg } from './graph';

export const GROUND = 'fix';

/** `origin` is the first fixed station that a shot reaches. It keeps all positions small. */
export function anchorsOf(
  graph: Graph,
  { points }: Site,
  rowCount: number,
): { anchors: Leg[]; origin: Vector } {
  const reached = points.filter(({ fix }) => graph.numbers.has(fix.station));
  const origin = reached[0]?.at ?? ORIGIN;
  const held = new Set<number>();
  const anchors = reached.map(({ fix, at }, i): Leg => {
    const to = graph.numbers.get(fix.station) ?? 0;
    const closesLoop = held.has(graph.rootOf[to]);
    held.add(graph.rootOf[to]);
    const covariance = (fix.deviationsM ?? ORIGIN).map((each) => each * each);
    const row: Leg['row'] = {
      trip: -1,
      first: 0,
      readings: [],
      notes: { covariance },
      kind: 'leg',
      isExcluded: false,
      from: GROUND,
      to: fix.station,
      measured: NO_CORRECTIONS,
      used: NO_CORRECTIONS,
      vector: plus(at, origin, -1),
    };
    return { row, index: rowCount + i, from: graph.names.length, to, closesLoop, fix };
  });
  return { anchors, origin };
}

export function withAnchors(graph: Graph, anchors: Leg[]): Pick<Graph, 'legs' | 'legsAt'> {
  if (!anchors.some(({ closesLoop }) => closesLoop)) return graph;
  const legsAt = [...graph.legsAt, anchors];
  for (const anchor of anchors) legsAt[anchor.to] = [...legsAt[anchor.to], anchor];
  return { legs: graph.legs.concat(anchors), legsAt };
}
