import type { Finding, FindingLog } from './finding';
import type { InputFile } from './input-file';

export type Summary = Record<string, number | string | boolean>;

export interface ReadContext {
  findings: FindingLog;
  /** From 0 to 1. Cheap enough to call for each section or each few thousand lines. */
  progress(fraction: number): void;
  /** What the user has stored under the format's `settingsId`, if anything. */
  settings?: unknown;
}

/** A file's content, in as many pieces as suits its writer. */
export type Pieces = Iterable<string | Uint8Array>;

export interface Export<Contents> {
  /** Without the dot. `fieldbeam convert` picks the export by it. */
  extension: string;
  label: string;
  /** Writers are strict: this throws, naming the cause, sooner than write a wrong file. */
  write(inputs: readonly Contents[], warn: (message: string) => void): Pieces;
}

/** One kind of file. `Contents` stays in the worker; the page reaches it through `Queries`. */
export interface Format<Contents = unknown, Queries extends object = object> {
  /** Whether findings point at lines or at bytes. */
  kind: 'text' | 'binary';
  /** The id of a record among the stored settings that reading depends on. */
  settingsId?: string;
  /** By content, never by name. */
  recognise(file: InputFile): boolean;
  /** Returns all that could be read, and never throws on bad data. */
  read(file: InputFile, context: ReadContext): Contents;
  summarise(contents: Contents): Summary;
  /** What the format's view may ask for: no more than fits a screen. */
  queries(contents: Contents): Queries;
  exports: readonly Export<Contents>[];
  /** A generated file to try the format with. */
  sample(): { name: string; content: Pieces };
}

/** A line of the catalogue. */
export interface FormatEntry {
  id: string;
  label: string;
  /** Its files may be ZIP files, which must then not be unpacked. */
  isZipped?: boolean;
  load(): Promise<{ format: Format }>;
}

/** What `fieldbeam inspect --json` prints and the page downloads. */
export interface Report {
  file: string;
  /** Null when the file was not recognised or could not be read. */
  format: string | null;
  summary: Summary;
  findings: Finding[];
}
