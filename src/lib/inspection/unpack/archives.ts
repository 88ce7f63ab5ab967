import { unzipSync } from 'fflate';
import { decodePadded, decodeText, latin1 } from '$lib/text/encoding';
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

/** A name of over 100 bytes comes in an entry before its file: GNU's type L, or POSIX's type x. */
function longNameIn(type: string, bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 8 * BLOCK_BYTES);
  if (type === 'L') return decodePadded(start);
  return type === 'x' ? /^\d+ path=(.*)$/m.exec(decodeText(start))?.[1] : undefined;
}

export function untar(packed: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  let longName: string | undefined;
  let at = 0;
  while (isTar(packed.subarray(at))) {
    const field = (offset: number, length: number): string =>
      decodePadded(packed.subarray(at + offset, at + offset + length));
    const size = Math.max(0, parseInt(field(124, 12), 8) || 0);
    const path = longName ?? [field(345, 155), field(0, 100)].filter(Boolean).join('/');
    const [name, type] = [path.replace(/^\.\//, ''), field(156, 1)];
    const bytes = packed.subarray(at + BLOCK_BYTES, at + BLOCK_BYTES + size);
    longName = longNameIn(type, bytes);
    if (['', '0'].includes(type) && !isClutter(name)) checkFileCount(entries.push({ name, bytes }));
    at += BLOCK_BYTES * (1 + Math.ceil(size / BLOCK_BYTES));
  }
  // A whole archive ends in blocks of zeros.
  const [last, end] = [entries.at(-1), packed.subarray(at, at + BLOCK_BYTES)];
  if (last && (end.length === 0 || end.some(Boolean)))
    last.damage = 'The tar file is cut short or damaged in or after this file. Fetch it again.';
  return entries;
}
