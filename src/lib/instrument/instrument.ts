import { messageOf } from '$lib/bytes/errors';
import type { Link } from '$lib/links/link';
import { settingsOf, type Device, type Driver } from './device';
import { checked, type Given } from './inputs';
import { RequestQueue, Stopped } from './queue';
import { agrees, problemWith, showValue, type Action, type Setting, type Value } from './settings';
import type { TrafficLog } from './traffic';

const UNCONFIRMED = 'Something would be lost, and that has not been confirmed.';

/** A connected device. Every write is checked first and read back after. */
export class Instrument {
  readonly queue: RequestQueue;
  readonly driver: Driver;
  /** Gets every value that is read, whoever asked for it. */
  onValue: (setting: Setting, value: Value) => void = () => {};
  /** Gets every change that was made, in words. */
  onChange: (change: string) => void = () => {};
  #settings: Setting[] = [];
  readonly #listeners = new Set<(setting: Setting, value: Value) => void>();
  /** The device may hang up in answer to a goodbye, and that is no loss. */
  isLeaving = false;
  #stop = new AbortController();
  #changes: Promise<unknown> = Promise.resolve();

  constructor(device: Device, link: Link, traffic?: TrafficLog) {
    this.queue = new RequestQueue(link, device.protocol, traffic);
    this.use(device);
    this.driver = device.driver(this.queue, {
      share: (valueOf) => {
        for (const setting of this.#settings) this.#report(setting, valueOf(setting));
      },
      read: (setting) => this.read(setting),
      untilStop: () => this.#stop.signal,
      note: (change) => this.onChange(change),
    });
    void this.queue.ended.then(() => this.#stop.abort());
  }

  /** Takes another table for the same device. */
  use(device: Device): void {
    this.#settings = settingsOf(device).map(([, setting]) => setting);
    this.queue.traffic.protocol = device.protocol;
  }

  async read<V extends Value>(setting: Setting<V>): Promise<V> {
    const value = await this.driver.read(setting);
    this.#report(setting, value);
    return value as V;
  }

  /** Runs `work` with a read that does not ask again for what has come since `work` began. */
  async sweep<T>(work: (read: (setting: Setting) => Promise<Value>) => Promise<T>): Promise<T> {
    const seen = new Map<Setting, Value>();
    const listener = (setting: Setting, value: Value): void => void seen.set(setting, value);
    this.#listeners.add(listener);
    try {
      return await work(async (setting) => seen.get(setting) ?? this.read(setting));
    } finally {
      this.#listeners.delete(listener);
    }
  }

  /** Resolves with the value that was read back. */
  write<V extends Value>(setting: Setting<V>, value: V, isConfirmed = false): Promise<V> {
    return this.#inTurn(async (checkNotStopped) => {
      if (setting.confirm && !isConfirmed) throw new Error(UNCONFIRMED);
      const problem = problemWith(setting, value) ?? (await this.#refusal(setting, value));
      if (problem) throw new Error(problem);
      checkNotStopped();
      await this.driver.write(setting, value, { isConfirmed });
      const asked = showValue(setting, value);
      const kept = await this.read(setting).catch((cause: unknown) => {
        this.onChange(`${setting.label} set to ${asked}, not read back`);
        const message = `${setting.label} was written, but not read back. ${messageOf(cause)}`;
        throw new Error(message, { cause });
      });
      const got = showValue(setting, kept);
      this.onChange(`${setting.label} set to ${asked}, read back ${got}`);
      if (agrees(setting, value, kept) || setting.settles) return kept;
      throw new Error(`${setting.label} was set to ${asked}, but the device reads back ${got}.`);
    });
  }

  run(action: Action, isConfirmed = false, given?: Given): Promise<string | undefined> {
    return this.#inTurn(async () => {
      if (action.confirm && !isConfirmed) throw new Error(UNCONFIRMED);
      const filled = checked(action.inputs, given);
      const answer = await this.driver.run(action, { isConfirmed }, filled);
      const shown = Object.entries(action.inputs ?? {}).map(([id, { label, choices, unit = '' }]) =>
        `${label}: ${choices?.[filled[id]] ?? filled[id]} ${unit}`.trim(),
      );
      this.onChange([action.label, ...shown].join(', '));
      return answer;
    });
  }

  /** Sends a frame that the user has typed: once, and only while armed, whatever it seems to do. */
  sendRaw(frame: Uint8Array, isConfirmed = false): Promise<Uint8Array> {
    return this.#inTurn(() => {
      if (!this.queue.isArmed)
        throw new Error('Arm the device first: a raw command could do anything.');
      this.onChange(`Raw command: ${this.queue.traffic.protocol.describe(frame, 'sent').summary}`);
      return this.queue.ask(frame, { isConfirmed, isOnce: true });
    });
  }

  arm(): void {
    this.queue.arm();
  }

  untilStop(): AbortSignal {
    return this.#stop.signal;
  }

  /** Disarms, cancels what waits, and ends emission and motion. */
  async stop(): Promise<void> {
    const stopped = this.#stop;
    if (this.queue.isOpen) this.#stop = new AbortController();
    this.queue.halt();
    stopped.abort();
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
      this.isLeaving = this.queue.isOpen;
      if (this.isLeaving) await this.driver.leave?.().catch(() => {});
    } finally {
      await this.queue.close();
    }
  }

  #report(setting: Setting, value: Value | undefined): void {
    if (value === undefined) return;
    this.onValue(setting, value);
    for (const listener of this.#listeners) listener(setting, value);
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
    const { signal } = this.#stop;
    const checkNotStopped = (): void => {
      if (signal.aborted && this.queue.isOpen) throw new Stopped('Stop cancelled the command.');
    };
    const result = this.#changes.then(checkNotStopped).then(() => change(checkNotStopped));
    this.#changes = result.catch(() => {});
    return result;
  }
}

export function connect(device: Device, link: Link): Instrument {
  return new Instrument(device, link);
}
