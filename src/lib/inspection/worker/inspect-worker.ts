import { handOver } from '$lib/columns/hand-over';
import { collection } from '$lib/storage/collection';
import { decodeText } from '$lib/text/encoding';
import { Lines } from '$lib/text/lines';
import { companionsAmong, mastersAmong, openOne } from '../batch/batch';
import { convertInspected } from '../convert';
import { countFindings } from '../finding';
import type { FormatEntry, Options, Report } from '../format';
import { folderOf, inBlob, type GivenFile, type NamedBlob } from '../given-file';
import { glimpseOf } from '../glimpse';
import { InputFile } from '../input-file';
import { entryOf, type Inspection } from '../inspect';
import { blobOf } from '../pieces';

const LONGEST_LINE_SHOWN = 2000;

export interface Opened {
  report: Report;
  kind: 'text' | 'binary';
  exports: { extension: string; label: string }[];
}

function blobOfMember(member: GivenFile): NamedBlob {
  const { name, damage, refusal } = member;
  const ownName = name.replace(/^.*\/|\.(gz|z)$/gi, '');
  return { name, damage, refusal, file: new File([member.loadNow() as BlobPart], ownName) };
}

const storedSettings = (id: string): Promise<unknown> =>
  collection('settings')
    .get(id)
    .catch(() => undefined);

/** Holds one file, and answers for the part that is on screen. */
export class InspectWorker {
  readonly #formats: readonly FormatEntry[];
  #batch: GivenFile[] = [];
  #folder = folderOf([]);
  #file = new InputFile('', new Uint8Array());
  #inspection?: Inspection;
  #reopen?: (options: Options) => ReturnType<typeof openOne>;
  #queries: object = {};
  #shown?: { file: InputFile; lines: Lines };

  constructor(formats: readonly FormatEntry[]) {
    this.#formats = formats;
  }

  /** The files that were given together. Includes are looked for among them, and nowhere else. */
  enter(batch: NamedBlob[]): void {
    this.#batch = batch.map(inBlob);
    this.#folder = folderOf(this.#batch);
  }

  /** The names of those that should be read first, since they include others. */
  async masters(): Promise<string[]> {
    return (await mastersAmong(this.#batch, this.#formats)).map(({ name }) => name);
  }

  /** Whatever is wrong with the file is for `open` to say. */
  glimpse(blob: NamedBlob, as?: string): ReturnType<typeof glimpseOf> {
    return glimpseOf(inBlob(blob), this.#formats, as).catch(() => undefined);
  }

  /** Gives the files inside instead, if it is packed. */
  async open(
    blob: NamedBlob,
    as: string | undefined,
    onProgress: (fraction: number) => void,
    companions: NamedBlob[] = [],
  ): Promise<Opened | NamedBlob[]> {
    let told = 0;
    const progress = (fraction: number): void => {
      if (fraction - told >= 0.02) onProgress((told = fraction));
    };
    const companionsOf = companionsAmong(companions.map(inBlob), this.#formats);
    const choices = { as, progress, settingsOf: storedSettings, companionsOf };
    const result = await openOne(inBlob(blob), this.#folder, this.#formats, choices);
    if (Array.isArray(result)) return result.map(blobOfMember);
    const { report, opened, bytes = new Uint8Array() } = result;
    this.#file = new InputFile(blob.name, bytes);
    this.#inspection = result;
    this.#reopen = opened?.format.readsOptions
      ? (options) =>
          openOne(inBlob(blob), this.#folder, this.#formats, {
            ...choices,
            options,
            progress: undefined,
          })
      : undefined;
    // Without storage the file still serves for as long as it is open.
    if (countFindings(report.findings, 'error') === 0)
      await opened?.format.remember?.(opened.contents).catch(() => {});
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

  /** Of the file itself, or of one that it includes. */
  lineCount(part?: string): number {
    return this.#linesOf(part).count;
  }

  /** `count` lines from line number `first` on. */
  lines(first: number, count: number, part?: string): string[] {
    const lines = this.#linesOf(part);
    return Array.from({ length: Math.min(count, lines.count - first + 1) }, (_, i) =>
      decodeText(lines.bytesAt(first + i).subarray(0, LONGEST_LINE_SHOWN)),
    );
  }

  async export(
    extension: string,
    options?: Options,
  ): Promise<{ content: Blob; warnings: string[] }> {
    const warnings: string[] = [];
    const inspection = (options && (await this.#reopen?.(options))) ?? this.#inspection;
    const inputs = inspection && !Array.isArray(inspection) ? [inspection] : [];
    const pieces = await convertInspected(
      inputs,
      extension,
      (line) => warnings.push(line),
      options,
    );
    return { content: blobOf(pieces), warnings };
  }

  async sample(formatId: string): Promise<File> {
    const { name, content } = (await entryOf(this.#formats, formatId).load()).format.sample();
    return new File([blobOf(content)], name);
  }

  #linesOf(name?: string): Lines {
    const parts = this.#inspection?.opened?.parts;
    const file = parts?.find((part) => part.file.name === name)?.file ?? this.#file;
    if (this.#shown?.file !== file) this.#shown = { file, lines: Lines.of(file.text) };
    return this.#shown.lines;
  }
}
