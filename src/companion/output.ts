// Puts a converted file on the disk, so that nothing that was there is lost unasked.
import { constants, existsSync, rmSync, statSync, type Stats } from 'node:fs';
import { chmod, copyFile, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { formats } from '$lib/catalogue';
import type { Pieces, Report } from '$lib/inspection/format';
import { HEAD_BYTES, InputFile } from '$lib/inspection/input-file';
import { recognise } from '$lib/inspection/inspect';
import { causeOf, identityOnDisk, readStart } from './files';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** By any name: through links of either kind, and in any letter case that the disk ignores. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((file) =>
    existsSync(file) ? statSync(file, { bigint: true }) : undefined,
  );
  if (!first || !second) return false;
  // Some network drives number no file.
  return first.ino !== 0n && first.ino === second.ino && first.dev === second.dev;
}

/** Whether the file could be one of the inputs, named last by mistake. Its ending alone counts too. */
export async function isOfTheirFormat(
  file: string,
  inputs: readonly Pick<Report, 'file' | 'format'>[],
): Promise<boolean> {
  const stats = existsSync(file) ? statSync(file) : undefined;
  if (!stats?.isFile() || stats.size === 0) return false;
  const endingOf = (name: string): string => path.extname(name).toLowerCase();
  if (inputs.some((input) => endingOf(input.file) === endingOf(file))) return true;
  const head = new Uint8Array(await readStart(file, HEAD_BYTES));
  const entry = await recognise(new InputFile(path.basename(file), head), formats);
  return inputs.some(({ format }) => format === entry?.id);
}

async function holdTheSame(a: string, b: string): Promise<boolean> {
  if (statSync(a).size !== statSync(b).size || isSameFile(a, b)) return false;
  return (await readFile(a)).equals(await readFile(b));
}

/** The name ends otherwise, so that the same pattern does not take the copy in the next time. */
async function keepCopy(file: string): Promise<string> {
  for (let number = 1; ; number++) {
    const kept = `${file}${number > 1 ? `.${number}` : ''}.bak`;
    if (!existsSync(kept)) {
      await copyFile(file, kept, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      return kept;
    }
    // A script that runs every hour must not fill the disk with one file.
    if (await holdTheSame(file, kept)) return kept;
  }
}

/** Runs `work`, and removes the file afterwards, even if the program is told to end. */
async function withScratch<T>(file: string, work: () => Promise<T>): Promise<T> {
  const remove = (): void => void (existsSync(file) && rmSync(file));
  function end(signal: NodeJS.Signals): void {
    remove();
    process.kill(process.pid, signal);
  }
  for (const signal of ENDING_SIGNALS) process.once(signal, end);
  try {
    return await work();
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
    remove();
  }
}

const isProtected = ({ mode }: Stats): boolean => (mode & 0o222) === 0;

/**
 * Writes whole or not at all, through a link and with the permissions that the file had.
 * Resolves with where the old content now is, if it was kept.
 */
export async function writeWhole(
  file: string,
  pieces: Pieces,
  keeps: 'always' | 'if protected' | 'never',
): Promise<string | undefined> {
  try {
    const old = statSync(file, { throwIfNoEntry: false });
    // A pipe or a device cannot be swapped for a file.
    if (old && !old.isFile()) return await writeFile(file, pieces).then(() => undefined);
    const target = identityOnDisk(file) ?? file;
    const partial = `${target}.${process.pid}.partial`;
    const keepsOld = old && keeps !== 'never' && (keeps === 'always' || isProtected(old));
    return await withScratch(partial, async () => {
      await writeFile(partial, pieces);
      // Some disks, such as a USB stick, keep no permissions.
      if (old) await chmod(partial, old.mode).catch(() => {});
      const kept = keepsOld ? await keepCopy(file) : undefined;
      await rename(partial, target);
      return kept;
    });
  } catch (cause) {
    throw new Error(`${file} was not written. ${causeOf(cause)}`, { cause });
  }
}
