// What makes a test's figures less than they seem, wherever its points came from.
import { counted, fixed } from '$lib/text/numbers';
import { DIRECTION_NAMES, groupedBy, UM_PER_MM, type Point, type Results } from './results';

export interface Doubt {
  kind: 'incomplete' | 'oneRun' | 'outlier' | 'implausible' | 'fewPoints' | 'oneDirection';
  text: string;
  point?: Point;
}

/** Beyond this travel, the standard asks for one approach each way. */
const LONG_AXIS_MM = 2000;
const STANDARD_COUNT = 5;
const IMPLAUSIBLE_UM = 5000;
/** Times the scatter of all points. Thermal drift and chance stay far below it. */
const OUTLIER_SCATTERS = 20;
const SMALLEST_OUTLIER_UM = 5;

const medianOf = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

function outliersIn(points: readonly Point[]): Doubt[] {
  const offsets = [...groupedBy(points, (each) => each.direction + each.targetMm).values()]
    .filter((group) => group.length >= 3)
    .flatMap((group) => {
      const usualUm = medianOf(group.map(({ deviationUm }) => deviationUm));
      return group.map((point) => ({ point, offUm: Math.abs(point.deviationUm - usualUm) }));
    });
  const scatterUm = medianOf(offsets.map(({ offUm }) => offUm));
  return offsets
    .filter(({ offUm }) => offUm > Math.max(SMALLEST_OUTLIER_UM, OUTLIER_SCATTERS * scatterUm))
    .map(({ point, offUm }) => ({
      kind: 'outlier',
      point,
      text: `Run ${point.run} lies ${fixed(offUm, 1)} µm from the others at ${point.targetMm} mm, ${DIRECTION_NAMES[point.direction]}. It counts in every figure, so check it.`,
    }));
}

function gapsIn({ targets, directions, runs }: Results): Doubt[] {
  return targets.flatMap((target) =>
    directions
      .filter((direction) => target[direction]?.count !== runs)
      .map((direction) => ({
        kind: 'incomplete',
        text: `${target.targetMm} mm has ${target[direction]?.count ?? 0} of ${counted(runs, 'approach', 'approaches')} ${DIRECTION_NAMES[direction]}. The figures are of the points that there are.`,
      })),
  );
}

/** On a short axis, positions are small enough to pass for deviations, but they follow the targets. */
function positionAmong(points: readonly Point[], travelMm: number): Point | undefined {
  const follows = (perMm: number): boolean =>
    points.every(
      ({ targetMm, deviationUm }) => Math.abs(deviationUm / perMm - targetMm) < 0.05 * travelMm,
    );
  return [1, UM_PER_MM, -1, -UM_PER_MM].some(follows)
    ? points.findLast(({ targetMm }) => targetMm !== 0)
    : points.find(({ deviationUm }) => Math.abs(deviationUm) > IMPLAUSIBLE_UM);
}

export function doubtsAbout(points: readonly Point[], results: Results): Doubt[] {
  const { targets, directions, runs } = results;
  if (targets.length === 0) return [];
  const doubts = [...gapsIn(results), ...outliersIn(points)];
  const travelMm = targets[targets.length - 1].targetMm - targets[0].targetMm;
  const huge = positionAmong(points, travelMm);
  if (huge) {
    const text = `A deviation of ${huge.deviationUm} µm is more like a position. It must be measured minus commanded.`;
    doubts.push({ kind: 'implausible', point: huge, text });
  }
  if (runs === 1) {
    const text = 'One run gives no repeatability and no accuracy.';
    doubts.push({ kind: travelMm > LONG_AXIS_MM ? 'fewPoints' : 'oneRun', text });
  } else if (travelMm <= LONG_AXIS_MM) {
    const dueTargets = Math.ceil(STANDARD_COUNT * Math.max(1, travelMm / 1000));
    const text = `There are ${counted(runs, 'run')} and ${counted(targets.length, 'target')}. The standard, as recalled, asks for ${STANDARD_COUNT} and ${dueTargets}.`;
    if (runs < STANDARD_COUNT || targets.length < dueTargets)
      doubts.push({ kind: 'fewPoints', text });
  }
  if (directions.length === 1) {
    const text = `Only the approach ${DIRECTION_NAMES[directions[0]]} was measured, so the figures are of that direction, and there is no reversal.`;
    doubts.push({ kind: 'oneDirection', text });
  }
  return doubts;
}

export const isMild = ({ kind }: Doubt): boolean => kind === 'fewPoints' || kind === 'oneDirection';
