import type { Effect } from './protocol';

export interface AskOptions {
  /** For Stop: it goes before everything that waits, and does not wait long for another's reply. */
  isUrgent?: boolean;
  /** It turns off what emits or moves, so it needs no arming. */
  isSafer?: boolean;
  /** It goes after everything else that waits. */
  isPoll?: boolean;
  /** The user has been told what this erases, and has agreed. */
  isConfirmed?: boolean;
  /** It is not retried, whatever it does. */
  isOnce?: boolean;
  /** The device sends nothing back. */
  isUnanswered?: boolean;
  /** The request is a piece of a file and no frame. It counts as overwriting, and any frame answers it. */
  isData?: boolean;
  /** The reply is a piece of a file, of this length, and no frame. */
  dataBytes?: number;
  /** For a driver's `write` in a restore: all that is being written, by row. */
  planned?: ReadonlyMap<object, unknown>;
  timeoutMs?: number;
  /** Withdraws the request, or gives up on its reply. */
  signal?: AbortSignal;
}

export type Ask = (request: Uint8Array, options?: AskOptions) => Promise<Uint8Array>;

/** A request in the queue. */
export interface Job extends AskOptions {
  request: Uint8Array;
  effect: Effect;
  /** The conversation that it is part of. */
  turn?: symbol;
  sends: number;
  sentAtMs: number;
  /** For a change to a device that is not armed: until then, it is known to be safe. */
  goodUntilMs?: number;
  timer?: ReturnType<typeof setTimeout>;
  sawDamage: boolean;
  /** As it went out. */
  wire?: Uint8Array;
  /** The log's copy of the same bytes, if they have come back. */
  copy?: Uint8Array;
  /** How many unreadable bytes have come since then. Enough of them may have been the reply. */
  bytesAfterCopy?: number;
  /** How far the reply had come when its time first ran out. */
  overdue?: { heldBytes: number; logged: number };
  /** What has come of `dataBytes`. */
  data?: Uint8Array;
  resolve(reply: Uint8Array): void;
  reject(cause: Error): void;
}

export class NoAnswer extends Error {}
export class Stopped extends Error {}

/** For a frame of Stop, or its read-back: the whole procedure is repeated, so one try is enough. */
export const AT_ONCE = { isUrgent: true, isOnce: true } as const;

const ATTEMPTS = 3;

export const isRepeatable = (effect: Effect): boolean =>
  effect === 'read' || effect === 'write' || effect === 'safer';

export function mayRepeat({ effect, sends, isOnce, dataBytes }: Job): boolean {
  return isRepeatable(effect) && !isOnce && !dataBytes && sends < ATTEMPTS;
}

/** Lower goes first. */
export function rankOf({ isUrgent, isPoll }: Job): number {
  return isUrgent ? 0 : isPoll ? 2 : 1;
}
