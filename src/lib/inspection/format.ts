import type { Finding, FindingLog } from './finding';
import type { InputFile } from './input-file';
import type { Project } from './project';
import type { TextLimits } from './text-limits';

export type Summary = Record<string, number | string | boolean>;

export interface Companion {
  format: string;
  contents: unknown;
}

export interface ReadContext {
  findings: FindingLog;
  /** From 0 to 1. Cheap enough to call for each section or each few thousand lines. */
  progress(fraction: number): void;
  /** What the user has stored under the format's `settingsId`, if anything. */
  settings?: unknown;
  /** The files of its entry's `companions` formats that were given with it. */
  companions?: readonly Companion[];
  /** The way to the files beside this one. Use it through `include`. */
  project?: Project;
  options?: Options;
}

/** Choices by name, as typed after `--name`. An option without a value is `'true'`. */
export type Options = Readonly<Partial<Record<string, string>>>;

export interface Option {
  /** In lower case with hyphens. */
  name: string;
  /** What stands for its value in the help. A switch has none. */
  value?: string;
  help: string;
}

export type Warn = (message: string) => void;

/** A file's content, in as many pieces as suits its writer. */
export type Pieces = Iterable<string | Uint8Array>;

export interface Export<Contents> {
  /** Without the dot. `fieldbeam convert` picks the export by it. */
  extension: string;
  label: string;
  /**
   * Writers are strict: this throws, naming the cause, sooner than write a wrong file.
   * @param stem the output's name without its extension, where that is known
   */
  write(inputs: readonly Contents[], warn: Warn, options?: Options, stem?: string): Pieces;
}

/** A picture of how a file begins. It claims nothing of the rest. */
export interface Glimpse {
  caption: string;
  /** From 0 to 1, rightwards and upwards. */
  x: Float32Array;
  y: Float32Array;
  /** 0xRRGGBB of the line to each point, in a square field. Without it, the points are dots. */
  beam?: Uint32Array;
}

/** One kind of file. `Contents` stays in the worker; the page reaches it through `Queries`. */
export interface Format<Contents = unknown, Queries extends object = object> {
  /** Whether findings point at lines or at bytes. */
  kind: 'text' | 'binary';
  /** For a format of text whose reader can take more than the usual limits, or less. */
  limits?: Partial<TextLimits> | ((file: InputFile) => Partial<TextLimits>);
  /** For a format of text that has a binary kind of file too. */
  isBinary?(file: InputFile): boolean;
  /** The id of a record among the stored settings that reading depends on. Several are read as one. */
  settingsId?: string | readonly string[];
  /** What reading and writing can be told on the command line and in the library. */
  options?: readonly Option[];
  /** Its findings depend on the options, so the page reads the file again before an export. */
  readsOptions?: boolean;
  /** On positive evidence in the file's head, and never by its name alone. */
  recognise(file: InputFile): boolean;
  /** Weaker evidence: enough to offer the format for a file that none recognises. */
  resembles?(file: InputFile): boolean;
  /** Names a related kind of file that this format would get wrong, and says what to do. */
  refuse?(file: InputFile): string | undefined;
  /** Whether the file includes others. It is then read before them, and they get no report. */
  hasIncludes?(file: InputFile): boolean;
  /** Returns all that could be read, and never throws on bad data. */
  read(file: InputFile, context: ReadContext): Contents;
  /** Stores what later readings will want. The page calls it for a file without errors. */
  remember?(contents: Contents): Promise<void>;
  summarise(contents: Contents): Summary;
  /** Gets what `read` made of a large file's first bytes, and is shown while the rest is read. */
  glimpse?(beginning: Contents): Glimpse | undefined;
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
  /** The endings of its files. They only make Open as… offer it. */
  names?: RegExp;
  /** Formats whose files inform the reading of this one, as a prediction does that of ranges. */
  companions?: readonly string[];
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
  /** The files that this one includes, if any. */
  parts?: string[];
  /** For a file that was not recognised: the formats that it could be opened as, if any. */
  plausible?: string[];
}
