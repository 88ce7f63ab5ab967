import type { Effect } from './protocol';

export interface AskOptions {
  /** For Stop: it goes before everything that waits. */
  isUrgent?: boolean;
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
  sawDamage: boolean;
  /** What has come of `dataBytes`. */
  data?: Uint8Array;
  resolve(reply: Uint8Array): void;
  reject(cause: Error): void;
}

export class NoAnswer extends Error {}
export class Stopped extends Error {}

const ATTEMPTS = 3;

export function mayRepeat({ effect, sends, isOnce, dataBytes }: Job): boolean {
  return (effect === 'read' || effect === 'write') && !isOnce && !dataBytes && sends < ATTEMPTS;
}

/** Lower goes first. */
export function rankOf({ isUrgent, isPoll }: Job): number {
  return isUrgent ? 0 : isPoll ? 2 : 1;
}
