import type { Protocol } from './protocol';
import type { AskOptions, RequestQueue } from './queue';
import type { Action, Setting, Value } from './settings';
import type { MakeSimulator } from './simulation';

export type Facts = [label: string, value: string][];

/** Turns rows of the table into requests. It passes `options` on to the queue. */
export interface Driver<Wire = unknown> {
  /** Reads only. Throws if something else is on the line. */
  identify(): Promise<Facts>;
  read(setting: Setting<Value, Wire>): Promise<Value>;
  write(setting: Setting<Value, Wire>, value: Value, options: AskOptions): Promise<void>;
  run(action: Action<Wire>, options: AskOptions): Promise<void>;
  /** Ends emission and motion with urgent requests. Throws unless the device confirms it. */
  stop(): Promise<void>;
}

export interface Group<Wire = unknown> {
  title: string;
  /** By id. Ids are unique in a device, and stable. */
  rows: Record<string, Setting<Value, Wire> | Action<Wire>>;
}

export interface Device<Wire = unknown> {
  serial: SerialOptions;
  /** Without them, the user is offered every port. */
  filters?: SerialPortFilter[];
  protocol: Protocol;
  groups: readonly Group<Wire>[];
  /** What the documents leave open, and what the driver takes it to be. */
  assumptions: readonly string[];
  driver(queue: RequestQueue): Driver<Wire>;
  simulator: MakeSimulator;
}

/** A line of the catalogue. */
export interface DeviceEntry {
  id: string;
  name: string;
  purpose: string;
  load(): Promise<{ device: Device }>;
}

export function rowsOf(device: Device): Map<string, Setting | Action> {
  return new Map(device.groups.flatMap(({ rows }) => Object.entries(rows)));
}

export function settingsOf(device: Device): [id: string, setting: Setting][] {
  return [...rowsOf(device)].flatMap(([id, row]) => (row.kind === 'action' ? [] : [[id, row]]));
}
