import { SvelteMap } from 'svelte/reactivity';
import { SAMPLE_CUES } from '../output/sample-cues';
import { addCue, cues, listCues, SIMULATOR_ADDRESS, type Cue } from '../output/show-records';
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
  #isRead = $state(false);

  constructor(show: ShowClient) {
    this.#show = show;
  }

  /** Samples stand in for cues while there are none, and never on a real projector. */
  get showsSamples(): boolean {
    const addresses = this.#show.connected.map(({ projector }) => projector?.address);
    const isTrial = addresses.length > 0 && addresses.every((each) => each === SIMULATOR_ADDRESS);
    return isTrial && this.#isRead && this.all.length === 0 && this.page === 0;
  }

  get onPage(): Cue[] {
    return this.showsSamples ? SAMPLE_CUES : this.all.filter(({ page = 0 }) => page === this.page);
  }

  async pictureSamples(): Promise<void> {
    for (const cue of SAMPLE_CUES) await this.#picture(cue);
  }

  async keepSamples(): Promise<void> {
    for (const cue of SAMPLE_CUES) await addCue(cue.name, cue);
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
    [this.all, this.#isRead] = [all, true];
    await this.#show.ask((worker) => worker.setCues(all));
    for (const cue of all) {
      const known = this.facts.get(cue.id);
      const isCurrent = known?.of === JSON.stringify(cue.values) && !known.problem;
      if (read === this.#reads && !isCurrent) await this.#picture(cue);
    }
  }

  async #picture(cue: Cue): Promise<void> {
    const facts = await this.#show.ask((worker) => worker.cueFacts(cue));
    this.facts.set(cue.id, { ...facts, of: JSON.stringify(cue.values) });
  }
}
