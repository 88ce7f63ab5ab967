import { grown } from '$lib/columns/grow';
import { decodeText } from './encoding';

export const LF = 0x0a;
export const CR = 0x0d;

/** Lines of a text, numbered from 1, whether they end in LF, CR LF or CR. */
export class Lines {
  /** @param starts the offset of each line, then the length of the text */
  constructor(
    readonly text: Uint8Array,
    readonly starts: Uint32Array,
  ) {}

  static of(text: Uint8Array): Lines {
    let starts = new Uint32Array(1024);
    let count = 0;
    for (let at = 0; at < text.length;) {
      if (count + 1 === starts.length) starts = grown(starts);
      starts[count++] = at;
      while (at < text.length && text[at] !== LF && text[at] !== CR) at++;
      at += text[at] === CR && text[at + 1] === LF ? 2 : 1;
    }
    starts[count] = text.length;
    return new Lines(text, starts.subarray(0, count + 1));
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** The line without its ending. */
  bytesAt(line: number): Uint8Array {
    const start = this.starts[line - 1];
    let end = this.starts[line];
    while (end > start && (this.text[end - 1] === LF || this.text[end - 1] === CR)) end--;
    return this.text.subarray(start, end);
  }

  at(line: number): string {
    return decodeText(this.bytesAt(line));
  }
}
