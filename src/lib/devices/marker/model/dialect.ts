// The marker has one set of abilities and two protocols. They give some numbers other meanings:
// 9B reads temperatures over TCP, and deletes the message table over RS-232. So they share no table.
import type { Facts } from '$lib/instrument/device';
import type { AskOptions } from '$lib/instrument/queue';
import type { Status } from './status';

/** The marker has answered, and has not done it. */
export class Refused extends Error {}

export type Light = 'The pointer' | 'The laser' | 'A print session';

/** Waits for all of them, and then throws the first failure. */
export async function allOf(requests: Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(requests)).find((each) => each.status === 'rejected');
  if (failed) throw failed.reason;
}

export type Tunable =
  'pixelTime' | 'pixelPower' | 'speed' | 'power' | 'motion' | 'distance' | 'velocity' | 'selection';
export const SCALED: readonly Tunable[] = ['pixelTime', 'pixelPower', 'speed', 'power'];
export const DYNAMIC = { getMode: 0x08, set: 0x10, get: 0x20 } as const;
export const GET_SELECTION = 2;

export const START_REFUSALS: Record<number, string> = {
  0x0848: 'Marking did not start, because an alarm is active.',
  0x0c0c: 'Marking did not start, because the message does not exist or is not valid.',
};
export const NO_TRIGGER =
  'The marker ignored the trigger. It must be in printing mode, with no alarm.';
export const RELOAD_PENDING = 'The marker is about to reload the message. Try again.';

export interface Offset {
  xUm: number;
  yUm: number;
  isRelative: boolean;
  /** It holds for the next mark only. */
  isOnce: boolean;
}

export interface Transfer extends Pick<AskOptions, 'isConfirmed'> {
  /** The RAM disk only, and not the hard disk. */
  isVolatile?: boolean;
  /** What the marker does with an uploaded file. Over TCP only. */
  afterwards?: number;
  /** Takes the fraction that is done. It throws to cancel. */
  progress(fraction: number): void;
}

export interface Files {
  list(extension: string): Promise<string[]>;
  upload(name: string, bytes: Uint8Array, transfer: Transfer): Promise<void>;
  download(name: string, transfer: Transfer): Promise<Uint8Array>;
  remove(name: string, options: AskOptions): Promise<void>;
}

export interface Fifo {
  /** How many fields, from 0 on, can have one. */
  fields: number;
  /** Zero if it is off. */
  size(): Promise<number>;
  /** Empties it too. Resolves with what the marker has granted: the fields count from 0. */
  resize(
    size: number,
    fields: number,
    options: AskOptions,
  ): Promise<{ size: number; fields: number }>;
  /** How many entries wait, and the newest. RS-232 cannot tell. */
  look?(field: number): Promise<{ fill: number; newest?: string }>;
}

export interface Dialect {
  identify(): Promise<Facts>;
  /** Resolves with the reply's data, after any acknowledgement. */
  send(command: number, data?: Iterable<number>, options?: AskOptions): Promise<Uint8Array>;
  status(options?: AskOptions): Promise<Status>;
  select(message: string): Promise<void>;
  /** 0 is without end, 1 is one at once, and -1 is one at the next trigger. */
  start(copies: number): Promise<void>;
  stop(options?: AskOptions): Promise<void>;
  /** Ends marking, the pointer and the print session. Throws unless each is acknowledged. */
  standDown(options: AskOptions): Promise<void>;
  /** What has been turned on here that the status does not show. */
  lit: Set<Light>;
  trigger(): Promise<void>;
  point(isOn: boolean): Promise<void>;
  longestText: { ascii: number; utf8: number };
  readText(field: number): Promise<string>;
  /** Resolves with whether it was taken. A FIFO that is full takes nothing. */
  writeText(field: number, text: string): Promise<boolean>;
  /** Empty if it has no value yet. */
  readCounter(field: number): Promise<string>;
  writeCounter(field: number, value: bigint): Promise<void>;
  readClock(): Promise<string>;
  writeClock(time: string): Promise<void>;
  get(what: Tunable): Promise<number>;
  set(what: Tunable, value: number): Promise<void>;
  /** Resolves with the total offset, in micrometres. */
  shift(offset: Offset): Promise<number[]>;
  transform(orders: string): Promise<void>;
  /** Has the marker draw its message to dump.svg on its RAM disk. */
  draw(): Promise<void>;
  fifo: Fifo;
  files: Files;
  /** The last alarms. Over RS-232 only. */
  history?(): Promise<string[]>;
  /** Over RS-232 only. */
  panic?(): Promise<void>;
  leave?(): Promise<void>;
}
