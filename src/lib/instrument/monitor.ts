import { messageOf } from '$lib/bytes/errors';
import { settingsOf, type Device } from './device';
import type { Instrument } from './instrument';
import { Stopped } from './queue';
import type { Setting, Value } from './settings';
import { Trend } from './trend';

export interface Reading {
  value?: Value;
  isStale: boolean;
  /** Why the last read failed. */
  problem?: string;
}

const CYCLE_PAUSE_MS = 250;
const LIVE_FRESH_MS = 5000;

/** Keeps a device's readings fresh: every live setting in each cycle, and the others in turn. */
export class Monitor {
  readonly trends = new Map<string, Trend>();
  readonly #instrument: Instrument;
  readonly #ids: Map<Setting, string>;
  readonly #latest = new Map<Setting, { value: Value; timeMs: number }>();
  readonly #problems = new Map<Setting, string>();
  /** When the device last failed a live read. Nothing read before then can be trusted. */
  #doubtSinceMs = -Infinity;

  constructor(device: Device, instrument: Instrument) {
    this.#instrument = instrument;
    this.#ids = new Map(settingsOf(device).map(([id, setting]) => [setting, id]));
    for (const [{ isLive, kind }, id] of this.#ids) {
      if (isLive && kind === 'number') this.trends.set(id, new Trend());
    }
    instrument.onValue = (setting, value) => {
      this.#latest.set(setting, { value, timeMs: performance.now() });
      this.#problems.delete(setting);
      this.trends.get(this.#ids.get(setting) ?? '')?.add(Date.now() / 1000, Number(value));
    };
  }

  readings(): Record<string, Reading> {
    return Object.fromEntries([...this.#ids].map(([setting, id]) => [id, this.#reading(setting)]));
  }

  /** Polls until the link ends. */
  async run(): Promise<void> {
    const settings = [...this.#ids.keys()];
    const live = settings.filter(({ isLive }) => isLive);
    const others = settings.filter(({ isLive }) => !isLive);
    for (let cycle = 0; this.#instrument.queue.isOpen; cycle++) {
      for (const setting of live) await this.#poll(setting);
      const due = others.filter((each) => this.#reading(each).isStale && !this.#problems.has(each));
      const inTurn = others.slice(cycle % others.length).slice(0, 1);
      for (const setting of due.length > 0 ? due.slice(0, 12) : inTurn) {
        if (!(await this.#poll(setting))) break;
      }
      await new Promise((resolve) => setTimeout(resolve, CYCLE_PAUSE_MS));
    }
  }

  #reading(setting: Setting): Reading {
    const { value, timeMs = -Infinity } = this.#latest.get(setting) ?? {};
    const problem = this.#problems.get(setting);
    const isOld = setting.isLive === true && performance.now() - timeMs > LIVE_FRESH_MS;
    const isStale =
      isOld ||
      problem !== undefined ||
      timeMs <= this.#doubtSinceMs ||
      !this.#instrument.queue.isOpen;
    return { value, isStale, problem };
  }

  async #poll(setting: Setting): Promise<boolean> {
    try {
      await this.#instrument.read(setting);
      return true;
    } catch (thrown) {
      if (thrown instanceof Stopped || !this.#instrument.queue.isOpen) return false;
      if (setting.isLive && !this.#problems.has(setting)) this.#doubtSinceMs = performance.now();
      this.#problems.set(setting, messageOf(thrown));
      return false;
    }
  }
}
