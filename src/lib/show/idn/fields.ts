// Small pieces that IDN's structures share.
import { hex } from '$lib/bytes/hex';

export type FlagWords = readonly (readonly [mask: number, words: string])[];

export function flagsInWords(flags: number, table: FlagWords): string[] {
  return table.filter(([mask]) => flags & mask).map(([, words]) => words);
}

/** A code's name in a table of constants: `serviceMapReply` reads "service map reply". */
export function nameOf(code: number, table: Record<string, number>): string {
  const name = Object.keys(table).find((key) => table[key] === code);
  return (
    name?.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) ?? `unknown 0x${hex(code)}`
  );
}

/** UTF-8 in a fixed field. Text that is too long is cut between characters. */
export function encodePadded(text: string, length: number): Uint8Array {
  const field = new Uint8Array(length);
  new TextEncoder().encodeInto(text, field);
  return field;
}

/** 16-bit tags as configuration words, with a void tag to fill the last word. */
export function wordsOfTags(tags: readonly number[]): Uint8Array {
  const filled = tags.length % 2 ? [...tags, 0] : tags;
  return Uint8Array.from(filled.flatMap((tag) => [tag >> 8, tag & 0xff]));
}

/** Each 16-bit tag and where it stands. The suffix words of category 0 are stepped over. */
export function* tagsOfWords(words: Uint8Array): Generator<[tag: number, offset: number]> {
  for (let at = 0; at + 1 < words.length; at += 2) {
    const tag = (words[at] << 8) | words[at + 1];
    yield [tag, at];
    if (tag >> 12 === 0) at += 2 * (tag & 0xf);
  }
}
