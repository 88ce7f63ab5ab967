import { handOver } from '$lib/columns/hand-over';
import { collection } from '$lib/storage/collection';
import { decodeText } from '$lib/text/encoding';
import { Lines } from '$lib/text/lines';
import type { FormatEntry, Report } from '../format';
import { InputFile } from '../input-file';
import { inspect, type Inspection } from '../inspect';
import { checkFileSize } from '../limits';
import { blobOf } from '../pieces';
import { unpack, type Member } from '../unpack/unpack';

const LONGEST_LINE_SHOWN = 2000;

export interface Opened {
  report: Report;
  kind: 'text' | 'binary';
  exports: { extension: string; label: string }[];
}

/** A file to open, with the name that its report gives it. */
export interface Source extends Omit<Member, 'bytes'> {
  file: File;
}

function sourceOf({ bytes, ...member }: Member): Source {
  const ownName = member.name.replace(/^.*\/|\.(gz|z)$/gi, '');
  return { ...member, file: new File([bytes as BlobPart], ownName) };
}

/** The inspect worker's work: holds one file, and answers for the part that is on screen. */
export class InspectWorker {
  readonly #formats: readonly FormatEntry[];
  #file = new InputFile('', new Uint8Array());
  #opened: Inspection['opened'];
  #queries: object = {};
  #lines?: Lines;

  constructor(formats: readonly FormatEntry[]) {
    this.#formats = formats;
  }

  /** Gives the files inside instead, if it is packed. */
  async open(
    { file, name, damage }: Source,
    onProgress: (fraction: number) => void,
  ): Promise<Opened | Source[]> {
    checkFileSize(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const members = await unpack({ name, bytes, damage }, this.#formats);
    if (members[0].bytes !== bytes) return members.map(sourceOf);
    this.#file = new InputFile(name, bytes, damage);
    this.#lines = undefined;
    let told = 0;
    const { report, opened } = await inspect(
      this.#file,
      this.#formats,
      (fraction) => {
        if (fraction - told >= 0.02) onProgress((told = fraction));
      },
      (id) =>
        collection('settings')
          .get(id)
          .catch(() => undefined),
    );
    this.#opened = opened;
    this.#queries = opened?.format.queries(opened.contents) ?? {};
    const exports = opened?.format.exports.map(({ extension, label }) => ({ extension, label }));
    return { report, kind: opened?.kind ?? 'binary', exports: exports ?? [] };
  }

  query(name: string, args: unknown[]): unknown {
    return (this.#queries as Record<string, (...args: unknown[]) => unknown>)[name](...args);
  }

  size(): number {
    return this.#file.bytes.length;
  }

  bytes(offset: number, length: number): Uint8Array {
    return handOver(this.#file.bytes.slice(offset, offset + length));
  }

  lineCount(): number {
    return this.#indexedLines().count;
  }

  /** `count` lines from line number `first` on. */
  lines(first: number, count: number): string[] {
    const lines = this.#indexedLines();
    return Array.from({ length: Math.min(count, lines.count - first + 1) }, (_, i) =>
      decodeText(lines.bytesAt(first + i).subarray(0, LONGEST_LINE_SHOWN)),
    );
  }

  export(extension: string): { content: Blob; warnings: string[] } {
    const chosen = this.#opened?.format.exports.find((each) => each.extension === extension);
    if (!chosen) throw new Error(`This file cannot be written as .${extension}.`);
    const warnings: string[] = [];
    const pieces = chosen.write([this.#opened?.contents], (message) => warnings.push(message));
    return { content: blobOf(pieces), warnings };
  }

  async sample(formatId: string): Promise<File> {
    const entry = this.#formats.find(({ id }) => id === formatId);
    if (!entry) throw new Error(`There is no format "${formatId}".`);
    const { name, content } = (await entry.load()).format.sample();
    return new File([blobOf(content)], name);
  }

  #indexedLines(): Lines {
    return (this.#lines ??= Lines.of(this.#file.text));
  }
}
