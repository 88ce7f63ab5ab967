import { clockMs, isNoDate, localTime } from '../clock';
import { showValue, type Setting, type Value } from '../settings';

/** What a reading with no range of its own can be in a machine that works. */
const BY_UNIT: Record<string, [least: number, most: number] | undefined> = {
  '°C': [-40, 200],
  '%': [0, 100],
  V: [-1000, 1000],
  A: [-1000, 1000],
  W: [0, 200_000],
  h: [0, 500_000],
  hPa: [300, 1200],
};
const YEAR_MS = 365 * 86_400_000;
/** Where a range is only what the wire can carry. */
const NO_REAL_LIMIT = 1e6;

/** Why a value cannot be right, if so. */
export function implausibility(setting: Setting, value: Value): string | undefined {
  const { kind, range, unit = '', choices } = setting;
  if (typeof value === 'string') {
    if (isNoDate(value)) return 'No calendar has it.';
    const offMs = kind === 'clock' ? clockMs(value) - clockMs(localTime(Date.now())) : 0;
    return Math.abs(offMs) > YEAR_MS ? "It is over a year from this computer's clock." : undefined;
  }
  if (typeof value !== 'number') return undefined;
  if (choices) return Object.hasOwn(choices, value) ? undefined : 'No document gives this choice.';
  if (/no document explains/i.test(showValue(setting, value))) return 'It is not documented.';
  if (!range) return undefined;
  const byUnit = range.max > NO_REAL_LIMIT ? BY_UNIT[unit] : undefined;
  const [least, most] = byUnit ?? [range.min, range.max];
  const slack = range.step;
  if (value >= least - slack && value <= most + slack) return undefined;
  return `It should lie between ${showValue(setting, least)} and ${showValue(setting, most)}.`;
}
