// The one rule for what may be sent to a device.
import type { Effect } from './protocol';
import type { AskOptions } from './request';

export interface Condition {
  /** Active is emitting, moving, marking, or able to start by itself. */
  state: 'safe' | 'active' | 'unknown';
  reason: string;
  /** It is unknown only because the device has no means to tell, so asking again is of no use. */
  isBlindSpot?: boolean;
}

const CHANGES: readonly Effect[] = ['write', 'once', 'erases'];

/** Why a request may not go, whatever the device's condition. */
export function refusalOf(
  effect: Effect,
  { isConfirmed }: AskOptions,
  isArmed: boolean,
): string | undefined {
  if ((effect === 'emits' || effect === 'moves') && !isArmed) {
    return `Arm the device first: this command ${effect}.`;
  }
  if (effect === 'erases' && !isConfirmed) {
    return 'This command erases or overwrites data, and has not been confirmed.';
  }
  return undefined;
}

/** Whether a request needs either arming or a device that is known to be safe. */
export function isGated(effect: Effect, { isUrgent, isSafer }: AskOptions): boolean {
  return CHANGES.includes(effect) && !isUrgent && !isSafer;
}

export function refuseUnlessSafe({ state, reason }: Condition): void {
  if (state === 'safe') return;
  const advice =
    state === 'active'
      ? 'Arm the device to change it while it is active, or press Stop.'
      : 'Arm the device to change it while it is not known to be safe.';
  throw new Error(`${reason} ${advice}`);
}
