// Files on the disk, as the library wants them.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { open, readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { isClutter } from '$lib/inspection/clutter';
import { inMemory, nameKey, type Folder, type GivenFile } from '$lib/inspection/given-file';
import { checkFileCount } from '$lib/inspection/limits';
import { messageOf } from '$lib/text/errors';
import { expanded } from './wildcards';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'Its path takes a file for a folder.',
  EROFS: 'The disk is read-only.',
  EACCES: 'Permission is denied.',
  ENOSPC: 'The disk is full.',
};

export function causeOf(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ''] ?? messageOf(thrown);
}

function failure(cause: unknown): never {
  throw new Error(causeOf(cause), { cause });
}

const plain = ({ buffer, byteOffset, length }: Buffer): Uint8Array =>
  new Uint8Array(buffer, byteOffset, length);

const LEAST_HALVED_BYTES = 8e6;

/** Filling fresh memory takes most of the time, so each half of a large file gets a thread. */
async function readWhole(file: string, size: number): Promise<Buffer> {
  if (size < LEAST_HALVED_BYTES) return readFile(file);
  // One byte more shows whether the file has grown since its size was taken.
  const buffer = Buffer.allocUnsafeSlow(size + 1);
  const half = size >>> 1;
  const handle = await open(file);
  const [first, second] = await Promise.all([
    handle.read(buffer, 0, half, 0),
    handle.read(buffer, half, buffer.length - half, half),
  ]).finally(() => handle.close());
  const isWhole = first.bytesRead === half && second.bytesRead === size - half;
  return isWhole ? buffer.subarray(0, size) : readFile(file);
}

export async function readStart(file: string, bytes: number): Promise<Buffer> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(bytes), 0, bytes, 0)
    .finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

/** The same for every name of one file. Nothing, if there is no such file. */
export function identityOnDisk(file: string): string | undefined {
  try {
    return realpathSync.native(file);
  } catch {
    return undefined;
  }
}

function onDisk(file: string, name: string, folder: Folder, { size } = statSync(file)): GivenFile {
  return {
    name,
    folder,
    identity: identityOnDisk(file),
    size,
    load: (most) => (most ? readStart(file, most) : readWhole(file, size)).then(plain, failure),
    loadNow: () => plain(readFileSync(file)),
  };
}

/** Finds names that are relative to `root`. Only plain files count: a pipe would never end. */
function folderAt(root: string): Folder {
  const listings = new Map<string, Map<string, string[]>>();
  function spellings(inner: string, step: string): string[] {
    if (step === '..') return [step];
    let listing = listings.get(inner);
    if (!listing) {
      listings.set(inner, (listing = new Map<string, string[]>()));
      const folder = path.join(root, inner);
      const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
      for (const entry of isFolder ? readdirSync(folder) : [])
        listing.set(nameKey(entry), [...(listing.get(nameKey(entry)) ?? []), entry]);
    }
    return listing.get(nameKey(step)) ?? [];
  }
  const folder: Folder = (name) => {
    let found = [''];
    for (const step of name.split('/')) {
      const deeper: string[] = [];
      for (const inner of found)
        for (const each of spellings(inner, step)) deeper.push(inner ? `${inner}/${each}` : each);
      found = deeper;
    }
    return found.flatMap((inner) => {
      const file = path.join(root, inner);
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? [onDisk(file, inner, folder, stats)] : [];
    });
  };
  return folder;
}

/** Paths below `root`, with forward slashes. Links are not followed, so there can be no loop. */
async function filesBelow(root: string, folder = '', found: string[] = []): Promise<string[]> {
  const entries = await readdir(path.join(root, folder), { withFileTypes: true });
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name))) {
    const inner = path.posix.join(folder, entry.name);
    if (isClutter(inner)) continue;
    if (entry.isDirectory()) await filesBelow(root, inner, found);
    else if (entry.isFile()) checkFileCount(found.push(inner));
  }
  return found;
}

async function filesAt(file: string): Promise<GivenFile[]> {
  const { dir, base: name } = path.parse(path.resolve(file));
  const folder = folderAt(dir);
  try {
    if (!statSync(file).isDirectory()) return [onDisk(file, name, folder)];
    const inside = await filesBelow(file);
    if (inside.length === 0) throw new Error('The folder holds no files.');
    return inside.map((inner) => onDisk(path.join(file, inner), `${name}/${inner}`, folder));
  } catch (thrown) {
    return [inMemory({ name, bytes: new Uint8Array(), refusal: causeOf(thrown) })];
  }
}

/** Each file, and each in a folder or a pattern. One that cannot be had carries the reason. */
export async function filesNamed(names: readonly string[]): Promise<GivenFile[]> {
  const files: GivenFile[] = [];
  for (const name of names.flatMap(expanded)) files.push(...(await filesAt(name)));
  return files;
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}
