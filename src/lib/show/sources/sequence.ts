// Several drawings as one file, which a cue can store: a ZIP of the frames, in the order of their names.
import { unzipSync, zipSync } from 'fflate';
import { hasBytesAt } from '$lib/bytes/bytes';
import { InputFile } from '$lib/inspection/input-file';
import { checkUnpackedSize } from '$lib/inspection/limits';
import type { ShowFile } from './source';

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
const NUMBERED = /^\d+\//;

export const isSequence = (bytes: Uint8Array): boolean => hasBytesAt(bytes, 0, ZIP_SIGNATURE);

/** `frame-2` comes before `frame-10`. */
export const byName = (a: { name: string }, b: { name: string }): number =>
  a.name.localeCompare(b.name, 'en', { numeric: true });

export function packSequence(frames: readonly { name: string; bytes: Uint8Array }[]): ShowFile {
  const sorted = frames.toSorted(byName);
  if (sorted.length === 1) return sorted[0];
  // Each has a folder of its own, since two can have one name.
  const entries = Object.fromEntries(
    sorted.map(({ name, bytes }, i) => [`${i + 1}/${name}`, bytes]),
  );
  return { name: sorted[0].name, bytes: zipSync(entries, { level: 1 }) };
}

export function unpackSequence(bytes: Uint8Array): InputFile[] {
  let size = 0;
  const entries = unzipSync(bytes, {
    filter: ({ originalSize }) => (checkUnpackedSize((size += originalSize), bytes.length), true),
  });
  return Object.entries(entries).map(
    ([name, each]) => new InputFile(name.replace(NUMBERED, ''), each),
  );
}
