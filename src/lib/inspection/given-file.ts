import { InputFile } from './input-file';

/** Finds the files that a name with forward slashes stands for, in any letter case. */
export type Folder = (name: string) => GivenFile[];

/** A file that the user has given. It is loaded only when its turn comes. */
export interface GivenFile {
  /** What its report calls it: its path in the folder or archive that was given. */
  name: string;
  /** Tells two names of one file apart from two files. Without it, the name does. */
  identity?: string;
  size: number;
  /** What was wrong with the archive that it came from. */
  damage?: string;
  /** Why it cannot be read at all. */
  refusal?: string;
  /** Where its includes are found. Without it, among the files that were given with it. */
  folder?: Folder;
  load(mostBytes?: number): Promise<Uint8Array>;
  /** For an include, which a reader asks for in the middle of a line. */
  loadNow(): Uint8Array;
}

export const identityOf = (file: GivenFile): string => file.identity ?? file.name;

/** Two names with the same key are one file on Windows and macOS. */
export const nameKey = (name: string): string => name.normalize('NFC').toLowerCase();

/** With forward slashes, and without `.` or any `..` that can be resolved. */
export function normalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** These files, and nothing outside them. */
export function folderOf(files: readonly GivenFile[]): Folder {
  let byKey: Map<string, GivenFile[]> | undefined;
  return (name) => {
    if (!byKey) {
      byKey = new Map();
      for (const file of files) {
        const key = nameKey(normalPath(file.name));
        byKey.set(key, [...(byKey.get(key) ?? []), file]);
      }
    }
    return byKey.get(nameKey(name)) ?? [];
  };
}

type Facts = Pick<GivenFile, 'name' | 'damage' | 'refusal'>;

export function inMemory({ bytes, ...facts }: Facts & { bytes: Uint8Array }): GivenFile {
  return {
    ...facts,
    size: bytes.length,
    load: async (mostBytes) => (mostBytes ? bytes.subarray(0, mostBytes) : bytes),
    loadNow: () => bytes,
  };
}

/** A browser's file, with the name that its report gives it. It can be sent to a worker. */
export interface NamedBlob extends Facts {
  file: File;
}

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Only a worker can read the includes of such a file. */
export function inBlob({ file, ...facts }: NamedBlob): GivenFile {
  return {
    ...facts,
    size: file.size,
    load: async (mostBytes) => new Uint8Array(await file.slice(0, mostBytes).arrayBuffer()),
    loadNow: () => new Uint8Array(new FileReaderSync().readAsArrayBuffer(file)),
  };
}

export const inputOf = (file: GivenFile, bytes: Uint8Array): InputFile =>
  new InputFile(file.name, bytes, file.damage);
