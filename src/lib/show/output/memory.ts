import { messageOf } from '$lib/bytes/errors';
import { loadSource } from '../sources/load';
import type { ShowFile } from '../sources/source';
import type { Output } from './output';
import { programmeOf, PROJECTOR_PREFIX, remembered, storeFile } from './stored';
import { checkedZones } from './zones';

/** Keeps one projector's settings, zones and source under its unit id. */
export class Memory {
  readonly #output: Output;
  readonly #id: string;
  #storedFile?: ShowFile;
  #saving: Promise<void> = Promise.resolve();
  #isWaiting = false;

  constructor(output: Output, key: string) {
    this.#output = output;
    this.#id = PROJECTOR_PREFIX + key;
  }

  /** Zones that the user has already drawn stay, beside the stored ones. */
  async recall(keepsSource: boolean): Promise<void> {
    const stored = await remembered.get(this.#id);
    if (!stored) return;
    const output = this.#output;
    const zones = new Map(
      [...stored.zones, ...output.feed.zones].map((zone) => [String(zone), zone]),
    );
    output.feed.zones = checkedZones([...zones.values()]);
    output.setSettings(stored.settings);
    if (keepsSource || stored.kind === 'none') return;
    try {
      const programme = await programmeOf(stored);
      output.use(programme, await loadSource(programme));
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
      const { feed, programme } = this.#output;
      const { kind, values, file } = programme;
      const { key, name, address } = laser;
      await remembered.put({
        id: this.#id,
        key,
        name,
        address,
        settings: feed.settings,
        zones: feed.zones,
        kind,
        values,
      });
      if (file !== this.#storedFile) await storeFile(this.#id, file);
      this.#storedFile = file;
    };
    return (this.#saving = this.#saving.then(write, write));
  }
}
