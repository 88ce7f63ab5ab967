import type { Pieces } from '$lib/inspection/format';
import { codeOf, NO_RECORD } from '../records/records';
import type { CrdFile } from './read';

const [END_OF_SESSION, END_OF_FILE] = ['H8', 'H9'].map(codeOf);

/** Each pass with the headers in force for it. Lines are copied, so every digit is kept. */
export function* passesAsCrd({ passes, lines, codes }: CrdFile, chosen: readonly number[]): Pieces {
  for (const { headerLines, firstLine, lastLine } of chosen.map((index) => passes[index])) {
    // Inherited configuration records must follow the pass's own H4, or an H1 would void them.
    const headers = headerLines.toSorted((a, b) => codes[a - 1] - codes[b - 1]);
    const isSelfContained = headerLines.every((line) => line >= firstLine);
    let text = isSelfContained ? '' : headers.map((line) => `${lines.at(line)}\n`).join('');
    for (let line = firstLine; line <= lastLine; line++) {
      const code = codes[line - 1];
      if (code === NO_RECORD || code === END_OF_FILE || code === END_OF_SESSION) continue;
      if (isSelfContained || !headers.includes(line)) text += `${lines.at(line)}\n`;
      if (text.length < 1 << 20) continue;
      yield text;
      text = '';
    }
    yield `${text}H8\n`;
  }
  yield 'H9\n';
}
