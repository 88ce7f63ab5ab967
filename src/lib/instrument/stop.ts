// Stop, for every device:
//
//   ┌─► send its stop frames ─► read its condition ─► safe? ─► Stopped
//   └───────────────────────────── no ◄───────────────┘
//
// After `VERDICT_MS` the user is told "Still on" or "Not confirmed". The rounds then go on more
// slowly, and the verdict follows them, until the device is safe or a person arms it.
import type { Verdict } from '$lib/links/stopping';
import { messageOf } from '$lib/text/errors';
import type { Condition } from './gate';
import { pause } from './pause';

export interface Stoppable {
  /** Throws if a frame went unconfirmed whose effect no reading shows. */
  sendFrames(): Promise<void>;
  assess(): Promise<Condition>;
  /** What the device's readings last showed, for when a round is slow. */
  lastKnown(): Condition | undefined;
}

const VERDICT_MS = 2500;
const PAUSE_MS = { beforeVerdict: 100, afterVerdict: 1000 };
const OUTCOMES = { safe: 'stopped', active: 'stillOn', unknown: 'notConfirmed' } as const;
const NO_ANSWER: Condition = { state: 'unknown', reason: 'The device has not answered.' };

const verdictOn = ({ state, reason }: Condition): Verdict => ({ outcome: OUTCOMES[state], reason });

async function round(device: Stoppable): Promise<Condition> {
  const failure = await device.sendFrames().then(() => undefined, messageOf);
  const condition = await device.assess();
  return failure && condition.state !== 'active'
    ? { state: 'unknown', reason: failure }
    : condition;
}

/** Resolves with the first verdict. `tell` gets that one and each that follows. */
export function stopUntilConfirmed(
  device: Stoppable,
  ended: AbortSignal,
  tell: (verdict: Verdict) => void,
): Promise<Verdict> {
  return new Promise((resolve) => {
    let latest: Condition | undefined;
    let isTold = false;
    function conclude(): void {
      const known = device.lastKnown();
      const verdict = verdictOn(latest ?? (known?.state === 'active' ? known : NO_ANSWER));
      isTold = true;
      clearTimeout(deadline);
      tell(verdict);
      resolve(verdict);
    }
    const deadline = setTimeout(conclude, VERDICT_MS);
    void (async () => {
      do {
        latest = await round(device);
        if (isTold && ended.aborted) return;
        if (latest.state === 'safe' || latest.isBlindSpot) return conclude();
        if (isTold) conclude();
        await pause(isTold ? PAUSE_MS.afterVerdict : PAUSE_MS.beforeVerdict, ended);
      } while (!ended.aborted);
      if (!isTold) conclude();
    })();
  });
}
