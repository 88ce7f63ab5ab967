import type { Assumption, Switches } from './assumptions';
import { initialOf, type Given, type Inputs } from './inputs';
import type { Protocol } from './protocol';
import type { AskOptions, RequestQueue } from './queue';
import type { Action, Limit, Read, Setting, Value } from './settings';
import type { Sign } from './signs';
import type { MakeSimulator } from './simulation';
import { effectsOf } from './switches';

/** "Model" says which backups fit a device, and "Serial number" tells it from its like. */
export type Facts = [label: string, value: string][];

/** The device answered, but does not have what was asked for. */
export class Unavailable extends Error {}

/** Something that a backup holds beside the settings. */
export interface DeviceFile {
  name: string;
  /** `progress` takes the fraction that is done, and throws to cancel. */
  read(progress: (fraction: number) => void): Promise<Uint8Array>;
}

/** Turns rows of the table into requests. It passes `options` on to the queue. */
export interface Driver<Wire = unknown> {
  /** Reads only. Throws if something else is on the line. */
  identify(): Promise<Facts>;
  /** Options that `identify` has found out. They choose the table. */
  detected?(): Given;
  read(setting: Setting<Value, Wire>, options?: AskOptions): Promise<Value>;
  write(setting: Setting<Value, Wire>, value: Value, options: AskOptions): Promise<void>;
  /** May resolve with what the device answered, in words. */
  run(action: Action<Wire>, options: AskOptions, given: Given): Promise<string | undefined>;
  /**
   * One round of Stop: urgent requests, all queued at once. The device's signs then show whether
   * they worked, so it need throw only if one went unconfirmed whose effect no sign shows.
   */
  stop(): Promise<void>;
  /** What it has turned on that no reading shows, such as a pointer. The device is active till then. */
  unseen?(): string | undefined;
  /** Takes the place of polling, for a device that reports by itself. Runs until the link ends. */
  watch?(): Promise<void>;
  /** Why a value cannot be trusted now. With it, only the rows of signs go stale by age. */
  doubt?(setting: Setting<Value, Wire>): string | undefined;
  /** Why the device itself flags a value as wrong. No such value may be read or shared. */
  invalid?(setting: Setting<Value, Wire>): string | undefined;
  /** Why a row or a raw frame may not be sent now, because it would spoil work in hand. */
  forbids?(what: Setting<Value, Wire> | Action<Wire> | Uint8Array): Promise<string | undefined>;
  /** What is wrong with the readings as a whole. It is shown at the top of the page. */
  warning?(): string | undefined;
  /** For a backup. What cannot be listed is given as a file that fails to be read. */
  files?(): Promise<DeviceFile[]>;
  /** The faults that the device itself has recorded, one line each, for the report. */
  history?(): Promise<string[]>;
  /** Reads that no row makes, by label, for the check. Each resolves with its answer in words. */
  otherReads?: Record<string, () => Promise<string>>;
  /** Functions that the device's own view calls with `connection.tasks()`. */
  tasks?: object;
  /** Sent to that view five times a second, as `connection.own()`. Keep it small. */
  state?(): unknown;
  /** Last words before the user disconnects. For a lost link too, use `queue.ended`. */
  leave?(): Promise<void>;
}

/** What a driver may ask of the instrument that it works for. */
export interface DriverHost<Wire = unknown> {
  /** Hands in every value that one frame holds, so that the others are not polled as well. */
  share(valueOf: (setting: Setting<Value, Wire>) => Value | undefined): void;
  read: Read;
  /** Aborted by the next Stop, and when the link ends. */
  untilStop(): AbortSignal;
  /** Adds a line to the changes in the service report. */
  note(change: string): void;
  /** Why what is read cannot be fully relied on, if so. A driver's own recordings keep it. */
  caveat(): string | undefined;
}

export interface Group<Wire = unknown> {
  title: string;
  /** By id. Ids are unique in a device, and stable. */
  rows: Record<string, Setting<Value, Wire> | Action<Wire>>;
  /** One of the device's `tabs`. Without it, the first. */
  tab?: string;
  /** `form` offers its actions one at a time, from a list. `hidden` rows are only backed up. */
  style?: 'form' | 'hidden';
}

export interface Device<Wire = unknown> {
  serial: SerialOptions;
  /** Without them, the user is offered every port. */
  filters?: SerialPortFilter[];
  /** The relay's endpoint, and the usual port. The option `transport` is then `network`. */
  network?: { kind: string; port: number };
  protocol: Protocol;
  groups: readonly Group<Wire>[];
  /** Its own tabs. Its view is shown on each, and is told which. Without them, "Overview". */
  tabs?: readonly string[];
  /** Those of its tabs that are for setting it up, and not for daily work. They come last. */
  setUpTabs?: readonly string[];
  /** What the documents leave open, and what the driver takes it to be. */
  assumptions: readonly (string | Assumption)[];
  /** They reach `configure` among the options. Each checksum has one without being listed. */
  switches?: Switches;
  /** What helps the search. */
  search?: {
    /** Beside the usual ones. */
    baudRates?: readonly number[];
    /** Options under which a silent device might answer, such as other addresses. */
    guesses?: readonly Given[];
    /** Other protocols that such a device is known to speak, told by its answer as Latin-1. */
    strangers?: readonly { answer: RegExp; says: string }[];
  };
  /** The checks that the switches give up. `configured` sets it. */
  relaxed?: string;
  /** The switches that the condition rests on. `configured` sets it. */
  proviso?: string;
  /** What shows it to be active. Without them, its toggles that are marked as hazards. */
  signs?: readonly Sign[];
  /** What it can do that no sign shows. With this, it is never known to be safe. */
  blindSpot?: string;
  limits?: readonly Limit[];
  /** Nothing in it emits or moves, so the page offers no Arm and no Stop. */
  isHarmless?: boolean;
  /** For a device that cannot be told to stop: what the user must know beforehand. */
  stopWarning?: string;
  /** What the user may choose before connecting. Every one has a default that works. */
  options?: Inputs;
  /** All that the options change. It may also get options that `options` does not list. */
  configure?(options: Given): Partial<Device<Wire>>;
  driver(queue: RequestQueue, host: DriverHost<Wire>): Driver<Wire>;
  simulator: MakeSimulator;
}

/** A line of the catalogue. */
export interface DeviceEntry {
  id: string;
  name: string;
  purpose: string;
  load(): Promise<{ device: Device }>;
}

export function configured(device: Device, options: Given = {}): Device {
  const all = { ...initialOf(device.options), ...initialOf(device.switches), ...options };
  const own = { ...device, ...device.configure?.(all) };
  return { ...own, ...effectsOf(own, all) };
}

export function rowsOf({ groups }: Pick<Device, 'groups'>): Map<string, Setting | Action> {
  return new Map(groups.flatMap(({ rows }) => Object.entries(rows)));
}

export function settingsOf(device: Pick<Device, 'groups'>): [id: string, setting: Setting][] {
  return [...rowsOf(device)].flatMap(([id, row]) => (row.kind === 'action' ? [] : [[id, row]]));
}

export function shownSettingsOf({ groups }: Device): [id: string, setting: Setting][] {
  return settingsOf({ groups: groups.filter(({ style }) => style !== 'hidden') });
}

export function factOf(facts: Facts, wanted: 'Model' | 'Serial number'): string {
  return facts.find(([label]) => label === wanted)?.[1] ?? '';
}
