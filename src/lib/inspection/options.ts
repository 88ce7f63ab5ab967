import { parseTyped } from '$lib/text/numbers';
import type { Options } from './format';

/** Undefined if it was not given. Throws if it is no number in the range. */
export function numberOption(
  options: Options,
  name: string,
  { min, max }: { min: number; max: number },
): number | undefined {
  const text = options[name];
  if (text === undefined) return undefined;
  const value = parseTyped(text) ?? NaN;
  if (value >= min && value <= max) return value;
  throw new Error(`--${name} takes a number from ${min} to ${max}, not "${text}".`);
}
