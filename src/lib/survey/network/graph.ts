import { isLiveLeg, isLiveSplay, startOf, type Row } from '../model/rows';
import type { Accuracy, Fix, Survey } from '../model/survey';
import { ORIGIN, plus, type Vector } from '../model/vector';

export interface Leg {
  row: Row;
  /** The row's place in the book. */
  index: number;
  from: number;
  to: number;
  /** Both of its stations were joined already when it was shot. */
  closesLoop: boolean;
  accuracy?: Accuracy;
  /** Makes it an anchor, which is no leg of the book. */
  fix?: Fix;
}

/** A leg, walked as shot (1) or against that (-1). */
export interface Step {
  leg: Leg;
  sign: 1 | -1;
}

export interface Graph {
  /** Of each station, the name that a shot gave it first. */
  names: string[];
  /** By every name of each station. */
  numbers: Map<string, number>;
  legs: Leg[];
  legsAt: Leg[][];
  /** The first station of each piece that is joined to no other. */
  roots: number[];
  /** For each station, the root of its piece. */
  rootOf: number[];
  /** Reaches each station once, from the roots outwards, by legs that close no loop. */
  tree: Step[];
}

export const tailOf = ({ leg, sign }: Step): number => (sign > 0 ? leg.from : leg.to);
export const headOf = ({ leg, sign }: Step): number => (sign > 0 ? leg.to : leg.from);
export const stepFrom = (station: number, leg: Leg): Step => ({
  leg,
  sign: leg.from === station ? 1 : -1,
});

/** For each name that is equated, one list of all the names of its station. */
export function aliasesOf(equates: readonly string[][]): Map<string, string[]> {
  const aliases = new Map<string, string[]>();
  const listOf = (name: string): string[] =>
    aliases.get(name) ?? aliases.set(name, [name]).get(name) ?? [];
  for (const [first, ...others] of equates) {
    for (const other of others) {
      const [long, short] = [listOf(first), listOf(other)].sort((a, b) => b.length - a.length);
      if (long === short) continue;
      for (const name of short) aliases.set(name, long).get(name)?.push(name);
    }
  }
  return aliases;
}

/** Each passage to its end before the next, which is how they lie in memory too. */
function treeOf({ legsAt, roots }: Graph): Step[] {
  const tree: Step[] = [];
  const waiting: Step[] = [];
  function branchOut(station: number, cameBy?: Leg): void {
    const legs = legsAt[station];
    for (let i = legs.length - 1; i >= 0; i--)
      if (legs[i] !== cameBy && !legs[i].closesLoop) waiting.push(stepFrom(station, legs[i]));
  }
  for (const root of roots) {
    branchOut(root);
    for (let step; (step = waiting.pop());) {
      tree.push(step);
      branchOut(headOf(step), step.leg);
    }
  }
  return tree;
}

export function graphOf(rows: readonly Row[], { equates, trips }: Survey): Graph {
  const joinedTo: number[] = [];
  const graph: Graph = {
    names: [],
    numbers: new Map(),
    legs: [],
    legsAt: [],
    roots: [],
    rootOf: joinedTo,
    tree: [],
  };
  const { names, numbers, legs, legsAt, roots } = graph;
  const aliases = aliasesOf(equates);
  function numberOf(name: string): number {
    // Most shots start at the newest station.
    if (names.length > 0 && name === names[names.length - 1]) return names.length - 1;
    const known = numbers.get(name);
    if (known !== undefined) return known;
    const number = names.push(name) - 1;
    numbers.set(name, number);
    aliases.get(name)?.forEach((alias) => numbers.set(alias, number));
    legsAt.push([]);
    joinedTo.push(number);
    return number;
  }
  // An array that is pushed to takes room for 17, and most stations have two legs.
  function attach(station: number, leg: Leg): void {
    const at = legsAt[station];
    if (at.length === 0) legsAt[station] = [leg];
    else if (at.length === 1) legsAt[station] = [at[0], leg];
    else at.push(leg);
  }
  function pieceOf(station: number): number {
    while (joinedTo[station] !== station) station = joinedTo[station] = joinedTo[joinedTo[station]];
    return station;
  }

  rows.forEach((row, index) => {
    if (isLiveSplay(row)) numberOf(row.from);
    if (!isLiveLeg(row)) return;
    if (row.notes.isReversed) numberOf(startOf(row));
    const from = numberOf(row.from);
    const to = numberOf(row.to);
    const a = pieceOf(from);
    const b = pieceOf(to);
    joinedTo[Math.max(a, b)] = Math.min(a, b);
    const leg = { row, index, from, to, closesLoop: a === b, accuracy: trips[row.trip].accuracy };
    legs.push(leg);
    attach(from, leg);
    attach(to, leg);
  });

  for (let station = 0; station < joinedTo.length; station++) {
    joinedTo[station] = pieceOf(station);
    if (joinedTo[station] === station) roots.push(station);
  }
  graph.tree = treeOf(graph);
  return graph;
}

/** From a list that has east, north and up of each in turn. */
export const vectorAt = (values: Float64Array, i: number): Vector => [
  values[3 * i],
  values[3 * i + 1],
  values[3 * i + 2],
];

/**
 * Where the stations lie, and after them the origin, at which the anchors start. A piece hangs from
 * its first anchor, or else has its root at the origin.
 */
export function positionsOf(
  graph: Graph,
  anchors: readonly Leg[],
  corrections?: ReadonlyMap<Leg, Vector>,
): Float64Array {
  const vectorOf = (leg: Leg): Vector => {
    const correction = corrections?.get(leg);
    return correction ? plus(leg.row.vector, correction) : leg.row.vector;
  };
  const positions = new Float64Array(3 * (graph.names.length + 1));
  graph.tree.forEach((step) => {
    const head = 3 * headOf(step);
    const tail = 3 * tailOf(step);
    const vector = vectorOf(step.leg);
    for (let axis = 0; axis < 3; axis++)
      positions[head + axis] = positions[tail + axis] + step.sign * vector[axis];
  });
  if (anchors.length === 0) return positions;
  const shifts = new Map<number, Vector>();
  for (const anchor of anchors.filter(({ closesLoop }) => !closesLoop)) {
    shifts.set(graph.rootOf[anchor.to], plus(vectorOf(anchor), vectorAt(positions, anchor.to), -1));
  }
  graph.rootOf.forEach((root, station) => {
    const shift = shifts.get(root) ?? ORIGIN;
    for (let axis = 0; axis < 3; axis++) positions[3 * station + axis] += shift[axis];
  });
  return positions;
}
