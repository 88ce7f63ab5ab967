// Dead ends take no part in closing loops, and a chain of legs acts as one. So a big cave shrinks
// to its junctions:
//
//      o─o─J─o─o─J─o            J═════J
//          │     │       →      ╚═════╝
//          o──o──o
import { ORIGIN, plus, type Vector } from '../model/vector';
import { addLegCovariance, type Covariance } from './covariance';
import { headOf, stepFrom, type Graph, type Leg, type Step } from './graph';

export interface Traverse {
  /** Junctions, by their place in `junctions`. A ring starts and ends at the same one. */
  from: number;
  to: number;
  steps: Step[];
  vector: Vector;
  covariance: Covariance;
  lengthM: number;
  /** The leg that was shot last. */
  latest: Leg;
}

export interface Skeleton {
  /** The station of each junction. */
  junctions: number[];
  traverses: Traverse[];
}

export function skeletonOf({ legsAt, legs }: Pick<Graph, 'legs' | 'legsAt'>): Skeleton {
  const degrees = new Int32Array(legsAt.map((at) => at.length));
  const isSpent = new Uint8Array((legs.at(-1)?.index ?? 0) + 1);
  const isUnspent = ({ index }: Leg): boolean => !isSpent[index];
  const spendLegAt = (station: number): Step | undefined => {
    const leg = legsAt[station].find(isUnspent);
    if (leg) isSpent[leg.index] = 1;
    return leg && stepFrom(station, leg);
  };
  for (let start = 0; start < degrees.length; start++) {
    for (let station = start, step; degrees[station] === 1 && (step = spendLegAt(station));) {
      degrees[station]--;
      degrees[(station = headOf(step))]--;
    }
  }

  const junctions: number[] = [];
  const junctionAt = new Int32Array(degrees.length).fill(-1);
  const promote = (station: number): void =>
    void (junctionAt[station] = junctions.push(station) - 1);
  const traverses: Traverse[] = [];
  function follow(start: number, leg: Leg): void {
    isSpent[leg.index] = 1;
    const from = junctionAt[start];
    const covariance = new Float64Array(6);
    const traverse: Traverse = {
      from,
      to: -1,
      steps: [],
      vector: ORIGIN,
      covariance,
      lengthM: 0,
      latest: leg,
    };
    let step: Step | undefined = stepFrom(start, leg);
    while (step) {
      const { used, vector } = step.leg.row;
      traverse.steps.push(step);
      traverse.vector = plus(traverse.vector, vector, step.sign);
      traverse.lengthM += used.distanceM;
      if (step.leg.index > traverse.latest.index) traverse.latest = step.leg;
      addLegCovariance(covariance, step.leg.row, step.leg.accuracy);
      traverse.to = junctionAt[headOf(step)];
      step = traverse.to < 0 ? spendLegAt(headOf(step)) : undefined;
    }
    traverses.push(traverse);
  }
  const followAll = (station: number): void =>
    legsAt[station].forEach((leg) => isSpent[leg.index] || follow(station, leg));

  degrees.forEach((degree, station) => degree > 2 && promote(station));
  junctions.forEach(followAll);
  // What is left are rings with no junction on them.
  for (const leg of legs) {
    if (isSpent[leg.index]) continue;
    promote(leg.from);
    followAll(leg.from);
  }
  return { junctions, traverses };
}
