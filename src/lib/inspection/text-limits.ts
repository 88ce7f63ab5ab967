// Checked before a reader sees a text, so that none has to guard against endless lines by itself.
import { checkCount } from '$lib/text/errors';
import { CR, LF } from '$lib/text/lines';
import { byteSize, grouped } from '$lib/text/numbers';
import { LIMITS, PastLimit } from './limits';

export interface TextLimits {
  textBytes: number;
  lines: number;
  lineBytes: number;
}

/** For a reader that walks the bytes, and makes no string or object of a line. */
export const BULK_TEXT = { textBytes: LIMITS.fileBytes, lines: 50_000_000 };

const BLOCK_BYTES = 1 << 16;

/** Stops counting once it is past `most`. */
export function countLineEnds(text: Uint8Array, most = Infinity): number {
  let count = 0;
  for (let at = 0; at < text.length && count <= most; at++) {
    const byte = text[at];
    if (byte <= CR && (byte === LF || (byte === CR && text[at + 1] !== LF))) count++;
  }
  return count;
}

/** Reads only until the rest is too short to pass `most`, even if all of it were line ends. */
function mayHaveMoreLines(text: Uint8Array, most: number): boolean {
  let count = 0;
  for (let at = 0; count <= most; at += BLOCK_BYTES) {
    if (count + text.length - at <= most || at >= text.length) return false;
    count += countLineEnds(text.subarray(at, at + BLOCK_BYTES));
  }
  return true;
}

/** Leaps as far as a line may reach and looks back for an end, so it reads only a few bytes. */
function startOfLongLine(text: Uint8Array, longest: number): number | undefined {
  for (let start = 0; start + longest < text.length;) {
    let at = start + longest;
    while (at >= start && text[at] !== LF && text[at] !== CR) at--;
    if (at < start) return start;
    start = at + 1;
  }
  return undefined;
}

export function checkText(text: Uint8Array, own?: Partial<TextLimits>): void {
  const { textBytes, lines, lineBytes } = { ...LIMITS, ...own };
  if (text.length > textBytes)
    throw new PastLimit(
      `It is larger than the limit of ${byteSize(textBytes)} for its format. Split it into smaller files.`,
    );
  const start = startOfLongLine(text, lineBytes);
  if (start !== undefined) {
    const line = countLineEnds(text.subarray(0, start)) + 1;
    throw new PastLimit(
      `Line ${grouped(line)} is longer than the limit of ${byteSize(lineBytes)}. The file may have lost its line ends, or be damaged there.`,
    );
  }
  if (mayHaveMoreLines(text, lines)) checkCount(countLineEnds(text, lines), lines, 'lines');
}
