import { messageOf } from '$lib/bytes/errors';
import type { Link } from '$lib/links/link';
import type { Device, Driver } from './device';
import { RequestQueue, Stopped } from './queue';
import { problemWith, showValue, type Action, type Setting, type Value } from './settings';

/** A connected device. Every write is checked first and read back after. */
export class Instrument {
  readonly queue: RequestQueue;
  readonly driver: Driver;
  /** Gets every value that is read, whoever asked for it. */
  onValue: (setting: Setting, value: Value) => void = () => {};
  #stops = 0;
  #changes: Promise<unknown> = Promise.resolve();

  constructor(device: Device, link: Link) {
    this.queue = new RequestQueue(link, device.protocol);
    this.driver = device.driver(this.queue);
  }

  async read<V extends Value>(setting: Setting<V>): Promise<V> {
    const value = await this.driver.read(setting);
    this.onValue(setting, value);
    return value as V;
  }

  /** Resolves with the value that was read back. */
  write<V extends Value>(setting: Setting<V>, value: V, isConfirmed = false): Promise<V> {
    return this.#inTurn(async (checkNotStopped) => {
      const problem = problemWith(setting, value) ?? (await this.#refusal(setting, value));
      if (problem) throw new Error(problem);
      checkNotStopped();
      await this.driver.write(setting, value, { isConfirmed });
      const kept = await this.read(setting).catch((cause: unknown) => {
        const message = `${setting.label} was written, but not read back. ${messageOf(cause)}`;
        throw new Error(message, { cause });
      });
      const [asked, got] = [showValue(setting, value), showValue(setting, kept)];
      if (asked === got || setting.settles) return kept;
      throw new Error(`${setting.label} was set to ${asked}, but the device reads back ${got}.`);
    });
  }

  run(action: Action, isConfirmed = false): Promise<void> {
    return this.#inTurn(() => this.driver.run(action, { isConfirmed }));
  }

  arm(): void {
    this.queue.arm();
  }

  /** Disarms, cancels what waits, and ends emission and motion. */
  async stop(): Promise<void> {
    this.#stops++;
    this.queue.halt();
    try {
      await this.driver.stop();
    } catch (cause) {
      const advice = 'Use the key switch or the emergency stop.';
      throw new Error(`Stop was not confirmed. ${advice} ${messageOf(cause)}`, { cause });
    }
  }

  /** A machine that was only watched is left running; one that was armed here is stopped. */
  async close(): Promise<void> {
    try {
      if (this.queue.isArmed) await this.stop();
    } finally {
      await this.queue.close();
    }
  }

  async #refusal<V extends Value>(setting: Setting<V>, value: V): Promise<string | undefined> {
    const { armedWhile, label } = setting;
    if (armedWhile && !this.queue.isArmed && (await this.read(armedWhile))) {
      return `${armedWhile.label} is on. Arm the device to change ${label.toLowerCase()}, or press Stop.`;
    }
    return setting.check?.(value, (other) => this.read(other));
  }

  /** One change at a time: two that each pass their check could break a limit together. */
  #inTurn<T>(change: (checkNotStopped: () => void) => Promise<T>): Promise<T> {
    const stops = this.#stops;
    const checkNotStopped = (): void => {
      if (stops !== this.#stops) throw new Stopped('Stop cancelled the command.');
    };
    const result = this.#changes.then(checkNotStopped).then(() => change(checkNotStopped));
    this.#changes = result.catch(() => {});
    return result;
  }
}

export function connect(device: Device, link: Link): Instrument {
  return new Instrument(device, link);
}
