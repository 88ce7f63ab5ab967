// The rows of a device's table. `Wire` is whatever its driver needs to read or write a row.
import { decimalsOf, grouped } from '$lib/bytes/numbers';

export type Value = number | boolean | string;

/** Reads another setting afresh from the device. */
export type Read = <V extends Value>(setting: Setting<V>) => Promise<V>;

/** Says what is wrong with a value, or nothing if it may be written. */
export type Check<V extends Value = number> = (
  value: V,
  read: Read,
) => string | undefined | Promise<string | undefined>;

interface Row<Wire> {
  label: string;
  wire: Wire;
  help?: string;
  /** Marks the row in the panel. The queue enforces arming, from the bytes. */
  hazard?: 'emits' | 'moves';
  /** What is lost. The user is asked first. */
  confirm?: string;
}

export interface Range {
  min: number;
  max: number;
  step: number;
}

export interface Setting<V extends Value = Value, Wire = unknown> extends Row<Wire> {
  kind: 'number' | 'toggle' | 'choice';
  unit?: string;
  range?: Range;
  choices?: Record<number, string>;
  isReadOnly?: boolean;
  /** Polled in every cycle. Live numbers are plotted. */
  isLive?: boolean;
  /** The device moves to the value over time, so the read-back may differ. */
  settles?: boolean;
  /** A change needs arming while this toggle is on. */
  armedWhile?: Setting<boolean>;
  check?(value: V, read: Read): ReturnType<Check>;
}

export interface Action<Wire = unknown> extends Row<Wire> {
  kind: 'action';
}

type Parts<V extends Value, Wire> = Omit<Setting<V, Wire>, 'kind'>;

export function setting<Wire>(
  parts: Parts<number, Wire> & { range: Range },
): Setting<number, Wire> {
  return { kind: 'number', ...parts };
}

export function toggle<Wire>(parts: Parts<boolean, Wire>): Setting<boolean, Wire> {
  return { kind: 'toggle', ...parts };
}

export function choice<Wire>(
  parts: Parts<number, Wire> & { choices: Record<number, string> },
): Setting<number, Wire> {
  return { kind: 'choice', ...parts };
}

export function action<Wire>(parts: Row<Wire>): Action<Wire> {
  return { kind: 'action', ...parts };
}

/** A value in words, with its unit. */
export function showValue({ range, unit, choices }: Setting, value: Value): string {
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  if (typeof value === 'string') return value;
  if (choices) return choices[value] ?? `Unknown (${value})`;
  const digits = grouped(value, decimalsOf(range?.step ?? 1));
  return unit ? `${digits} ${unit}` : digits;
}

/** What is wrong with a value, as far as can be told without asking the device. */
export function problemWith(setting: Setting, value: Value): string | undefined {
  const { kind, label, range, choices } = setting;
  if (setting.isReadOnly) return `${label} can only be read.`;
  if (kind === 'toggle') return typeof value === 'boolean' ? undefined : `${label} is on or off.`;
  if (typeof value !== 'number' || !Number.isFinite(value)) return `${label} takes a number.`;
  if (choices) return value in choices ? undefined : `${label} has no choice ${value}.`;
  if (!range) return undefined;
  const show = (limit: number): string => showValue(setting, limit);
  if (value < range.min || value > range.max) {
    return `${label} runs from ${show(range.min)} to ${show(range.max)}.`;
  }
  const steps = value / range.step;
  const isOnStep = Math.abs(steps - Math.round(steps)) < 1e-4;
  return isOnStep ? undefined : `${label} goes in steps of ${show(range.step)}.`;
}
