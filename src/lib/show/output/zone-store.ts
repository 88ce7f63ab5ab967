import { zonePrefixOf, zoneRecord } from '$lib/storage/projector-records';
import { storedZones } from './show-records';
import { isZone, type Zone } from './zones';

/** Keeps one projector's zones and their records alike. Only `save` ever removes one. */
export class ZoneStore {
  readonly #key: string;
  readonly #holder: { zones: readonly Zone[] };
  /** The ids of the records that the holder has been given, or has had written. */
  readonly #known = new Set<string>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(key: string, holder: { zones: readonly Zone[] }) {
    this.#key = key;
    this.#holder = holder;
  }

  /** Adds the stored zones that are new to the holder. Resolves with whether all could be read. */
  adopt(): Promise<boolean> {
    return this.#inTurn(async () => {
      const records = await storedZones.all(zonePrefixOf(this.#key));
      for (const { id, corners } of records.sort((a, b) => a.updatedAt - b.updatedAt)) {
        if (this.#known.has(id) || !isZone(corners)) continue;
        this.#known.add(id);
        if (!this.#held().has(id)) this.#holder.zones = [...this.#holder.zones, corners];
      }
      return records.every(({ corners }) => isZone(corners));
    });
  }

  /** A zone that was moved is written before its old shape goes, so a crash leaves both. */
  save(): Promise<void> {
    return this.#inTurn(async () => {
      const held = this.#held();
      for (const [id, corners] of held) {
        if (!this.#known.has(id)) await storedZones.put({ id, corners });
        this.#known.add(id);
      }
      for (const id of this.#known) {
        if (held.has(id)) continue;
        await storedZones.delete(id);
        this.#known.delete(id);
      }
    });
  }

  #held(): Map<string, Zone> {
    return new Map(this.#holder.zones.map((zone) => [zoneRecord(this.#key, zone).id, zone]));
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}
