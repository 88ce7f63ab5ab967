// The figures of ISO 230-2. For target i and direction d, the runs give a mean m and a sample
// standard deviation s. All the figures are spans of those:
//
//        m + 2s  ─┬─ - - - - - - - - - - - - - - - -┬
//     forwards m  ●───●───●          ┬ B(i)         │ A, from the highest band to the lowest
//    backwards m  ○───○───○          ┴              │
//        m − 2s  ─┴─ - - - - - - - - - - - - - - - -┴
//
// E is the span of the means, M that of their midpoints, and R the widest band at one target.

export type Direction = '+' | '-';

export const DIRECTIONS: readonly Direction[] = ['+', '-'];
export const DIRECTION_NAMES = { '+': 'forwards', '-': 'backwards' } as const;
export const UM_PER_MM = 1000;

export interface Point {
  targetMm: number;
  run: number;
  /** Of the approach. */
  direction: Direction;
  /** Measured minus commanded. */
  deviationUm: number;
}

/** The approaches to one target from one side. */
export interface Approaches {
  count: number;
  meanUm: number;
  /** Unknown after a single approach. */
  standardUm?: number;
}

export interface Target extends Partial<Record<Direction, Approaches>> {
  targetMm: number;
  reversalUm?: number;
  repeatabilityUm?: number;
}

/** A figure that the points cannot give is missing. */
export interface Figures {
  accuracyUm?: number;
  repeatabilityUm?: number;
  systematicUm?: number;
  meanDeviationUm?: number;
  reversalUm?: number;
  meanReversalUm?: number;
}

export interface Results extends Record<Direction | 'whole', Figures> {
  targets: Target[];
  /** Those that were measured. With only one, `whole` has the figures of that one. */
  directions: Direction[];
  runs: number;
  /** Whether every target was approached in every run, from each of `directions`. */
  isComplete: boolean;
}

export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function standardOf(values: readonly number[]): number | undefined {
  if (values.length < 2) return undefined;
  const mean = meanOf(values);
  return Math.sqrt(values.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (values.length - 1));
}

const known = <T>(values: readonly (T | undefined)[]): T[] =>
  values.filter((value) => value !== undefined);

function largest(values: readonly (number | undefined)[]): number | undefined {
  const all = known(values);
  return all.length > 0 ? all.reduce((most, value) => Math.max(most, value)) : undefined;
}

function span(values: readonly number[]): number | undefined {
  const highest = largest(values);
  return highest === undefined ? undefined : largest(values.map((value) => highest - value));
}

export function groupedBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

const bandOf = (each?: Approaches): number | undefined =>
  each?.standardUm === undefined ? undefined : 4 * each.standardUm;

function targetOf(targetMm: number, points: readonly Point[]): Target {
  const target: Target = { targetMm };
  for (const [direction, own] of groupedBy(points, (point) => point.direction)) {
    const values = own.map(({ deviationUm }) => deviationUm);
    const [meanUm, standardUm] = [meanOf(values), standardOf(values)];
    target[direction] = { count: values.length, meanUm, standardUm };
  }
  const { '+': forwards, '-': backwards } = target;
  const bands = known([bandOf(forwards), bandOf(backwards)]);
  const reversalUm = forwards && backwards && forwards.meanUm - backwards.meanUm;
  const bothUm = bands.length === 2 ? meanOf(bands) + Math.abs(reversalUm ?? 0) : undefined;
  return { ...target, reversalUm, repeatabilityUm: largest([...bands, bothUm]) };
}

function figuresOf(all: readonly Approaches[]): Figures {
  const repeatabilityUm = largest(all.map(bandOf));
  const edges = all.flatMap(({ meanUm, standardUm = 0 }) =>
    [-2, 2].map((times) => meanUm + times * standardUm),
  );
  return {
    accuracyUm: repeatabilityUm === undefined ? undefined : span(edges),
    repeatabilityUm,
    systematicUm: span(all.map(({ meanUm }) => meanUm)),
  };
}

/** Halfway between the two directions, where both were measured. */
export const midpointOf = ({ '+': forwards, '-': backwards }: Target): number | undefined =>
  forwards && backwards && (forwards.meanUm + backwards.meanUm) / 2;

export function resultsOf(points: readonly Point[]): Results {
  const targets = [...groupedBy(points, ({ targetMm }) => targetMm)]
    .map(([targetMm, own]) => targetOf(targetMm, own))
    .sort((a, b) => a.targetMm - b.targetMm);
  const from = (direction: Direction): Approaches[] =>
    known(targets.map((each) => each[direction]));
  const directions = DIRECTIONS.filter((direction) => from(direction).length > 0);
  const all = directions.flatMap(from);
  const runs = largest(all.map(({ count }) => count)) ?? 0;
  const reversals = known(targets.map(({ reversalUm }) => reversalUm));
  return {
    targets,
    directions,
    runs,
    isComplete: points.length === runs * targets.length * directions.length,
    '+': figuresOf(from('+')),
    '-': figuresOf(from('-')),
    whole: {
      ...figuresOf(all),
      repeatabilityUm: largest(targets.map(({ repeatabilityUm }) => repeatabilityUm)),
      meanDeviationUm: span(known(targets.map(midpointOf))),
      reversalUm: largest(reversals.map(Math.abs)),
      meanReversalUm: reversals.length > 0 ? meanOf(reversals) : undefined,
    },
  };
}
