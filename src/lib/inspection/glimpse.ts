// A large file takes a while to read, so the page first gets a picture of how it begins.
import { FindingLog } from './finding';
import type { FormatEntry, Glimpse } from './format';
import { inputOf, type GivenFile } from './given-file';
import { entryOf, recognise } from './inspect';

/** Smaller files are read whole in about the time that a glimpse would take. */
const LEAST_BYTES = 8e6;
/** It holds the largest frame that an ILDA file can have. */
const BINARY_BYTES = 660_000;
const TEXT_BYTES = 100_000;
const LINE_FEED = 0x0a;

export async function glimpseOf(
  file: GivenFile,
  formats: readonly FormatEntry[],
  as?: string,
): Promise<(Glimpse & { format: string }) | undefined> {
  if (file.size < LEAST_BYTES || file.refusal) return undefined;
  let bytes = await file.load(BINARY_BYTES);
  const entry = as ? entryOf(formats, as) : await recognise(inputOf(file, bytes), formats);
  const format = (await entry?.load())?.format;
  if (!entry || !format?.glimpse) return undefined;
  // A number that is cut in two would be drawn as another number.
  if (format.kind === 'text')
    bytes = bytes.subarray(0, bytes.lastIndexOf(LINE_FEED, TEXT_BYTES) + 1);
  const context = { findings: new FindingLog(), progress() {} };
  const glimpse = format.glimpse(format.read(inputOf(file, bytes), context));
  return glimpse && { ...glimpse, format: entry.id };
}
