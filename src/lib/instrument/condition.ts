// Whether a device is safe, told from its own readings.
import { messageOf } from '$lib/text/errors';
import { settingsOf, Unavailable, type Device } from './device';
import type { Condition } from './gate';
import { pause } from './pause';
import type { Setting, Value } from './settings';
import { whileOn, type Sign } from './signs';

export type ReadValue = (setting: Setting) => Promise<Value>;

const SAFE: Condition = { state: 'safe', reason: 'It reads as off.' };
const UNTOLD = 'This device does not report whether it is running.';
const WATCH_MS = 100;
/** A change between two readings this close together is taken to be going on now. */
const RECENT_MS = 2500;

const unknown = (reason: string): Condition => ({ state: 'unknown', reason });
const active = (reason: string): Condition => ({ state: 'active', reason });

/** One sign of activity outweighs any that could not be read, and those outweigh all that are clear. */
function worstOf(conditions: readonly Condition[]): Condition {
  const reasons = conditions.filter(({ state }) => state === 'active').map(({ reason }) => reason);
  if (reasons.length > 0) return active([...new Set(reasons)].join(' '));
  return conditions.find(({ state }) => state === 'unknown') ?? SAFE;
}

/** A device that lists no signs is judged by its switches that emit or move. */
function signsOf(device: Device): readonly Sign[] {
  if (device.signs) return device.signs;
  const switches = settingsOf(device).flatMap(([, row]) => [
    ...(row.hazard && row.kind === 'toggle' ? [row as Setting<boolean>] : []),
    ...(row.armedWhile ? [row.armedWhile] : []),
  ]);
  return [...new Set(switches)].map((row) => whileOn(row));
}

/** How long a counter or a position has held still. */
interface Stillness {
  value: Value;
  sinceMs: number;
  readAtMs: number;
  /** Between two readings that were close enough together to show when. */
  hasChanged: boolean;
}

export class ConditionWatch {
  #device: Device;
  #signs: readonly Sign[] = [];
  readonly #stillness = new Map<Setting, Stillness>();
  readonly #unseen: () => string | undefined;
  readonly #caveat: () => string | undefined;

  /** `caveat` says why no reading can be relied on. */
  constructor(device: Device, unseen: () => string | undefined, caveat: () => string | undefined) {
    this.#unseen = unseen;
    this.#caveat = caveat;
    this.use((this.#device = device));
  }

  use(device: Device): void {
    this.#device = device;
    this.#signs = signsOf(device);
  }

  /** Whether any reading could ever show the device to be safe. */
  get canTell(): boolean {
    const { isHarmless, blindSpot } = this.#device;
    return isHarmless === true || (this.#signs.length > 0 && !blindSpot);
  }

  dependsOn(setting: Setting): boolean {
    return this.#signs.some(({ rows }) => rows.includes(setting));
  }

  note(setting: Setting, value: Value): void {
    const { stillMs, isCounter } =
      this.#signs.find((sign) => sign.stillMs && sign.rows[0] === setting) ?? {};
    if (!stillMs) return;
    const [before, nowMs] = [this.#stillness.get(setting), performance.now()];
    const hasChanged =
      before !== undefined &&
      !(isCounter && value < before.value) &&
      nowMs - before.readAtMs <= Math.max(stillMs, RECENT_MS);
    const since = before?.value === value ? before : { value, sinceMs: nowMs, hasChanged };
    this.#stillness.set(setting, { ...since, readAtMs: nowMs });
  }

  /** From the readings at hand. `latest` throws for one that cannot be trusted. */
  current(latest: (setting: Setting) => Value): Condition {
    const found = this.#signs.map((sign) => {
      try {
        return this.#judge(sign, sign.rows.map(latest));
      } catch (thrown) {
        return failed(sign, thrown);
      }
    });
    return this.#overall(found);
  }

  /** Reads afresh, and no further than the first sign that is not clear. */
  async assess(read: ReadValue, readAgain: ReadValue): Promise<Condition> {
    const found: Condition[] = [];
    for (const sign of this.#signs) {
      if (worstOf(found).state !== 'safe') break;
      found.push(await this.#read(sign, read, readAgain));
    }
    return this.#overall(found);
  }

  /** Reads afresh and all at once, so that a silent unit does not hide another that is on. */
  async assessAtOnce(read: ReadValue): Promise<Condition> {
    const asked = new Map<Setting, Promise<Value>>();
    const readOnce: ReadValue = (row) => {
      const reading = asked.get(row) ?? read(row);
      asked.set(row, reading);
      return reading;
    };
    const found = await Promise.all(this.#signs.map((sign) => this.#read(sign, readOnce, read)));
    // An order to turn it off has just gone out, and may have been obeyed.
    return this.#overall(found, unknown);
  }

  /** Readings that may be wrong can show a device to be active, but never to be safe. */
  qualified(found: Condition): Condition {
    if (found.state !== 'safe') return found;
    const [caveat, { proviso, isHarmless }] = [this.#caveat(), this.#device];
    if (caveat && !isHarmless)
      return {
        ...unknown(`It seems to be off, but that is not certain. ${caveat}`),
        isBlindSpot: true,
      };
    return proviso ? { ...found, reason: `${found.reason} ${proviso}` } : found;
  }

  #overall(found: readonly Condition[], ofUnseen = active): Condition {
    const unseen = this.#unseen();
    const blindSpot = { ...unknown(this.#device.blindSpot ?? UNTOLD), isBlindSpot: true };
    return this.qualified(
      worstOf([
        ...found,
        ...(unseen ? [ofUnseen(unseen)] : []),
        ...(this.canTell ? [] : [blindSpot]),
      ]),
    );
  }

  async #read(sign: Sign, read: ReadValue, readAgain: ReadValue): Promise<Condition> {
    try {
      const values: Value[] = [];
      for (const row of sign.rows) values.push(await read(row));
      if (!sign.stillMs) return this.#judge(sign, values);
      for (;;) {
        if (this.#isStill(sign)) return SAFE;
        const value = this.#stillness.get(sign.rows[0])?.value;
        await pause(WATCH_MS);
        if ((await readAgain(sign.rows[0])) !== value) return active(sign.reasonFor(values) ?? '');
      }
    } catch (thrown) {
      return failed(sign, thrown);
    }
  }

  #judge(sign: Sign, values: Value[]): Condition {
    const reason = sign.reasonFor(values);
    if (!reason) return SAFE;
    if (!sign.stillMs) return active(reason);
    const [row] = sign.rows;
    if (this.#isStill(sign)) return SAFE;
    const hasChanged = this.#stillness.get(row)?.hasChanged;
    return hasChanged ? active(reason) : unknown(`Watching whether "${row.label}" holds still.`);
  }

  /** Only two readings that agree show it. Time without a reading shows nothing. */
  #isStill({ rows: [row], stillMs = 0 }: Sign): boolean {
    const stillness = this.#stillness.get(row);
    return stillness !== undefined && stillness.readAtMs - stillness.sinceMs >= stillMs;
  }
}

function failed({ rows, isOptional }: Sign, thrown: unknown): Condition {
  if (isOptional && thrown instanceof Unavailable) return SAFE;
  return unknown(`"${rows[0].label}" could not be read. ${messageOf(thrown)}`);
}
