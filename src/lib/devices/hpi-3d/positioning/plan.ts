// What a test is to measure, and in which order.
import { randomFrom } from '$lib/maths/random';
import type { Corrections } from './corrections';
import type { Direction } from './results';

export const AXES = ['X', 'Y', 'Z', 'U', 'V', 'W'] as const;
export const MOST_TARGETS = 200;
export const MOST_RUNS = 20;

export interface Setup extends Corrections {
  axis: (typeof AXES)[number];
  /** The first and the last target, in machine coordinates. */
  fromMm: number;
  toMm: number;
  targets: number;
  isUneven: boolean;
  runs: number;
  directions: Direction | 'both';
  dwellS: number;
  overrunMm: number;
  feedMmPerMin: number;
  /** Where the axis stands when the count is preset. */
  presetMm: number;
  /** The laser counts down as the axis moves forwards. */
  isReversed: boolean;
  isAutomatic: boolean;
  /** How far from a target the axis still counts as being at it. */
  nearMm: number;
  /** How much the reading may move while the axis counts as standing. */
  stillUm: number;
}

export interface Step {
  targetMm: number;
  direction: Direction;
}

export const DEFAULT_SETUP: Setup = {
  axis: 'X',
  fromMm: 0,
  toMm: 500,
  targets: 6,
  isUneven: false,
  runs: 5,
  directions: 'both',
  dwellS: 2,
  overrunMm: 2,
  feedMmPerMin: 3000,
  presetMm: 0,
  isReversed: false,
  isAutomatic: true,
  nearMm: 0.5,
  stillUm: 2,
  air: 'none',
  material: 'sensors',
  materialC: 20,
  expansionPpmPerK: 11.7,
};

/** Inner targets move by up to this share of the spacing, and so meet a screw at different angles. */
const UNEVENNESS = 0.1;

export const toMicrometre = (mm: number): number => Number(mm.toFixed(3));

/** The same set-up always gives the same targets, so that a saved program stays valid. */
export function targetsOf({ fromMm, toMm, targets, isUneven }: Setup): number[] {
  const random = randomFrom(2_302_014);
  const spacingMm = (toMm - fromMm) / (targets - 1);
  return Array.from({ length: targets }, (_, i) => {
    const isMoved = isUneven && i > 0 && i < targets - 1;
    return toMicrometre(fromMm + (i + (isMoved ? UNEVENNESS * (2 * random() - 1) : 0)) * spacingMm);
  });
}

/** One run: every target forwards, and then backwards. */
export function stepsOf(setup: Setup): Step[] {
  const targets = targetsOf(setup);
  const steps: Step[] = [
    ...targets.map((targetMm) => ({ targetMm, direction: '+' as const })),
    ...targets.toReversed().map((targetMm) => ({ targetMm, direction: '-' as const })),
  ];
  return steps.filter(({ direction }) => [direction, 'both'].includes(setup.directions));
}

/** All that the axis will cover, overrun included. */
export function reachOf({ fromMm, toMm, overrunMm, directions, presetMm }: Setup): number[] {
  const lowestMm = Math.min(directions === '-' ? fromMm : fromMm - overrunMm, presetMm - overrunMm);
  return [lowestMm, directions === '+' ? toMm : toMm + overrunMm].map(toMicrometre);
}

export function problemWith(setup: Setup): string | undefined {
  const { fromMm, toMm, presetMm, overrunMm, nearMm } = setup;
  if (!(toMm > fromMm)) return 'The last target must lie beyond the first.';
  if (!(presetMm >= fromMm && presetMm <= toMm))
    return 'The preset must lie between the first target and the last.';
  const targets = targetsOf(setup);
  if (targets.some((targetMm, i) => targetMm - targets[i - 1] <= 2 * nearMm))
    return `Targets must be over ${2 * nearMm} mm apart. Take fewer, or reduce "Near within".`;
  if (overrunMm < 2 * nearMm) return `The overrun must be ${2 * nearMm} mm or more.`;
  return undefined;
}
