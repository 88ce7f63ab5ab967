// The G-code of a test, in machine coordinates, since compensation tables are in those.
import { fixed } from '$lib/text/numbers';
import { reachOf, stepsOf, type Setup } from './plan';

export const DIALECTS = {
  linuxcnc: {
    label: 'LinuxCNC',
    extension: 'ngc',
    /** Millimetres, absolute, feed a minute, no cutter offset, radius mode, exact stop. */
    modes: 'G21 G90 G94 G40 G8 G61',
    dwell: 'G4 P',
    remark: (text: string): string => `(${text})`,
  },
  siemens: {
    label: 'Siemens',
    extension: 'mpf',
    modes: 'G710 G90 G94 G40 DIAMOF G60',
    dwell: 'G4 F',
    remark: (text: string): string => `; ${text}`,
  },
};

export type Dialect = keyof typeof DIALECTS;

export const PROVE_IT =
  'Prove this program on the machine first, in single block at a low feed, with the optics off it.';

export function programOf(setup: Setup, dialect: Dialect): string {
  const { axis, runs, presetMm, overrunMm, feedMmPerMin, dwellS } = setup;
  const { modes, dwell, remark } = DIALECTS[dialect];
  const moveTo = (mm: number): string => `G53 G1 ${axis}${fixed(mm, 3)} F${feedMmPerMin}`;
  const run = stepsOf(setup).flatMap(({ targetMm, direction }, i, steps) => [
    ...(direction === steps[i - 1]?.direction
      ? []
      : [moveTo(targetMm + (direction === '+' ? -overrunMm : overrunMm))]),
    moveTo(targetMm),
    dwell + fixed(dwellS, 2),
  ]);
  const [lowestMm, highestMm] = reachOf(setup);
  return [
    remark(`Positioning test of ${axis}, written by Fieldbeam`),
    remark(PROVE_IT),
    remark(`${axis} moves from ${lowestMm} to ${highestMm} mm in machine coordinates`),
    modes,
    moveTo(presetMm - overrunMm),
    moveTo(presetMm),
    remark('Preset the count in Fieldbeam, then press cycle start'),
    'M0',
    ...Array.from({ length: runs }, (_, i) => [remark(`Run ${i + 1}`), ...run]).flat(),
    'M30',
    '',
  ].join('\n');
}
