import { proxy } from 'comlink';
import { datedName } from '$lib/instrument/backup/file';
import { download } from '$lib/ui/download';
import { WorkerHandle } from '$lib/ui/worker';
import type { Recording } from '../recording/store';
import type { Playback } from '../recording/worker';

/** About 100 MB of CSV. More than this goes straight into a file, where the browser can do that. */
const LONGEST_DOWNLOAD = 4e6;

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

export function startPlayback(): WorkerHandle<Playback> {
  return new WorkerHandle(
    new Worker(new URL('../recording/worker.ts', import.meta.url), { type: 'module' }),
  );
}

export async function exportCsv(
  worker: WorkerHandle<Playback>,
  recording: Recording,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const name = datedName('hpi-3d', 'samples', recording.startMs, 'csv');
  const pick = (window as { showSaveFilePicker?: Picker }).showSaveFilePicker;
  if (!pick || recording.samples <= LONGEST_DOWNLOAD) {
    return download(name, await worker.call((api) => api.csv(recording, proxy(onProgress))));
  }
  const file = await pick({ suggestedName: name }).catch((thrown: unknown) => {
    if (!(thrown instanceof DOMException && thrown.name === 'AbortError')) throw thrown;
  });
  if (file) await worker.call((api) => api.csvInto(file, recording, proxy(onProgress)));
}
