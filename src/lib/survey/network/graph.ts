import { isLiveLeg, isLiveSplay, startOf, type Row } from '../model/rows';
import { ORIGIN, plus, type Vector } from '../model/vector';

export interface Leg {
  row: Row;
  /** The row's place in the book. */
  index: number;
  from: number;
  to: number;
  /** Both of its stations were joined already when it was shot. */
  closesLoop: boolean;
}

/** A leg, walked as shot (1) or against that (-1). */
export interface Step {
  leg: Leg;
  sign: 1 | -1;
}

export interface Graph {
  names: string[];
  numbers: Map<string, number>;
  legs: Leg[];
  legsAt: Leg[][];
  /** The first station of each piece that is joined to no other. */
  roots: number[];
  /** Reaches each station once, from the roots outwards, by legs that close no loop. */
  tree: Step[];
}

export const tailOf = ({ leg, sign }: Step): number => (sign > 0 ? leg.from : leg.to);
export const headOf = ({ leg, sign }: Step): number => (sign > 0 ? leg.to : leg.from);
export const stepFrom = (station: number, leg: Leg): Step => ({
  leg,
  sign: leg.from === station ? 1 : -1,
});

export function graphOf(rows: readonly Row[]): Graph {
  const graph: Graph = { names: [], numbers: new Map(), legs: [], legsAt: [], roots: [], tree: [] };
  const { names, numbers, legs, legsAt, roots, tree } = graph;
  const joinedTo: number[] = [];
  function numberOf(name: string): number {
    let number = numbers.get(name);
    if (number === undefined) {
      numbers.set(name, (number = names.push(name) - 1));
      legsAt.push([]);
      joinedTo.push(number);
    }
    return number;
  }
  function pieceOf(station: number): number {
    while (joinedTo[station] !== station) station = joinedTo[station] = joinedTo[joinedTo[station]];
    return station;
  }

  rows.forEach((row, index) => {
    if (isLiveSplay(row)) numberOf(row.from);
    if (!isLiveLeg(row)) return;
    numberOf(startOf(row));
    const [from, to] = [numberOf(row.from), numberOf(row.to)];
    const [a, b] = [pieceOf(from), pieceOf(to)];
    joinedTo[Math.max(a, b)] = Math.min(a, b);
    const leg = { row, index, from, to, closesLoop: a === b };
    legs.push(leg);
    legsAt[from].push(leg);
    legsAt[to].push(leg);
  });

  const branchOut = (station: number, cameBy?: Leg): void => {
    for (const leg of legsAt[station]) {
      if (leg !== cameBy && !leg.closesLoop) tree.push(stepFrom(station, leg));
    }
  };
  joinedTo.forEach((joined, station) => joined === station && roots.push(station));
  for (const root of roots) branchOut(root);
  for (let i = 0; i < tree.length; i++) branchOut(headOf(tree[i]), tree[i].leg);
  return graph;
}

/** Where the stations lie, with each piece's root at the origin. */
export function positionsOf(graph: Graph, corrections?: ReadonlyMap<Leg, Vector>): Vector[] {
  const positions = graph.names.map(() => ORIGIN);
  for (const step of graph.tree) {
    const correction = corrections?.get(step.leg);
    const { vector } = step.leg.row;
    const used = correction ? plus(vector, correction) : vector;
    positions[headOf(step)] = plus(positions[tailOf(step)], used, step.sign);
  }
  return positions;
}
