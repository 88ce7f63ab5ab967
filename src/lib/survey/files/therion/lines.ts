// The statements of a Therion file, in whichever encoding it names.
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText, isUtf8 } from '$lib/text/encoding';
import { linesOf, LONGEST_LINE } from '../common/reading';

export interface Statement {
  text: string;
  line: number;
}

function textOf({ head, text }: InputFile): string {
  const label = /^[ \t]*encoding[ \t]+([\w-]+)/im.exec(head)?.[1];
  try {
    // Editors save as UTF-8 without changing that line, and no other text is valid UTF-8 by chance.
    if (label && !/utf|ascii/i.test(label) && !isUtf8(text))
      return new TextDecoder(label).decode(text, { stream: true });
  } catch {
    // An encoding that is not known here can spoil letters, but no figures.
  }
  return decodeText(text);
}

/** A backslash at the end of a line joins the next to it. */
export function* statementsOf(file: InputFile): Generator<Statement> {
  let open: Statement | undefined;
  for (const [i, whole] of linesOf(textOf(file)).entries()) {
    const text = whole.trimEnd();
    open ??= { text: '', line: i + 1 };
    const goesOn = text.endsWith('\\');
    if (open.text.length <= LONGEST_LINE) open.text += goesOn ? text.slice(0, -1) : text;
    if (goesOn) continue;
    yield open;
    open = undefined;
  }
  if (open) yield open;
}

/** The lines of each `revise` that has an `endrevise`. That of a one-line object has none. */
export function revisionBlocksOf(statements: readonly Statement[]): Set<number> {
  const lines = new Set<number>();
  let begun = 0;
  for (const { text, line } of statements) {
    const [word] = /^\s*(end)?revise(?=[\s#]|$)/.exec(text) ?? [];
    if (word?.includes('end')) lines.add(begun);
    else if (word) begun = line;
  }
  return lines;
}

const WORD = /"((?:[^"]|"")*)"?|\[([^\]]*)\]?|#(.*)|[^\s#]+/g;

/** What stands in quotes or brackets is one word. */
export function wordsOf(text: string): { words: string[]; comment: string } {
  const words: string[] = [];
  for (const [word, quoted, bracketed, comment] of text.matchAll(WORD)) {
    if (comment !== undefined) return { words, comment: comment.trim() };
    words.push(quoted?.replaceAll('""', '"') ?? bracketed ?? word);
  }
  return { words, comment: '' };
}

/** `-title "A" -namespace off`, by the name of each option. */
export function optionsOf(words: readonly string[]): Map<string, string[]> {
  const options = new Map<string, string[]>();
  let values: string[] = [];
  options.set('', values);
  for (const word of words) {
    if (/^-[a-z][a-z-]+$/.test(word)) options.set(word.slice(1), (values = []));
    else values.push(word);
  }
  return options;
}

/** The first language of a string that has several. */
export const plainTitle = (words: readonly string[] = []): string =>
  words
    .join(' ')
    .split(/<lang:\w+>/)
    .find((part) => part.trim())
    ?.trim() ?? '';
