// A test as it is stored.
import { collection } from '$lib/storage/collection';
import { counted, fixed } from '$lib/text/numbers';
import type { Conditions } from './corrections';
import type { Limits } from './limits';
import { stepsOf, type Setup } from './plan';
import { groupedBy, meanOf, standardOf, type Point } from './results';

export const AXIS_TESTS = 'axis-test/';

export interface TakenPoint extends Point, Conditions {
  /** The laser's own count from the preset, before any correction. */
  readingMm: number;
  timeMs: number;
}

/** What the user writes. The page stores it, while the worker stores the rest. */
export interface Details {
  machine?: string;
  operator?: string;
  notes?: string;
  limits?: Limits;
}

export interface AxisTest {
  /** Begins with `AXIS_TESTS`. */
  id: string;
  version: 1;
  startMs: number;
  isSimulated: boolean;
  setup: Setup;
  /** Those of the whole runs, and then those of the run that is under way. */
  points: TakenPoint[];
  /** They count in no figure, and are kept for the record. */
  spoilt: { run: number; why: string; points: TakenPoint[] }[];
  /** The run that followed each preset. */
  presets: number[];
  /** The base sensors, from 0, that worked at the first preset. */
  sensors?: number[];
  /** Why the laser's readings could not be relied on, as under a relaxed checksum. */
  caveat?: string;
  details: Details;
}

export const axisTests = collection<AxisTest>('recordings');

export const wholeRunsOf = ({ points, setup }: AxisTest): number =>
  Math.floor(points.length / stepsOf(setup).length);

export function countedPoints(test: AxisTest): TakenPoint[] {
  const runs = wholeRunsOf(test);
  return test.points.filter(({ run }) => run <= runs);
}

const SMALLEST_SHIFT_UM = 1;

/** A new preset is as far off as the axis stood from its place, and moves every later point. */
function shiftAt(run: number, points: readonly Point[]): string[] {
  const runs = groupedBy(points, (point) => point.run);
  const [before, after] = [runs.get(run - 1), runs.get(run)];
  if (!before || !after) return [];
  const steps = after.map(({ deviationUm }, i) => deviationUm - before[i].deviationUm);
  const shiftUm = meanOf(steps);
  if (Math.abs(shiftUm) <= Math.max(SMALLEST_SHIFT_UM, 3 * (standardOf(steps) ?? 0))) return [];
  return [
    `After the new preset, run ${run} lies ${fixed(shiftUm, 1)} µm from the run before. That widens R and A. Measure the test again.`,
  ];
}

/** What the way it was measured casts on its figures. */
export function warningsAbout(test: AxisTest): string[] {
  const [runs, planned] = [wholeRunsOf(test), test.setup.runs];
  return [
    ...(test.caveat ? [`The readings are unchecked. ${test.caveat}`] : []),
    ...(runs < planned ? [`Only ${runs} of ${counted(planned, 'run')} are measured.`] : []),
    ...[...new Set(test.presets)].flatMap((run) => shiftAt(run, countedPoints(test))),
  ];
}
