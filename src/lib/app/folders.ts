import { isClutter } from '$lib/inspection/clutter';
import { checkFileCount } from '$lib/inspection/limits';
import { keepPath } from '$lib/ui/drops';

async function collect(entry: FileSystemEntry, files: File[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) =>
      (entry as FileSystemFileEntry).file(...settle),
    );
    return checkFileCount(files.push(keepPath(file, entry.fullPath.replace(/^\//, ''))));
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const inside: FileSystemEntry[] = [];
  // Each call gives at most a hundred.
  for (let before = -1; before < inside.length;) {
    before = inside.length;
    inside.push(
      ...(await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle))),
    );
    checkFileCount(inside.length);
  }
  for (const each of inside.sort((a, b) => a.name.localeCompare(b.name))) {
    if (!isClutter(each.fullPath)) await collect(each, files);
  }
}

/** Call it during the drop event: the browser takes the items back afterwards. */
export async function droppedFiles(transfer: DataTransfer): Promise<File[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...transfer.files];
  const files: File[] = [];
  for (const entry of entries) await collect(entry, files);
  if (files.length === 0) throw new Error('The folder holds no files.');
  return files;
}

export function chooseFolder(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    webkitdirectory: true,
  });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () =>
      resolve([...(input.files ?? [])].filter((file) => !isClutter(file.webkitRelativePath)));
    input.click();
  });
}
