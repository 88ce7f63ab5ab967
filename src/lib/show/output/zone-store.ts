import { zonePrefixOf, zoneRecord, type StoredZone } from '$lib/storage/projector-records';
import { storedZones } from './show-records';
import { cornersOf, isZone, percentOf, type Zone } from './zones';

const zoneIn = ({ corners, percent }: StoredZone): unknown =>
  percent === undefined ? corners : { corners, percent };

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
      for (const record of records.sort((a, b) => a.updatedAt - b.updatedAt)) {
        const zone = zoneIn(record);
        if (this.#known.has(record.id) || !isZone(zone)) continue;
        this.#known.add(record.id);
        if (!this.#held().has(record.id)) this.#holder.zones = [...this.#holder.zones, zone];
      }
      return records.map(zoneIn).every(isZone);
    });
  }

  /** A zone that was moved is written before its old shape goes, so a crash leaves both. */
  save(): Promise<void> {
    return this.#inTurn(async () => {
      const held = this.#held();
      for (const [id, record] of held) {
        if (!this.#known.has(id)) await storedZones.put(record);
        this.#known.add(id);
      }
      for (const id of this.#known) {
        if (held.has(id)) continue;
        await storedZones.delete(id);
        this.#known.delete(id);
      }
    });
  }

  #held(): Map<string, StoredZone> {
    const records = this.#holder.zones.map((zone) =>
      zoneRecord(this.#key, cornersOf(zone), percentOf(zone)),
    );
    return new Map(records.map((record) => [record.id, record]));
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}
