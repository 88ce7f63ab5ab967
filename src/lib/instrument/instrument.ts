import type { Link } from '$lib/links/link';
import type { StopState, Verdict } from '$lib/links/stopping';
import { messageOf } from '$lib/text/errors';
import { ConditionWatch } from './condition';
import { settingsOf, shownSettingsOf, type Device, type Driver } from './device';
import { refuseUnlessSafe, type Condition } from './gate';
import { checked, type Given } from './inputs';
import { brokenLimit } from './limits';
import { AT_ONCE, RequestQueue, Stopped, type AskOptions } from './queue';
import { agrees, problemWith, showReadBack, showValue } from './settings';
import type { Action, Read, Setting, Value } from './settings';
import { stopUntilConfirmed, type Stoppable } from './stop';
import type { TrafficLog } from './traffic';

const UNCONFIRMED = 'Something would be lost, and that has not been confirmed.';
export const UNIDENTIFIED = 'The device has not been identified.';
const MAY_BE_ECHO =
  'Every reply so far is a copy of its request, so it may be only the echo of the adapter.';
const ECHO_READS = 9;

const isNoNumber = (value: Value): boolean => typeof value === 'number' && !Number.isFinite(value);

/** A connected device. Every write is checked first and read back after. */
export class Instrument {
  readonly queue: RequestQueue;
  readonly driver: Driver;
  readonly conditions: ConditionWatch;
  /** The condition by the readings at hand, if something keeps them fresh. */
  lastKnown: () => Condition | undefined = () => undefined;
  stopState: StopState = { presses: 0 };
  onStopState: () => void = () => {};
  /** Gets every value that is read, whoever asked for it. */
  onValue: (setting: Setting, value: Value) => void = () => {};
  /** Gets every change that was made, in words. */
  onChange: (change: string) => void = () => {};
  #device: Device;
  #settings: Setting[] = [];
  /** What was written to rows that read back a measured value. Limits hold for the target. */
  readonly #targets = new Map<Setting, Value>();
  readonly #listeners = new Set<(setting: Setting, value: Value) => void>();
  /** The device may hang up in answer to a goodbye, and that is no loss. */
  isLeaving = false;
  /** The port was opened for the log and the raw command, with no word of what is on it. */
  isUnidentified = false;
  #stop = new AbortController();
  #stopping?: { verdict: Promise<Verdict>; ended: AbortController };
  #changes: Promise<unknown> = Promise.resolve();

  constructor(device: Device, link: Link, traffic?: TrafficLog) {
    this.queue = new RequestQueue(link, device.protocol, traffic);
    this.conditions = new ConditionWatch(
      device,
      () => this.driver.unseen?.(),
      () => this.caveat,
    );
    this.use((this.#device = device));
    if (!device.isHarmless) this.queue.assess = () => this.assess();
    this.driver = device.driver(this.queue, {
      share: (valueOf) => {
        for (const setting of this.#settings) this.#report(setting, valueOf(setting));
      },
      read: (setting) => this.read(setting),
      untilStop: () => this.#stop.signal,
      note: (change) => this.onChange(change),
      caveat: () => this.caveat,
    });
    void this.queue.ended.then(() => {
      this.#stop.abort();
      this.#stopping?.ended.abort();
    });
  }

  /** Why what is read cannot be fully relied on, if so. */
  get caveat(): string | undefined {
    if (this.isUnidentified) return UNIDENTIFIED;
    return this.queue.reception.echo.isInDoubt ? MAY_BE_ECHO : this.#device.relaxed;
  }

  /** If replies cannot be told from an echo so far, reads on until one can. */
  async ruleOutEcho(): Promise<void> {
    const rows = shownSettingsOf(this.#device);
    const { echo } = this.queue.reception;
    for (let i = 0; rows.length > 0 && i < ECHO_READS && echo.isInDoubt; i++)
      await this.read(rows[i % rows.length][1]).catch(() => {});
  }

  /** Takes another table for the same device. */
  use(device: Device): void {
    this.#device = device;
    this.conditions.use(device);
    this.#settings = settingsOf(device).map(([, setting]) => setting);
    this.queue.traffic.protocol = device.protocol;
  }

  async read<V extends Value>(setting: Setting<V>, options?: AskOptions): Promise<V> {
    const value = await this.driver.read(setting, options);
    if (isNoNumber(value)) throw new Error(`The device gives no number for "${setting.label}".`);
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

  /** The device's condition, read afresh. */
  async assess(): Promise<Condition> {
    const read = (): Promise<Condition> =>
      this.sweep((once) => this.conditions.assess(once, (setting) => this.read(setting)));
    const found = await read();
    if (!this.queue.reception.echo.isInDoubt) return found;
    await this.ruleOutEcho();
    return read();
  }

  /** Throws unless the device is armed, or reads as safe now. */
  async requireArmedOrSafe(): Promise<void> {
    if (!this.queue.isArmed) refuseUnlessSafe(await this.assess());
  }

  /** Like `read`, but it gives the target of a row that settles, where that is known. */
  readonly readForLimits: Read = async <V extends Value>(setting: Setting<V>) =>
    (this.#targets.get(setting) as V | undefined) ?? this.read(setting);

  /** Resolves with the value that was read back. */
  write<V extends Value>(
    setting: Setting<V>,
    value: V,
    isConfirmed = false,
    planned?: AskOptions['planned'],
  ): Promise<V> {
    return this.#inTurn(async (checkNotStopped) => {
      if (setting.confirm && !isConfirmed) throw new Error(UNCONFIRMED);
      const isSwitch = setting.hazard !== undefined || this.conditions.dependsOn(setting);
      const isSafer = isSwitch && value === false;
      const problem =
        problemWith(setting, value) ??
        (await this.driver.forbids?.(setting)) ??
        (isSafer ? undefined : await brokenLimit(this.#device, setting, value, this.readForLimits));
      if (problem) throw new Error(problem);
      checkNotStopped();
      this.#targets.delete(setting);
      await this.driver.write(setting, value, { isConfirmed, isSafer, planned });
      if (setting.settles) this.#targets.set(setting, value);
      const asked = showValue(setting, value);
      const kept = await this.read(setting).catch((cause: unknown) => {
        this.onChange(`${setting.label} set to ${asked}, not read back`);
        const message = `${setting.label} was written, but not read back. ${messageOf(cause)}`;
        throw new Error(message, { cause });
      });
      const got = showValue(setting, kept);
      const known = showReadBack(setting, kept).replace(/^./, (first) => first.toLowerCase());
      this.onChange(`${setting.label} set to ${asked}, ${known}`);
      if (agrees(setting, value, kept) || setting.settles) return kept;
      throw new Error(`${setting.label} was set to ${asked}, but the device reads back ${got}.`);
    });
  }

  run(action: Action, isConfirmed = false, given?: Given): Promise<string | undefined> {
    return this.#inTurn(async (checkNotStopped) => {
      await this.#refuseForbidden(action, checkNotStopped);
      if (action.confirm && !isConfirmed) throw new Error(UNCONFIRMED);
      const filled = checked(action.inputs, given);
      const answer = await this.driver.run(action, { isConfirmed }, filled);
      const shown = Object.entries(action.inputs ?? {}).map(([id, { label, choices, unit = '' }]) =>
        `${label}: ${choices?.[filled[id]] ?? filled[id]} ${unit}`.trim(),
      );
      this.onChange([action.label, ...shown].join(', ') + (answer ? `. ${answer}` : ''));
      return answer;
    });
  }

  /** Sends a frame that the user has typed: once, and only while armed, whatever it seems to do. */
  sendRaw(frame: Uint8Array, isConfirmed = false): Promise<Uint8Array> {
    return this.#inTurn(async (checkNotStopped) => {
      if (!this.queue.isArmed && !this.#device.isHarmless)
        throw new Error('Arm the device first: a raw command could do anything.');
      await this.#refuseForbidden(frame, checkNotStopped);
      this.onChange(`Raw command: ${this.queue.traffic.protocol.describe(frame, 'sent').summary}`);
      return this.queue.ask(frame, { isConfirmed, isOnce: true });
    });
  }

  arm(): void {
    if (this.#isStopping) throw new Error('Stop is still under way.');
    this.queue.arm();
    this.#stopping?.ended.abort();
  }

  untilStop(): AbortSignal {
    return this.#stop.signal;
  }

  /** Disarms, cancels what waits, and ends emission and motion. It never throws. */
  stop(): Promise<Verdict> {
    const stopped = this.#stop;
    if (this.queue.isOpen) this.#stop = new AbortController();
    this.queue.halt();
    stopped.abort();
    if (this.#stopping && this.#isStopping) return this.#stopping.verdict;
    this.#stopping?.ended.abort();
    const [presses, ended] = [this.stopState.presses + 1, new AbortController()];
    if (!this.queue.isOpen) ended.abort();
    this.stopState = { presses };
    const verdict = stopUntilConfirmed(this.#stoppable(), ended.signal, (found) => {
      if (this.stopState.presses !== presses) return;
      this.stopState = { presses, verdict: found };
      this.onStopState();
    });
    this.#stopping = { verdict, ended };
    this.onStopState();
    return verdict;
  }

  /** A machine that was only watched is left running; one that was armed here is stopped. */
  async close(): Promise<void> {
    try {
      if (this.queue.isArmed || this.#isStopping) await this.stop();
      this.isLeaving = this.queue.isOpen;
      if (this.isLeaving) await this.driver.leave?.().catch(() => {});
    } finally {
      await this.queue.close();
    }
  }

  get #isStopping(): boolean {
    return this.stopState.presses > 0 && !this.stopState.verdict;
  }

  #stoppable(): Stoppable {
    const { stopWarning, signs } = this.#device;
    // A driver with nothing to judge it by confirms Stop itself, by not throwing.
    const isTrusted = !signs && !this.conditions.canTell && !stopWarning;
    return {
      sendFrames: () => this.driver.stop(),
      assess: async () => {
        if (isTrusted)
          return this.conditions.qualified({
            state: 'safe',
            reason: 'The device has confirmed it.',
          });
        const found = await this.conditions.assessAtOnce((row) => this.read(row, AT_ONCE));
        const isBeyond = stopWarning && found.state !== 'safe';
        return isBeyond ? { ...found, reason: `${found.reason} ${stopWarning}` } : found;
      },
      lastKnown: () => (this.driver.unseen?.() ? undefined : this.lastKnown()),
    };
  }

  async #refuseForbidden(what: Action | Uint8Array, checkNotStopped: () => void): Promise<void> {
    const reason = await this.driver.forbids?.(what);
    if (reason) throw new Error(reason);
    checkNotStopped();
  }

  #report(setting: Setting, value: Value | undefined): void {
    if (value === undefined || isNoNumber(value)) return;
    this.conditions.note(setting, value);
    this.onValue(setting, value);
    for (const listener of this.#listeners) listener(setting, value);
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
