// The rows of a device's table. `Wire` is whatever its driver needs to read or write a row.
import { clockMs } from './clock';
import { problemWithInput, showNumber, type Inputs, type Range } from './inputs';

export type { Range };

export type Value = number | boolean | string;

/** Reads another setting afresh from the device. */
export type Read = <V extends Value>(setting: Setting<V>) => Promise<V>;

/** Says what is wrong with a value, or nothing if it may be written. */
export type Check<V extends Value = number> = (
  value: V,
  read: Read,
) => string | undefined | Promise<string | undefined>;

export type ValuesOf<Rows extends readonly Setting[]> = {
  -readonly [At in keyof Rows]: Rows[At] extends Setting<infer V> ? V : never;
};

/** Ties settings together. It is checked whenever one of its rows is written. */
export interface Limit {
  rows: readonly Setting[];
  problemWith(values: readonly Value[]): string | undefined;
}

/** Puts a status word into plain English: one line for each thing that it reports. */
export type Explain = (value: number) => string[];

interface Row<Wire> {
  label: string;
  wire: Wire;
  help?: string;
  /** Marks the row in the panel. The queue enforces arming, from the bytes. */
  hazard?: 'emits' | 'moves';
  /** What is lost. The user is asked first. */
  confirm?: string;
}

export interface Setting<V extends Value = Value, Wire = unknown> extends Row<Wire> {
  kind: 'number' | 'toggle' | 'choice' | 'text' | 'clock' | 'status';
  unit?: string;
  range?: Range;
  choices?: Record<number, string>;
  maxBytes?: number;
  explain?: Explain;
  /** What it explains is listed at the top of the page. */
  isAlarm?: boolean;
  isReadOnly?: boolean;
  /** Polled in every cycle. */
  isLive?: boolean;
  /** Drawn against time on the first tab. */
  isPlotted?: boolean;
  /** Part of the work in hand, like a counter, so no backup holds it. */
  isState?: boolean;
  /** It reads back a measured value and not the target, so a write cannot be verified. */
  settles?: boolean;
  /** For a device that lists no `signs`: it counts as active while this toggle is on. */
  armedWhile?: Setting<boolean>;
  /** What must be said beside some values, such as another way to read them. */
  aside?(value: V): string | undefined;
  /** For a device that gives a value back in another spelling. */
  isSame?(asked: V, kept: V): boolean;
  /** Like a `Limit`, for one that must choose what to read. It runs on every write to the device. */
  check?(value: V, read: Read): ReturnType<Check>;
}

export interface Action<Wire = unknown> extends Row<Wire> {
  kind: 'action';
  inputs?: Inputs;
}

type Parts<V extends Value, Wire> = Omit<Setting<V, Wire>, 'kind'>;

export function setting<Wire>(
  parts: Parts<number, Wire> & { range: Range },
): Setting<number, Wire> {
  return { kind: 'number', ...parts };
}

/** A number that can only be read. It is shown to the decimals of `step`. */
export function reading<Wire>({
  step = 1,
  ...parts
}: Parts<number, Wire> & { step?: number }): Setting<number, Wire> {
  const range = { min: -Infinity, max: Infinity, step };
  return { kind: 'number', isReadOnly: true, range, ...parts };
}

export function toggle<Wire>(parts: Parts<boolean, Wire>): Setting<boolean, Wire> {
  return { kind: 'toggle', ...parts };
}

export function choice<Wire>(
  parts: Parts<number, Wire> & { choices: Record<number, string> },
): Setting<number, Wire> {
  return { kind: 'choice', ...parts };
}

export function text<Wire>(parts: Parts<string, Wire>): Setting<string, Wire> {
  return { kind: 'text', ...parts };
}

export function clock<Wire>(parts: Parts<string, Wire>): Setting<string, Wire> {
  return { kind: 'clock', isState: true, isLive: true, ...parts };
}

export function status<Wire>(
  parts: Parts<number, Wire> & { explain: Explain },
): Setting<number, Wire> {
  return { kind: 'status', isReadOnly: true, isLive: true, ...parts };
}

export function alarms<Wire>(
  parts: Parts<number, Wire> & { explain: Explain },
): Setting<number, Wire> {
  return status({ isAlarm: true, ...parts });
}

export function action<Wire>(parts: Omit<Action<Wire>, 'kind'>): Action<Wire> {
  return { kind: 'action', ...parts };
}

export function limit<const Rows extends readonly Setting[]>(
  rows: Rows,
  problemWith: (...values: ValuesOf<Rows>) => string | undefined,
): Limit {
  return { rows, problemWith: (values) => problemWith(...(values as ValuesOf<Rows>)) };
}

/** Explains a mask by the names of its bits. `first` is the number that the document gives bit 0. */
export function bits(names: Readonly<Record<number, string | undefined>>, first = 0): Explain {
  return (mask) =>
    Array.from({ length: 32 }, (_, bit) => bit)
      .filter((bit) => (mask >>> bit) & 1)
      .map((bit) => names[bit] ?? `Bit ${bit + first}, which no document explains`);
}

/** A value in words, with its unit. */
export function showValue(setting: Setting, value: Value): string {
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  if (typeof value === 'string') return value;
  if (setting.explain) return setting.explain(value).join('; ') || 'None';
  if (setting.choices) return setting.choices[value] ?? `Unknown (${value})`;
  return showNumber(setting, value);
}

/** What is known after a write. */
export function showReadBack(setting: Setting, kept: Value): string {
  const shown = showValue(setting, kept) || 'no text';
  return setting.settles
    ? `Not verified: the device gives ${shown}, which may be measured and not the target`
    : `Read back ${shown}`;
}

const CLOCK_SLACK_MS = 15_000;

/** Whether what was read back is what was written. */
export function agrees(setting: Setting, asked: Value, kept: Value): boolean {
  if (setting.isSame) return setting.isSame(asked, kept);
  if (setting.kind !== 'clock') return showValue(setting, asked) === showValue(setting, kept);
  return Math.abs(clockMs(String(asked)) - clockMs(String(kept))) < CLOCK_SLACK_MS;
}

/** What is wrong with a value, as far as can be told without asking the device. */
export function problemWith(setting: Setting, value: Value): string | undefined {
  const { kind, label } = setting;
  if (setting.isReadOnly) return `${label} can only be read.`;
  if (kind === 'toggle') return typeof value === 'boolean' ? undefined : `${label} is on or off.`;
  if (kind === 'clock' && Number.isNaN(clockMs(String(value)))) {
    return `${label} takes a date and a time, such as 2026-03-01 14:05:00.`;
  }
  if (kind === 'choice' && typeof value !== 'number') return `${label} takes a number.`;
  return problemWithInput(setting, value);
}
