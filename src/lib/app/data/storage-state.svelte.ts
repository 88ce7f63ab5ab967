import { watchStores } from '$lib/storage/changes';
import type { Placed } from '$lib/storage/migrations';
import { watchTrouble, type Trouble } from '$lib/storage/trouble';
import { onDownload } from '$lib/ui/download';
import { preference, setPreference } from '$lib/ui/preferences';
import { pathOf } from '../navigation/paths';
import { markAddress } from './whereabouts';
import { countOf, WORK, type Work } from './work';

/** Preferences outlast a database that is cleared alone, and can be written when it is full. */
const HAD_WORK = 'had-work';
const timeOf = (event: 'changed' | 'exported', { name }: Work): string => `${event}/${name}`;

const isWork = ({ store }: Placed): boolean => WORK.some(({ stores }) => stores.includes(store));

/** What is at risk in storage: trouble with it, and work that exists nowhere else. */
class StorageState {
  trouble = $state<Trouble['kind']>();
  /** By store and id: what the workers had in memory when storage failed them. */
  rescued = $state.raw<Record<string, Placed>>({});
  unexported = $state.raw<readonly Work[]>([]);
  isEmpty = $state(false);
  isLasting = $state(true);
  #looks = 0;
  /** When storage last refused work that no archive holds yet. */
  #refusedAtMs?: number;

  async start(): Promise<void> {
    watchTrouble(({ kind, records }) => {
      const named = records.map((each) => [`${each.store}/${each.record.id}`, each]);
      this.rescued = { ...this.rescued, ...Object.fromEntries(named) };
      this.trouble = kind;
      if (kind === 'full' && records.some(isWork)) this.#refusedAtMs = Date.now();
    });
    for (const work of WORK) watchStores(work.stores, () => this.#note('changed', [work]));
    watchStores(['trash'], () => this.#lookAgain());
    addEventListener('storage', () => this.#lookAgain());
    onDownload((name) => void this.#noteDownload(name).catch(() => {}));
    const hadWork = preference(HAD_WORK) === 'yes';
    await this.#look();
    if (hadWork && this.isEmpty) this.trouble = 'cleared';
  }

  /** @param startMs when the archive was begun */
  noteArchive(startMs: number): void {
    this.#note('exported', WORK, startMs);
  }

  /** @param startMs when the archive that has the rescued records was begun */
  noteRescue(startMs: number): void {
    if ((this.#refusedAtMs ?? 0) <= startMs) this.#refusedAtMs = undefined;
  }

  /** Whether closing the tab would lose work. */
  hasUnsaved(): boolean {
    return this.#refusedAtMs !== undefined;
  }

  dismissTrouble(): void {
    this.trouble = undefined;
  }

  #note(event: 'changed' | 'exported', works: readonly Work[], atMs = Date.now()): void {
    for (const work of works) setPreference(timeOf(event, work), String(atMs));
    this.#lookAgain();
  }

  /** With several pieces of work, one file is not all of it. */
  async #noteDownload(name: string): Promise<void> {
    const here = pathOf(location);
    const work = WORK.find(({ path }) => here.startsWith(path));
    if (work?.exports.test(here + name) && (await work.pieces()) === 1)
      this.#note('exported', [work]);
  }

  /** Whoever reads or writes the work itself tells of a failure. */
  #lookAgain(): void {
    this.#look().catch(() => {});
  }

  async #look(): Promise<void> {
    const look = ++this.#looks;
    const [pieces, discarded, isLasting] = await Promise.all([
      Promise.all(WORK.map((work) => work.pieces())),
      countOf('trash'),
      navigator.storage?.persisted(),
    ]);
    if (look !== this.#looks) return;
    const at = (event: 'changed' | 'exported', work: Work): number =>
      Number(preference(timeOf(event, work)) ?? 0);
    this.unexported = WORK.filter(
      (work, i) => pieces[i] > 0 && at('changed', work) >= at('exported', work),
    );
    this.isLasting = Boolean(isLasting);
    this.isEmpty = discarded === 0 && pieces.every((count) => count === 0);
    setPreference(HAD_WORK, this.isEmpty ? 'no' : 'yes');
    markAddress(!this.isEmpty);
  }
}

export const storageState = new StorageState();
