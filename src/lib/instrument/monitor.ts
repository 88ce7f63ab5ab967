import { messageOf } from '$lib/text/errors';
import { shownSettingsOf, Unavailable, type Device } from './device';
import type { Condition } from './gate';
import { UNIDENTIFIED, type Instrument } from './instrument';
import { pause } from './pause';
import { NoAnswer, Stopped } from './queue';
import type { Setting, Value } from './settings';
import { Trend } from './trend';

export interface Reading {
  value?: Value;
  isStale: boolean;
  /** Why the last read failed. */
  problem?: string;
  /** The device does not have it. */
  isMissing?: boolean;
  /** The device flags it as wrong, so it has no value. */
  isInvalid?: boolean;
  /** It was read under a relaxed check. */
  isUnchecked?: boolean;
}

export interface Event {
  timeMs: number;
  text: string;
}

const EVENTS_KEPT = 200;

const CYCLE_PAUSE_MS = 250;
const LIVE_FRESH_MS = 5000;
const CATCH_UP_READS = 12;

/** Keeps a device's readings fresh: every live setting in each cycle, and the others in turn. */
export class Monitor {
  readonly trends = new Map<string, Trend>();
  /** The ids of settings to treat as live, though the table does not. */
  watched: readonly string[] = [];
  /** Each alarm that has come or gone. */
  alarmEvents: Event[] = [];
  /** How many times slower the line is than the documented one. A cycle takes that much longer. */
  slowness = 1;
  readonly #instrument: Instrument;
  #ids = new Map<Setting, string>();
  readonly #latest = new Map<Setting, { value: Value; timeMs: number }>();
  readonly #problems = new Map<Setting, unknown>();
  /** When the device last left a live read unanswered. Nothing read before then can be trusted. */
  #doubtSinceMs = -Infinity;

  constructor(device: Device, instrument: Instrument) {
    this.#instrument = instrument;
    this.use(device);
    instrument.lastKnown = () => this.condition();
    instrument.onValue = (setting, value) => {
      this.#noteAlarms(setting, value);
      this.#latest.set(setting, { value, timeMs: performance.now() });
      this.#problems.delete(setting);
      this.trends.get(this.#ids.get(setting) ?? '')?.add(Date.now() / 1000, Number(value));
    };
  }

  /** Takes another table for the same device. */
  use(device: Device): void {
    this.#ids = new Map(shownSettingsOf(device).map(([id, setting]) => [setting, id]));
    for (const [{ isPlotted }, id] of this.#ids) {
      if (isPlotted && !this.trends.has(id)) this.trends.set(id, new Trend());
    }
  }

  readings(): Record<string, Reading> {
    return Object.fromEntries([...this.#ids].map(([setting, id]) => [id, this.#reading(setting)]));
  }

  condition(): Condition {
    if (this.#instrument.isUnidentified) return { state: 'unknown', reason: UNIDENTIFIED };
    return this.#instrument.conditions.current((setting) => {
      const { value, isStale, isMissing, problem } = this.#reading(setting);
      if (value !== undefined && !isStale) return value;
      if (!this.#instrument.queue.isOpen) throw new Error('The device is not connected.');
      throw new (isMissing ? Unavailable : Error)(problem ?? 'No fresh value has come.');
    });
  }

  /** Polls until the link ends. */
  async run(): Promise<void> {
    const { driver, queue } = this.#instrument;
    if (driver.watch) return driver.watch();
    for (let cycle = 0; queue.isOpen; cycle++) {
      await this.#instrument.sweep((read) => this.#cycle(cycle, read));
      await pause(CYCLE_PAUSE_MS);
    }
  }

  async #cycle(cycle: number, read: (setting: Setting) => Promise<Value>): Promise<void> {
    const settings = [...this.#ids.keys()];
    const others = settings.filter((each) => !this.#isLive(each));
    for (const setting of settings) if (this.#isLive(setting)) await this.#poll(setting, read);
    const due = others.filter((each) => this.#reading(each).isStale && !this.#problems.has(each));
    const inTurn = others.slice(cycle % others.length).slice(0, 1);
    for (const setting of due.length > 0 ? due.slice(0, CATCH_UP_READS) : inTurn) {
      if (!(await this.#poll(setting, read))) break;
    }
  }

  #noteAlarms(setting: Setting, value: Value): void {
    const { isAlarm, explain } = setting;
    const last = this.#latest.get(setting)?.value;
    if (!isAlarm || !explain || value === last) return;
    const [before, now] = [last === undefined ? [] : explain(Number(last)), explain(Number(value))];
    const texts = [
      ...before.filter((each) => !now.includes(each)).map((each) => `Cleared: ${each}`),
      ...now.filter((each) => !before.includes(each)),
    ];
    // Two rows may report one alarm.
    for (const text of texts) {
      if (this.alarmEvents.at(-1)?.text !== text)
        this.alarmEvents.push({ timeMs: Date.now(), text });
    }
    this.alarmEvents.splice(0, this.alarmEvents.length - EVENTS_KEPT);
  }

  #isLive(setting: Setting): boolean {
    if (this.#problems.get(setting) instanceof Unavailable) return false;
    if (this.#instrument.conditions.dependsOn(setting)) return true;
    return setting.isLive === true || this.watched.includes(this.#ids.get(setting) ?? '');
  }

  #reading(setting: Setting): Reading {
    const { conditions, driver, queue } = this.#instrument;
    const { value, timeMs = -Infinity } = this.#latest.get(setting) ?? {};
    const flaw = driver.invalid?.(setting);
    if (flaw) return { isStale: true, problem: flaw, isInvalid: true };
    const failure = this.#problems.get(setting);
    if (failure instanceof Unavailable) {
      return { isStale: true, problem: failure.message, isMissing: true };
    }
    const problem = failure ? messageOf(failure) : driver.doubt?.(setting);
    // A driver may vouch for an old value, but never for one that would show the device to be safe.
    const ages = driver.doubt ? conditions.dependsOn(setting) : this.#isLive(setting);
    const freshMs = LIVE_FRESH_MS * (conditions.dependsOn(setting) ? 1 : this.slowness);
    const isOld = ages && performance.now() - timeMs > freshMs;
    const isStale = isOld || problem !== undefined || timeMs <= this.#doubtSinceMs || !queue.isOpen;
    return { value, isStale, problem, ...(this.#instrument.caveat && { isUnchecked: true }) };
  }

  /** Resolves with whether the device is answering. */
  async #poll(setting: Setting, read: (setting: Setting) => Promise<Value>): Promise<boolean> {
    try {
      await read(setting);
      return true;
    } catch (thrown) {
      if (thrown instanceof Stopped || !this.#instrument.queue.isOpen) return false;
      const isSilent = thrown instanceof NoAnswer;
      if (isSilent && this.#isLive(setting) && !this.#problems.has(setting)) {
        this.#doubtSinceMs = performance.now();
      }
      this.#problems.set(setting, thrown);
      return !isSilent;
    }
  }
}
