// What a user fills in: the options of a device, and the arguments of a command.
import { encodeText } from '$lib/text/encoding';
import { decimalsOf, grouped } from '$lib/text/numbers';

export interface Range {
  min: number;
  max: number;
  step: number;
}

/** A choice if it has `choices`, a number if it has a `range`, and otherwise text. */
export interface Input {
  label: string;
  initial: number | string;
  unit?: string;
  range?: Range;
  choices?: Record<number | string, string>;
  /** In UTF-8. */
  maxBytes?: number;
  help?: string;
}

export type Inputs = Record<string, Input>;
export type Given = Record<string, number | string>;

type Limits = Omit<Input, 'initial'>;

export const whole = (min: number, max: number): Range => ({ min, max, step: 1 });

export function initialOf(inputs: Inputs = {}): Given {
  return Object.fromEntries(Object.entries(inputs).map(([id, { initial }]) => [id, initial]));
}

export function showNumber({ range, unit }: Limits, value: number): string {
  const digits = grouped(value, decimalsOf(range?.step ?? 1));
  return unit ? `${digits} ${unit}` : digits;
}

export function problemWithInput(limits: Limits, value: unknown): string | undefined {
  const { label, range, choices, maxBytes = Infinity } = limits;
  if (choices) {
    return Object.hasOwn(choices, String(value)) ? undefined : `${label} has no choice ${value}.`;
  }
  if (!range) {
    if (typeof value !== 'string') return `${label} takes text.`;
    const { length } = encodeText(value);
    return length > maxBytes
      ? `${label} holds ${maxBytes} bytes, and this is ${length}.`
      : undefined;
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) return `${label} takes a number.`;
  const show = (limit: number): string => showNumber(limits, limit);
  if (value < range.min || value > range.max) {
    return `${label} runs from ${show(range.min)} to ${show(range.max)}.`;
  }
  const steps = value / range.step;
  const isOnStep = Math.abs(steps - Math.round(steps)) < 1e-4;
  return isOnStep ? undefined : `${label} goes in steps of ${show(range.step)}.`;
}

/** Fills in what was left out, and throws on what is wrong. */
export function checked(inputs: Inputs = {}, given: Given = {}): Given {
  const filled = { ...initialOf(inputs), ...given };
  for (const [id, input] of Object.entries(inputs)) {
    const problem = problemWithInput(input, filled[id]);
    if (problem) throw new Error(problem);
  }
  return filled;
}
