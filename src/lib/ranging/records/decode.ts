import type { Field, RecordType } from './fields';
import { fieldsIn, layoutFor } from './records';

/** A record's values by field name, as the file spells them, so that every digit is kept. */
export type Values = Partial<Record<string, string>>;

/** Up to version 1 a header has fixed columns, where a field may be blank or hold a blank. */
function splitByColumns(type: RecordType, line: string): string[] | undefined {
  const values: string[] = [];
  let end = 2;
  for (const { columns } of fieldsIn(type, 1)) {
    if (!columns || line.slice(end, columns[0] - 1).trim() !== '') return undefined;
    end = columns[1];
    if (line.length >= columns[0]) values.push(line.slice(columns[0] - 1, end).trim());
  }
  return line.slice(end).trim() === '' ? values : undefined;
}

/** The values after a record's id. */
export function splitRecord(type: RecordType, line: string, version: number): string[] {
  const words = line.trim().split(/\s+/).slice(1);
  if (version >= 2 || words.length === fieldsIn(type, 1).length) return words;
  return splitByColumns(type, line) ?? words;
}

export function decodeRecord(type: RecordType, line: string, version: number): Values {
  const words = splitRecord(type, line, version);
  const fields = layoutFor(type, words.length);
  if (type.repeats) words.push(words.splice(fields.length - 1).join(' '));
  return Object.fromEntries(words.slice(0, fields.length).map((word, i) => [fields[i].name, word]));
}

/** A coded value with its meaning, such as "2 two-way". Anything else as it is. */
export function explain(field: Field, value: string, version: number): string {
  const codes = (version >= 2 && field.codesV2) || field.codes;
  const meaning = /^\d+$/.test(value) ? codes?.[Number(value)] : undefined;
  return meaning ? `${value} ${meaning}` : value;
}
