import { SvelteMap } from 'svelte/reactivity';
import { cues, listCues, type Cue } from '../output/show-records';
import type { CueFacts } from '../worker/cue-bank';
import type { ShowClient } from './show-client.svelte';

/** The stored cues, their pictures, and the page of them that is under the keys. */
export class CueList {
  all = $state.raw<Cue[]>([]);
  page = $state(0);
  readonly facts = new SvelteMap<string, CueFacts & { of: string }>();
  readonly #show: ShowClient;
  #takenId = '';
  #reads = 0;
  #isBehind = false;

  constructor(show: ShowClient) {
    this.#show = show;
  }

  get onPage(): Cue[] {
    return this.all.filter(({ page = 0 }) => page === this.page);
  }

  /** For each new show worker. */
  start(isFirst: boolean): Promise<void> {
    if (isFirst) cues.watch(() => void this.#read().catch(() => {}));
    return this.#read();
  }

  catchUp(): void {
    if (!this.#isBehind || this.#show.shared.timeline.isRunning) return;
    this.#isBehind = false;
    this.#read().catch(() => {});
  }

  take(cue: Cue): void {
    this.#takenId = cue.id;
    const ids = this.#show.targets.map(({ id }) => id);
    void this.#show.act((worker) => worker.takeCue(ids, cue));
  }

  takePad(index: number): void {
    const cue = this.onPage.at(index);
    if (cue) this.take(cue);
  }

  takeNext(): void {
    const list = this.onPage;
    this.takePad((list.findIndex(({ id }) => id === this.#takenId) + 1) % list.length);
  }

  async #read(): Promise<void> {
    const read = ++this.#reads;
    const stored = await listCues();
    if (read !== this.#reads) return;
    // While the timeline runs, another tab or a restore can add cues, but cannot change or remove one.
    this.#isBehind = this.#show.shared.timeline.isRunning;
    const added = stored.filter(({ id }) => !this.all.some((cue) => cue.id === id));
    const all = this.#isBehind ? [...this.all, ...added] : stored;
    this.all = all;
    await this.#show.ask((worker) => worker.setCues(all));
    for (const cue of all) {
      const of = JSON.stringify(cue.values);
      const known = this.facts.get(cue.id);
      if (read !== this.#reads || (known?.of === of && !known.problem)) continue;
      this.facts.set(cue.id, { ...(await this.#show.ask((worker) => worker.cueFacts(cue))), of });
    }
  }
}
