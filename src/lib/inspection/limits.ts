import { PastLimit } from '$lib/text/errors';
import { byteSize, grouped } from '$lib/text/numbers';

export const LIMITS = {
  /** Of one file, before or after unpacking. */
  fileBytes: 1e9,
  /** Of all that one archive holds. */
  unpackedBytes: 2e9,
  /** In one drop, folder or archive. */
  files: 10_000,
  /** Archives inside archives. */
  depth: 3,
  /** Files that include files. */
  includeDepth: 100,
  /** In one project. A file that is included twice counts twice. */
  includes: 20_000,
  /** In a text, unless its format says otherwise. */
  textBytes: 1e8,
  lines: 2_000_000,
  lineBytes: 1e6,
} as const;

/** No instrument's data packs this well. It lets a bomb be refused long before the size limit. */
const BOMB = { bytes: 1e8, ratio: 250 };

export { PastLimit };

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new PastLimit(
    `It is larger than the limit of ${byteSize(LIMITS.fileBytes)}. Split it into smaller files.`,
  );
}

export function checkFileCount(count: number): void {
  if (count <= LIMITS.files) return;
  throw new PastLimit(
    `That is more than the limit of ${grouped(LIMITS.files)} files. Open fewer at once.`,
  );
}

export function checkUnpackedSize(
  bytes: number,
  packedBytes: number,
  limit: number = LIMITS.fileBytes,
): void {
  if (bytes > limit)
    throw new PastLimit(
      `It unpacks to more than the limit of ${byteSize(limit)}. Split it into smaller files.`,
    );
  if (bytes > BOMB.bytes && bytes > packedBytes * BOMB.ratio) {
    throw new PastLimit(
      `It unpacks to over ${byteSize(BOMB.bytes)} and over ${BOMB.ratio} times its size, which is past the limit. If it is real data, unpack it first.`,
    );
  }
}
