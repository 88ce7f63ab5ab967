// A parser makes an object for each mark of its syntax, so counting marks first bounds its memory.
import { checkCount } from './errors';

const MOST_JSON_VALUES = 4_000_000;

/** How often any of the letters in `marks` comes. Stops counting once it is past `most`. */
export function countMarks(text: string, marks: string, most = Infinity): number {
  let found = 0;
  for (const mark of marks)
    for (let at = -1; found <= most && (at = text.indexOf(mark, at + 1)) >= 0;) found++;
  return found;
}

export function checkJsonSize(text: string): void {
  checkCount(countMarks(text, '{[,', MOST_JSON_VALUES), MOST_JSON_VALUES, 'JSON values');
}
