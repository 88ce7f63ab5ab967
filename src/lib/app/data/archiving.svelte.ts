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
import { storageState } from './storage-state.svelte';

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

/** Every tab holds this lock, shared, while it records. */
export const RECORDING_LOCK = 'fieldbeam/recording';

const COPYING_ID = `${LOCAL}archive-folder`;
const WRITING = { mode: 'readwrite' } as const;
/** The kiosk's state stays behind: an archive must not lock another computer. */
const ARCHIVED_PREFERENCES = ['theme', 'kiosk-tools'];
const SETTLING_MS = 2000;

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

/** A recording changes the store every second, and must not have to share the disk with a copy. */
async function recordingsEnded(): Promise<void> {
  await navigator.locks?.request(RECORDING_LOCK, () => {});
}

/** Writes and restores archives, and keeps a copy in a folder. */
class Archiving {
  copying = $state.raw<Copying>();
  copiedAtMs = $state<number>();
  copyProblem = $state('');
  /** The folder copy that was kept until its setting vanished, as in a store that is cleared. */
  endedCopy = $state('');
  #isDue = false;
  #pauseMs = SETTLING_MS;

  async start(): Promise<void> {
    await database();
    watchStores(STORES, () => this.#onChange());
    this.copying = await settings.get(COPYING_ID);
    if (this.copying) await recordingsEnded().then(() => this.copy());
  }

  /** All that is stored, and all that storage has failed to keep. */
  async export(signal?: AbortSignal): Promise<void> {
    const [startMs, rescued] = [Date.now(), Object.values(storageState.rescued)];
    download(
      archiveName(),
      await inWorker((worker) => worker.write(preferences(), rescued), signal),
    );
    storageState.noteArchive(startMs);
    storageState.noteRescue(startMs);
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
    const before = this.copying;
    this.copying = await settings.get(COPYING_ID);
    if (before && !this.copying) this.endedCopy = `${before.folder.name}/${before.fileName}`;
    if (!this.copying) return;
    this.endedCopy = '';
    const { folder, fileName } = this.copying;
    const startMs = Date.now();
    try {
      if ((await folder.queryPermission(WRITING)) !== 'granted')
        throw new Error('The browser needs your permission.');
      await navigator.locks.request(COPYING_ID, () =>
        inWorker((worker) => worker.writeTo(folder, fileName, preferences())),
      );
      this.copiedAtMs = Date.now();
      storageState.noteArchive(startMs);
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
    setTimeout(async () => {
      void navigator.storage?.persist();
      await recordingsEnded();
      this.#isDue = false;
      await this.copy().catch(tellFailure);
    }, this.#pauseMs);
  }
}

export const archiving = new Archiving();
