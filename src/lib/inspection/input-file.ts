import { decodeText, toAsciiCompatible } from '$lib/text/encoding';

/** All that is needed to recognise a file. */
export const HEAD_BYTES = 64 * 1024;

/** A file to be read. Text formats use `text` and `head`, and so never meet an encoding. */
export class InputFile {
  #text?: Uint8Array;
  #head?: string;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    /** What was wrong with the archive that it came from. */
    readonly damage?: string,
  ) {}

  /** The content with ASCII as single bytes and no byte-order mark. */
  get text(): Uint8Array {
    return (this.#text ??= toAsciiCompatible(this.bytes));
  }

  /** The beginning as a string, for recognising a format. */
  get head(): string {
    return (this.#head ??= decodeText(toAsciiCompatible(this.bytes.subarray(0, HEAD_BYTES))));
  }
}
