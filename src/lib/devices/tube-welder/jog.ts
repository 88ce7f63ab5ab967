import { pause } from '$lib/instrument/pause';
import { Stopped, type Ask } from '$lib/instrument/queue';
import { MOTOR, request } from './frames';

/** The page says every 100 ms that the control is still held. A page that hangs does not. */
export const HOLD_MS = 500;
const WATCH_MS = 50;

export interface JogHost {
  ask: Ask;
  /** Stops a motor, and makes sure that it stands. */
  halt(motor: number): Promise<void>;
  untilStop(): AbortSignal;
  isLost(): boolean;
}

/** Runs a motor for as long as something keeps saying that it should. */
export class Jog {
  readonly #host: JogHost;
  #held?: { released: AbortController; untilMs: number };
  #last: Promise<unknown> = Promise.resolve();

  constructor(host: JogHost) {
    this.#host = host;
  }

  /** Resolves once the motor stands again. */
  press(motor: number, isForwards: boolean): Promise<void> {
    this.release();
    const held = (this.#held = {
      released: new AbortController(),
      untilMs: performance.now() + HOLD_MS,
    });
    const stopped = this.#host.untilStop();
    const watch = setInterval(() => {
      if (performance.now() > held.untilMs || stopped.aborted || this.#host.isLost())
        held.released.abort();
    }, WATCH_MS);
    const run = this.#last.then(() =>
      this.#run(motor, isForwards, AbortSignal.any([held.released.signal, stopped])),
    );
    this.#last = run.catch(() => {});
    return run.finally(() => clearInterval(watch));
  }

  hold(): void {
    if (this.#held) this.#held.untilMs = performance.now() + HOLD_MS;
  }

  release(): void {
    this.#held?.released.abort();
  }

  async #run(motor: number, isForwards: boolean, signal: AbortSignal): Promise<void> {
    const order = request('board', isForwards ? MOTOR.runForwards : MOTOR.runBackwards, motor, 0);
    let failure: unknown;
    try {
      await this.#host.ask(order, { signal });
      while (!signal.aborted) await pause(HOLD_MS, signal);
    } catch (thrown) {
      // It was withdrawn before it was sent, so nothing has moved.
      if (thrown instanceof Stopped) return;
      if (!signal.aborted) failure = thrown;
    }
    await this.#host.halt(motor).catch((cause: Error) => {
      throw new Error(`The motor may still be running. Use the emergency stop. ${cause.message}`, {
        cause,
      });
    });
    if (failure) throw failure;
  }
}
