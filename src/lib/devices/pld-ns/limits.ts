// The limits that tie one setting to another. Settings are passed as functions, because the table
// refers to rows that it defines further down.
import { grouped } from '$lib/bytes/numbers';
import { showValue, type Check, type Setting } from '$lib/instrument/settings';

type Other = () => Setting<number>;

const MAX_DUTY_CYCLE = 0.02;

export function all(...checks: Check[]): Check {
  return async (value, read) => {
    for (const check of checks) {
      const problem = await check(value, read);
      if (problem) return problem;
    }
    return undefined;
  };
}

function bound(other: Other, side: 'above' | 'below'): Check {
  return async (value, read) => {
    const limit = await read(other());
    if (side === 'above' ? value <= limit : value >= limit) return undefined;
    return `That is ${side} the ${other().label.toLowerCase()}, ${showValue(other(), limit)}.`;
  };
}

export const atMost = (other: Other): Check => bound(other, 'above');
export const atLeast = (other: Other): Check => bound(other, 'below');

export function dutyCycleProblem(widthNs: number, frequencyHz: number): string | undefined {
  // In tenths of a nanosecond the product is a whole number, so exactly 2 % passes.
  const duty = (Math.round(widthNs * 10) * frequencyHz) / 1e10;
  if (duty <= MAX_DUTY_CYCLE) return undefined;
  const percent = Number((duty * 100).toPrecision(4));
  return `${widthNs} ns at ${grouped(frequencyHz)} Hz is a duty cycle of ${percent} %. The limit is 2 %.`;
}

/** The same check serves the width and the frequency. */
export function dutyCycleWith(other: Other): Check {
  return async (value, read) => {
    const second = await read(other());
    return other().unit === 'Hz'
      ? dutyCycleProblem(value, second)
      : dutyCycleProblem(second, value);
  };
}

export const onFrequencyStep: Check = (hertz) => {
  const step = hertz > 1e6 ? 100_000 : hertz > 1000 ? 1000 : 1;
  if (hertz % step === 0) return undefined;
  const below = hertz - (hertz % step);
  return `Here the frequency goes in steps of ${grouped(step)} Hz: use ${grouped(below)} or ${grouped(below + step)}.`;
};
