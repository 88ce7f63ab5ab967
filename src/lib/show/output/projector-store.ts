import { lastUsedIdOf, lastUsedRecord, NEVER_RAISED } from '$lib/storage/projector-records';
import { messageOf } from '$lib/text/errors';
import { LINEAR_DIODES } from '../picture/diodes';
import { checked } from '../picture/parameters';
import { madeReady, type Loading } from '../sources/material';
import type { ShowFile } from '../sources/source';
import type { Output } from './output';
import { SETTINGS, type Settings } from './settings';
import { lastUsed, PROJECTOR_PREFIX, remembered, storedZones } from './show-records';
import { ZoneStore } from './zone-store';

const DAMAGED = 'One of the stored zones of this projector is damaged.';

/** The stored settings, but nowhere brighter or larger than any of the others. */
export function noHigher(
  stored: Settings,
  ...others: Partial<Settings>[]
): [Settings, notice?: string] {
  const settings = checked(SETTINGS, stored);
  const kept = NEVER_RAISED.flatMap((id) => {
    const [own, { label, unit }] = [settings[id], SETTINGS[id]];
    settings[id] = Math.min(own, ...others.map((each) => each[id] ?? own));
    return settings[id] < own
      ? [`${label} stays at ${`${settings[id]} ${unit}`.trim()}, though ${own} was stored.`]
      : [];
  });
  return [settings, kept.join(' ') || undefined];
}

/** What a person has set lower than it begins. */
export function turnedDown({ playback: { settings } }: Output): Partial<Settings> {
  const lowered = NEVER_RAISED.filter((id) => settings[id] < SETTINGS[id].initial);
  return Object.fromEntries(lowered.map((id) => [id, settings[id]]));
}

/** Keeps one projector's settings, zones and source under its unit id. */
export class ProjectorStore {
  readonly #key: string;
  readonly #zones: ZoneStore;
  readonly #output: Output;
  readonly #loading: Loading;
  readonly #id: string;
  #storedFile?: ShowFile;
  #saving: Promise<void> = Promise.resolve();
  #isWaiting = false;

  constructor(output: Output, key: string, loading: Loading) {
    this.#loading = loading;
    this.#output = output;
    this.#key = key;
    this.#id = PROJECTOR_PREFIX + key;
    this.#zones = new ZoneStore(key, output.playback);
  }

  /** Takes in the zones that a restore brings while it is connected. Returns the way to end that. */
  followZones(onChange: () => void): () => void {
    return storedZones.watch(() => void this.#adoptZones().then(onChange, () => {}));
  }

  async #adoptZones(): Promise<void> {
    if (!(await this.#zones.adopt())) this.#output.bar = this.#output.problem = DAMAGED;
  }

  /** Zones that the user has already drawn stay, and so does what they have turned down in `set`. */
  async recall(keepsSource: boolean, set: Partial<Settings>): Promise<void> {
    await this.#adoptZones();
    const stored = await remembered.get(this.#id);
    if (!stored) return;
    const output = this.#output;
    const before = await lastUsed.get(lastUsedIdOf(this.#key));
    // What was last used before there were diode curves was used without them.
    const used = before ? { ...LINEAR_DIODES, ...before } : {};
    const { track } = output.playback.settings;
    const [settings, notice] = noHigher(Object.assign({ track }, stored.settings), used, set);
    output.setSettings(settings);
    output.notice = notice;
    if (keepsSource || stored.kind === 'none') return;
    try {
      const { programme, source } = await madeReady(stored, () =>
        this.#loading.recall(this.#id, stored.values),
      );
      output.use(programme, source);
      this.#storedFile = programme.file;
    } catch (thrown) {
      output.problem = messageOf(thrown);
    }
  }

  /** Many changes in a row, as from a slider, make one write after the one that is under way. */
  save(): Promise<void> {
    const laser = this.#output.link?.laser;
    if (this.#isWaiting || !laser) return Promise.resolve();
    this.#isWaiting = true;
    const write = async (): Promise<void> => {
      this.#isWaiting = false;
      const { playback, programme } = this.#output;
      const { kind, values, file } = programme;
      const { key, name, address } = laser;
      const { settings } = playback;
      await this.#zones.save();
      await lastUsed.put(lastUsedRecord(key, settings));
      await remembered.put({ id: this.#id, key, name, address, settings, kind, values });
      if (file !== this.#storedFile) await this.#loading.store(this.#id, file);
      this.#storedFile = file;
    };
    return (this.#saving = this.#saving.then(write, write));
  }
}
