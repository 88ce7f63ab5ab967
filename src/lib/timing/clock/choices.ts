import type { Option, Options } from '$lib/inspection/format';
import { SECONDS_PER_DAY } from '$lib/text/utc';
import type { StabilityChoices } from './stability';

const MOST_TAUS = 100;
const SECONDS_IN: Record<string, number> = { '': 1, s: 1, min: 60, h: 3600, d: SECONDS_PER_DAY };

export const STABILITY_OPTIONS: readonly Option[] = [
  { name: 'taus', value: '1,10,1d', help: 'Clocks: averaging times (each octave, and one day)' },
  { name: 'remove-drift', help: 'Clocks: take a steady drift of the frequency out first' },
];

export function stabilityChoicesOf({
  taus,
  'remove-drift': drift,
}: Options = {}): StabilityChoices {
  const tausS = taus
    ?.split(/[,;]|\s+(?=\d)/)
    .filter((text) => text.trim() !== '')
    .map((text) => {
      const [, number, unit = ''] =
        /^\s*([\d.]+(?:e[-+]?\d+)?)\s*(s|min|h|d)?\s*$/i.exec(text) ?? [];
      return Number(number) * SECONDS_IN[unit.toLowerCase()];
    });
  if (tausS && !(tausS.length > 0 && tausS.length <= MOST_TAUS && tausS.every((tauS) => tauS > 0)))
    throw new Error(`--taus takes up to ${MOST_TAUS} times, as in 1,10,2h,1d, not "${taus}".`);
  return { tausS, removesDrift: drift !== undefined };
}
