// What a user can set is a table, so that one form shows it and one function checks it.
import { clamp } from '$lib/maths/clamp';

interface Labelled<Kind, Value> {
  kind: Kind;
  label: string;
  initial: Value;
  /** The toggle without which it has no effect. */
  needs?: string;
}

export type Amount = Labelled<'amount', number> & {
  min: number;
  max: number;
  step: number;
  unit: string;
};
export type Choice<Id extends string = string> = Labelled<'choice', Id> & {
  choices: Record<Id, string>;
};
export type Toggle = Labelled<'toggle', boolean>;
export type Words = Labelled<'words', string>;
/** As `#rrggbb`. */
export type Colour = Labelled<'colour', string>;

export type Parameters = Record<string, Amount | Choice | Toggle | Words | Colour>;
export type Values<Table extends Parameters = Parameters> = {
  [Id in keyof Table]: Table[Id]['initial'];
};

export const LONGEST_WORDS = 200;

export function amount(
  label: string,
  initial: number,
  min: number,
  max: number,
  unit = '',
  step = 1,
): Amount {
  return { kind: 'amount', label, initial, min, max, step, unit };
}

/** The first is the initial one. */
export function choice<Id extends string>(label: string, choices: Record<Id, string>): Choice<Id> {
  return { kind: 'choice', label, choices, initial: Object.keys(choices)[0] as Id };
}

export const toggle = (label: string, initial = false): Toggle => ({
  kind: 'toggle',
  label,
  initial,
});

function checkedValue(parameter: Parameters[string], given: unknown): unknown {
  if (typeof given !== typeof parameter.initial || Number.isNaN(given)) return undefined;
  const text = String(given);
  switch (parameter.kind) {
    case 'amount': {
      const value = clamp(given as number, parameter.min, parameter.max);
      return parameter.step >= 1 ? Math.round(value) : value;
    }
    case 'choice':
      return Object.hasOwn(parameter.choices, text) ? text : undefined;
    case 'colour':
      return /^#[0-9a-f]{6}$/i.test(text) ? text : undefined;
    case 'words':
      return text.slice(0, LONGEST_WORDS);
    case 'toggle':
      return given;
  }
}

/** A value for each row, whatever was given or stored: in range, or else the initial one. */
export function checked<Table extends Parameters>(
  table: Table,
  given: Record<string, unknown> = {},
): Values<Table> {
  const entries = Object.entries(table).map(([id, row]) => [
    id,
    checkedValue(row, given[id]) ?? row.initial,
  ]);
  return Object.fromEntries(entries) as Values<Table>;
}
