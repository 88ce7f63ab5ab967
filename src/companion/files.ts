import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { formats } from '$lib/catalogue';
import { isClutter } from '$lib/inspection/clutter';
import { InputFile } from '$lib/inspection/input-file';
import { inspect, refusal, type Inspection } from '$lib/inspection/inspect';
import { checkFileCount, checkFileSize } from '$lib/inspection/limits';
import { unpack } from '$lib/inspection/unpack/unpack';
import { messageOf } from '$lib/text/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder.',
  EACCES: 'Permission is denied.',
  ENOSPC: 'The disk is full.',
};

export function causeOf(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ''] ?? messageOf(thrown);
}

const unreadable = (name: string, why: string): Inspection => ({
  report: refusal(name, 'unreadable', `The file cannot be read. ${why}`),
});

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

/** A file, or each file in a folder or an archive. One that cannot be read gets a report that says so. */
export async function* inspectPath(
  file: string,
  name = path.basename(path.resolve(file)),
): AsyncGenerator<Inspection> {
  try {
    const stats = await stat(file);
    if (stats.isDirectory()) {
      const inside = await filesBelow(file);
      if (inside.length === 0) throw new Error('The folder holds no files.');
      for (const inner of inside) yield* inspectPath(path.join(file, inner), `${name}/${inner}`);
      return;
    }
    checkFileSize(stats.size);
    const { buffer, byteOffset, length } = await readFile(file);
    for (const member of await unpack(
      { name, bytes: new Uint8Array(buffer, byteOffset, length) },
      formats,
    )) {
      yield member.refusal
        ? unreadable(member.name, member.refusal)
        : await inspect(new InputFile(member.name, member.bytes, member.damage), formats).catch(
            (thrown: unknown) => unreadable(member.name, causeOf(thrown)),
          );
    }
  } catch (thrown) {
    yield unreadable(name, causeOf(thrown));
  }
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}
