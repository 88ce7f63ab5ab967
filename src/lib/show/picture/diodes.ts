// From the light that is wanted to the drive that gives it. A diode gives nothing below its
// threshold and is not linear above it, so without this a colour changes as it is dimmed.
//
//   limit     ┤            ╭──      drive = threshold + (limit − threshold) × light ^ (1 / curve)
//             │     ╭─────╯
//   threshold ┤○────╯               No light is always no drive.
//           0 ●───────────── light
import { amount, checked, type Amount, type Values } from './parameters';
import { BLANKED, lightOf, rgb, type Points } from './points';

export const DIODES = ['red', 'green', 'blue'] as const;
export type Diode = (typeof DIODES)[number];
type Id = `${Diode}${'Threshold' | 'Curve' | 'Limit'}`;

export function settingsOfDiode(diode: Diode): Partial<Record<Id, Amount>> {
  const name = diode[0].toUpperCase() + diode.slice(1);
  return {
    [`${diode}Threshold`]: amount(`${name} threshold`, 0, 0, 60, '%', 0.1),
    [`${diode}Curve`]: amount(`${name} curve`, 1, 0.3, 3, '', 0.01),
    [`${diode}Limit`]: amount(`${name} limit`, 100, 0, 100, '%'),
  };
}

/** In each of them, higher is brighter. */
export const DIODE_SETTINGS: Record<Id, Amount> = Object.assign({}, ...DIODES.map(settingsOfDiode));

export type Diodes = Values<typeof DIODE_SETTINGS>;

export const LINEAR_DIODES = checked(DIODE_SETTINGS);
const IDS = Object.keys(LINEAR_DIODES) as Id[];

/** Both from 0 to 1. */
export function driveOf(diodes: Diodes, diode: Diode, light: number): number {
  const limit = diodes[`${diode}Limit`] / 100;
  const threshold = Math.min(diodes[`${diode}Threshold`] / 100, limit);
  if (light * 0xff < 0.5) return 0;
  return threshold + (limit - threshold) * light ** (1 / diodes[`${diode}Curve`]);
}

/** Dims by `share` and applies the curves in one step, so that nothing is rounded twice. */
export function driven(points: Points, share: number, diodes: Diodes = LINEAR_DIODES): Points {
  if (share === 1 && IDS.every((id) => diodes[id] === LINEAR_DIODES[id])) return points;
  const drive = (diode: Diode, level: number): number =>
    Math.round(0xff * driveOf(diodes, diode, ((level & 0xff) * share) / 0xff));
  let [last, driving] = [0, BLANKED];
  const colour = points.colour.map((each) => {
    const light = lightOf(each);
    if (light === last) return driving;
    last = light;
    driving =
      rgb(drive('red', light >> 16), drive('green', light >> 8), drive('blue', light)) || BLANKED;
    return driving;
  });
  return { ...points, colour };
}
