import type { Live } from '../output/live';
import { clockUs } from '../output/playback';
import { LIVE_ID, liveRecords } from '../output/show-records';

/** Keeps the master and the effects, so that a reload does not bring a show back brighter or larger. */
export class LiveStore {
  /** Settles once the stored values are in use. A failure of the storage is told where zones are read. */
  readonly recalled: Promise<void>;
  readonly #live: Live;
  #last: Promise<void>;
  #isWaiting = false;

  constructor(live: Live, onRecall: () => void) {
    this.#live = live;
    const before = live.values;
    const recall = async (): Promise<void> => {
      const stored = await liveRecords.get(LIVE_ID);
      if (!stored || live.values !== before) return;
      live.set({ ...stored }, clockUs());
      onRecall();
    };
    this.#last = this.recalled = recall().catch(() => {});
  }

  /** Many changes in a row, as from a fader, make one write after the one that is under way. */
  save(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    const write = (): Promise<void> => {
      this.#isWaiting = false;
      return liveRecords.put({ ...this.#live.values, id: LIVE_ID }).catch(() => {});
    };
    this.#last = this.#last.then(write);
  }
}
