import type { Remote } from 'comlink';
import type { ArchiveWorker, Restored } from '$lib/storage/archive';
import { collection, LOCAL, watchStores } from '$lib/storage/collection';
import { database, STORES } from '$lib/storage/database';
import { messageOf } from '$lib/text/errors';
import { describeUtc } from '$lib/text/utc';
import { download } from '$lib/ui/download';
import { tell, tellFailure } from '$lib/ui/messages.svelte';
import { preference, setPreference } from '$lib/ui/preferences';
import { WorkerHandle } from '$lib/ui/worker';
import { startArchiveWorker } from '../workers/start';

interface FolderHandle extends FileSystemDirectoryHandle {
  queryPermission(options: { mode: 'readwrite' }): Promise<PermissionState>;
  requestPermission(options: { mode: 'readwrite' }): Promise<PermissionState>;
}

interface Copying {
  id: string;
  folder: FolderHandle;
  fileName: string;
}

declare const showDirectoryPicker: (options: { mode: 'readwrite' }) => Promise<FolderHandle>;

const COPYING_ID = `${LOCAL}archive-folder`;
const WRITING = { mode: 'readwrite' } as const;
/** The kiosk's state stays behind: an archive must not lock another computer. */
const ARCHIVED_PREFERENCES = ['theme', 'kiosk-tools'];
const SETTLING_MS = 2000;
const NEARLY_FULL = 0.9;

const settings = collection<Copying>('settings');

/** Each archive has a name of its own, so that an emptied browser never overwrites a full one. */
const archiveName = (): string =>
  `fieldbeam-${describeUtc(Date.now() / 1000)
    .replace(' ', '-')
    .replaceAll(':', '')}.fieldbeam`;

const preferences = (): Record<string, string> =>
  Object.fromEntries(ARCHIVED_PREFERENCES.map((name) => [name, preference(name) ?? '']));

async function inWorker<T>(
  work: (worker: Remote<ArchiveWorker>) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const worker = new WorkerHandle<ArchiveWorker>(startArchiveWorker());
  signal?.addEventListener('abort', () => worker.terminate());
  return worker.call(work).finally(() => worker.terminate());
}

/** Looks after what is stored: warns when it is at risk, and keeps a copy in a folder. */
class Archiving {
  copying = $state.raw<Copying>();
  copiedAtMs = $state<number>();
  copyProblem = $state('');
  #isDue = false;
  #pauseMs = SETTLING_MS;

  async start(): Promise<void> {
    await database();
    // A running recording adds chunks all the time. Its own record changes when it ends.
    watchStores(
      STORES.filter((name) => name !== 'recordingChunks'),
      () => this.#onChange(),
    );
    this.copying = await settings.get(COPYING_ID);
    if (this.copying) await this.copy();
    await this.#checkSpace();
  }

  async export(signal: AbortSignal): Promise<void> {
    download(archiveName(), await inWorker((worker) => worker.write(preferences()), signal));
  }

  async restore(file: File, signal: AbortSignal): Promise<Restored> {
    const restored = await inWorker((worker) => worker.restore(file), signal);
    for (const name of ARCHIVED_PREFERENCES) {
      if (!preference(name) && restored.preferences[name])
        setPreference(name, restored.preferences[name]);
    }
    return restored;
  }

  async chooseFolder(): Promise<void> {
    const folder = await showDirectoryPicker(WRITING).catch((thrown: Error) => {
      if (thrown.name !== 'AbortError') throw thrown;
    });
    if (!folder) return;
    this.copying = { id: COPYING_ID, folder, fileName: archiveName() };
    await settings.put(this.copying);
  }

  async stopCopying(): Promise<void> {
    await settings.delete(COPYING_ID);
    this.copying = this.copiedAtMs = undefined;
    this.copyProblem = '';
  }

  /** After a restart the browser wants a click before it writes to the folder again. */
  async allow(): Promise<void> {
    await this.copying?.folder.requestPermission(WRITING);
    await this.copy();
  }

  async copy(): Promise<void> {
    this.copying = await settings.get(COPYING_ID);
    if (!this.copying) return;
    const { folder, fileName } = this.copying;
    const startMs = Date.now();
    try {
      if ((await folder.queryPermission(WRITING)) !== 'granted')
        throw new Error('The browser needs your permission.');
      await navigator.locks.request(COPYING_ID, () =>
        inWorker((worker) => worker.writeTo(folder, fileName, preferences())),
      );
      this.copiedAtMs = Date.now();
      this.copyProblem = '';
      // A large archive must not keep the disk and the battery busy.
      this.#pauseMs = Math.max(SETTLING_MS, 5 * (Date.now() - startMs));
    } catch (thrown) {
      this.copyProblem = `The copy in "${folder.name}" was not written. ${messageOf(thrown)}`;
      tell('warning', this.copyProblem, {
        label: 'Try again',
        run: () => this.allow().catch(tellFailure),
      });
    }
  }

  #onChange(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    setTimeout(() => {
      this.#isDue = false;
      void navigator.storage?.persist();
      Promise.all([this.copy(), this.#checkSpace()]).catch(tellFailure);
    }, this.#pauseMs);
  }

  async #checkSpace(): Promise<void> {
    const { usage = 0, quota = Infinity } = (await navigator.storage?.estimate()) ?? {};
    if (usage > quota * NEARLY_FULL)
      tell(
        'warning',
        'Storage is nearly full. Export an archive under "Your data", and delete what you can.',
      );
  }
}

export const archiving = new Archiving();
