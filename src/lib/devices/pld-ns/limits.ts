// The limits that tie one setting to another.
import { limit, showValue, type Limit, type Setting } from '$lib/instrument/settings';
import { grouped } from '$lib/text/numbers';
import * as table from './settings';

const MAX_DUTY_CYCLE = 0.02;
const INTERNAL = 0;

function notAbove(low: Setting<number>, high: Setting<number>): Limit {
  const name = (row: Setting<number>, value: number): string =>
    `${row.label.toLowerCase()}, ${showValue(row, value)}`;
  return limit([low, high], (lower, higher) =>
    lower > higher
      ? `The ${name(low, lower)}, would be above the ${name(high, higher)}.`
      : undefined,
  );
}

export function dutyCycleProblem(widthNs: number, frequencyHz: number): string | undefined {
  // In tenths of a nanosecond the product is a whole number, so exactly 2 % passes.
  const duty = (Math.round(widthNs * 10) * frequencyHz) / 1e10;
  if (duty <= MAX_DUTY_CYCLE) return undefined;
  const percent = Number((duty * 100).toPrecision(4));
  return `${widthNs} ns at ${grouped(frequencyHz)} Hz is a duty cycle of ${percent} %. The limit is 2 %.`;
}

function offStep(hertz: number): string | undefined {
  const step = hertz > 1e6 ? 100_000 : hertz > 1000 ? 1000 : 1;
  if (hertz % step === 0) return undefined;
  const below = hertz - (hertz % step);
  return `Here the frequency goes in steps of ${grouped(step)} Hz: use ${grouped(below)} or ${grouped(below + step)}.`;
}

/** Another program may have left the device past its limits, so they hold for switching on too. */
const whileOn = (output: Setting<boolean>): Limit[] => [
  limit([output, table.mode, table.pulseWidth, table.frequency], (isOn, mode, widthNs, hertz) =>
    isOn && mode === INTERNAL ? dutyCycleProblem(widthNs, hertz) : undefined,
  ),
  limit([output, table.current, table.maxCurrent], (isOn, current, most) =>
    isOn && current > most
      ? 'The current is above the maximum current. Lower it first.'
      : undefined,
  ),
];

export const limits: Limit[] = [
  limit([table.frequency], offStep),
  limit([table.pulseWidth, table.frequency], dutyCycleProblem),
  limit([table.mode, table.pulseWidth, table.frequency], (mode, widthNs, hertz) =>
    mode === INTERNAL ? dutyCycleProblem(widthNs, hertz) : undefined,
  ),
  notAbove(table.current, table.maxCurrent),
  notAbove(table.minCurrent, table.current),
  notAbove(table.minCurrent, table.maxCurrent),
  notAbove(table.temperature, table.maxTemperature),
  notAbove(table.minTemperature, table.temperature),
  notAbove(table.minTemperature, table.maxTemperature),
  ...whileOn(table.emission),
  ...whileOn(table.diodeVoltage),
];
