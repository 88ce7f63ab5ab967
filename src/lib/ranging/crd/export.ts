import type { Pieces, Warn } from '$lib/inspection/format';
import { csvTable, type Cell } from '$lib/text/csv';
import { describeUtc } from '$lib/text/utc';
import { midnightOf } from '../pass/passes';
import { codeOf, NO_RECORD, RECORD_TYPES } from '../records/records';
import { valuesAt } from './pass-records';
import type { CrdFile } from './read';

const [END_OF_SESSION, END_OF_FILE, RANGE, NORMAL_POINT] = ['H8', 'H9', '10', '11'].map(codeOf);
const PASS_COLUMNS = ['pass', 'station', 'pad', 'target', 'date_utc', 'record'];
const RANGE_COLUMNS = [
  ...new Set(['10', '11'].flatMap((id) => RECORD_TYPES[codeOf(id)].fields.map(({ name }) => name))),
];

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

function* rangeRows(files: readonly CrdFile[]): Generator<Cell[]> {
  let before = 0;
  for (const file of files) {
    const { passes, codes } = file;
    for (let line = 1, index = 0; line <= codes.length; line++) {
      if (codes[line - 1] !== RANGE && codes[line - 1] !== NORMAL_POINT) continue;
      while (line > passes[index]?.lastLine) index++;
      const pass = line > passes[index]?.sessionLine ? passes[index] : undefined;
      const values = valuesAt(file, line, pass?.version ?? 1);
      yield [
        pass && before + index + 1,
        pass?.station,
        pass?.pad,
        pass?.target,
        pass && describeUtc(midnightOf(pass, Number(values.seconds_of_day))).slice(0, 10),
        RECORD_TYPES[codes[line - 1]].id,
        ...RANGE_COLUMNS.map((name) => values[name]),
      ];
    }
    before += passes.length;
  }
}

/** The kinds of data record, such as the weather's, that the table has no columns for. */
function recordsLeftOut(files: readonly CrdFile[]): string[] {
  const ids = files.flatMap(({ codes }) =>
    [...new Set(codes)].flatMap((code) => RECORD_TYPES[code]?.id ?? []),
  );
  return [...new Set(ids)].filter((id) => /^(12|[2-6]\d)$/.test(id)).sort();
}

export function rangesAsCsv(files: readonly CrdFile[], warn: Warn): Pieces {
  const ids = recordsLeftOut(files);
  if (ids.length > 0) warn(`The table holds ranges only, without records ${ids.join(', ')}.`);
  return csvTable([...PASS_COLUMNS, ...RANGE_COLUMNS], rangeRows(files));
}
