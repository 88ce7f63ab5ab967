import type { Place } from './finding';
import type { Options, Report } from './format';

/** A format's queries as the page sees them: each one is answered by the worker. */
export type Ask<Queries> = {
  [Name in keyof Queries]: Queries[Name] extends (...args: infer Args) => infer Answer
    ? (...args: Args) => Promise<Awaited<Answer>>
    : never;
};

/** The props of a `views/<format id>.format.svelte`. */
export interface FormatViewProps<Queries = object> {
  ask: Ask<Queries>;
  file: File;
  report: Report;
  /** Shows a line or some bytes of the file itself. */
  reveal(place: Place): void;
  showFindings(): void;
  /** Every open file of this format, this one included. */
  alike: readonly File[];
  /** Opens a file that the view has made, beside this one. */
  open(file: File): void;
  /** Offers a file that the view has made, and repeats what is wrong with this one. */
  save(name: string, content: Blob): void;
  /** The format's options as the view has set them. Every export of the file follows them. */
  options: Options;
  choose(change: Options): void;
  /** Reads the open files again, after a change of the format's settings. */
  reread(): void;
}
