// `1,000` is a thousand to some and one to others. Only the other numbers of its file can tell.
import { parseTyped } from './numbers';

const EITHER = /^\s*[-+−]?[1-9]\d{0,2}([.,])\d{3}\s*$/;
const LAST_MARK = /([.,])\d*(e[-+]?\d+)?\s*$/i;

export interface NumberReader {
  parse(text: string): number | undefined;
  /** A cell whose mark may as well set thousands apart, where nothing shows which it does. */
  unclear?: string;
}

/** `columns` are all the cells of a file that hold numbers. */
export function numberReaderFor(columns: readonly (readonly string[])[]): NumberReader {
  const cells = columns.flat().filter((text) => parseTyped(text) !== undefined);
  const marksOf = (isEither: boolean): Set<string> =>
    new Set(
      cells.flatMap((text) => (EITHER.test(text) === isEither && LAST_MARK.exec(text)?.[1]) || []),
    );
  const [decimal, either] = [marksOf(false), marksOf(true)];
  const parse = (text: string): number | undefined => {
    const mark = EITHER.exec(text)?.[1];
    return parseTyped(
      mark && decimal.size > 0 && !decimal.has(mark) ? text.replace(mark, '') : text,
    );
  };
  if (decimal.size > 0) return { parse };
  // A column that gives 1.000 three decimals would give them to 500 too.
  const mixed = columns.filter(
    (column) => either.size > 1 || column.some((text) => /^\s*[-+−]?[1-9]\d\d\s*$/.test(text)),
  );
  return { parse, unclear: mixed.flat().find((text) => EITHER.test(text)) };
}
