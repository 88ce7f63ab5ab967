import { unzipSync } from 'fflate';
import { decodePadded, latin1 } from '$lib/text/encoding';
import { isClutter } from '../clutter';
import { checkFileCount, checkFileSize, checkUnpackedSize, LIMITS, PastLimit } from '../limits';
import type { Unpacked } from './gzip';

export type Entry = Unpacked & { name: string };

const BLOCK_BYTES = 512;

/** Undefined for an office document, which is a ZIP only on the inside. */
export function unzip(packed: Uint8Array): Entry[] | undefined {
  let [count, total, isDocument] = [0, 0, false];
  try {
    // The directory is checked whole before anything is unpacked.
    unzipSync(packed, {
      filter({ name, originalSize }) {
        checkFileCount(++count);
        checkFileSize(originalSize);
        checkUnpackedSize((total += originalSize), packed.length, LIMITS.unpackedBytes);
        isDocument ||= name === '[Content_Types].xml' || name === 'mimetype';
        return false;
      },
    });
    if (isDocument) return undefined;
    const files = unzipSync(packed, { filter: ({ name }) => !isClutter(name) });
    return Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
  } catch (cause) {
    if (cause instanceof PastLimit) throw cause;
    throw new Error(
      'The ZIP file is damaged, cut short, locked by a password, or packed by an unusual method. Unpack it yourself, or fetch it again.',
      { cause },
    );
  }
}

export function isTar(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(257, 262)) === 'ustar';
}

export function untar(packed: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; isTar(packed.subarray(at));) {
    const field = (offset: number, length: number): string =>
      decodePadded(packed.subarray(at + offset, at + offset + length));
    const size = Math.max(0, parseInt(field(124, 12), 8) || 0);
    const name = [field(345, 155), field(0, 100)].filter(Boolean).join('/').replace(/^\.\//, '');
    const isFile = ['', '0'].includes(field(156, 1));
    const bytes = packed.subarray(at + BLOCK_BYTES, at + BLOCK_BYTES + size);
    const damage =
      bytes.length < size ? 'The tar file is cut short here. Fetch it again.' : undefined;
    if (isFile && !isClutter(name)) checkFileCount(entries.push({ name, bytes, damage }));
    at += BLOCK_BYTES * (1 + Math.ceil(size / BLOCK_BYTES));
  }
  return entries;
}
