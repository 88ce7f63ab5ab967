// The package's types. The build copies this file, so it imports nothing; `index.ts` is checked
// against it.

export interface Input {
  /** A path such as `cave/upper/a.dat` lets files include one another. */
  name: string;
  bytes: Uint8Array | ArrayBuffer;
}

export interface Choices {
  /** The id of the format to read every file as, like `--as`. */
  as?: string;
  /** A format's own options, by the names that they have on the command line. */
  options?: Record<string, string | number | boolean | readonly number[] | undefined>;
}

export interface Finding {
  severity: 'error' | 'warning' | 'note';
  /** Stable, as `format/what-is-wrong`. */
  rule: string;
  message: string;
  /** Which file of a project it is in. */
  file?: string;
  /** In a text file, from 1. */
  line?: number;
  column?: number;
  /** In a binary file, from 0. */
  offset?: number;
  length?: number;
  /** The part of the file that it is about, such as one pass. */
  scope?: string;
  /** How many more like it are counted and not listed. */
  more?: number;
}

export interface Report {
  file: string;
  /** Null if the file was not recognised or could not be read. The one finding says why. */
  format: string | null;
  summary: Record<string, number | string | boolean>;
  findings: Finding[];
  /** The files that this one includes, if any. */
  parts?: string[];
  /** For a file that was not recognised: ids that may be worth trying with `as`. */
  plausible?: string[];
}

export interface Converted {
  bytes: Uint8Array;
  /** The inputs' errors and warnings, and what the output could not carry. */
  warnings: string[];
}

/** One report for each file, archives unpacked. A project gets one. Bad data never rejects. */
export function inspect(inputs: readonly Input[], choices?: Choices): Promise<Report[]>;

/**
 * Joins the inputs into one output, or rejects with the reason why it cannot.
 * @param output a file name, or just its extension
 */
export function convert(
  inputs: readonly Input[],
  output: string,
  choices?: Choices,
): Promise<Converted>;
