// A pass's records, decoded on demand.
import type { Pass } from '../pass/passes';
import { decodeRecord, type Values } from '../records/decode';
import { codeOf, RECORD_TYPES } from '../records/records';
import type { CrdFile } from './read';

export function valuesAt({ lines, codes }: CrdFile, line: number, version: number): Values {
  return decodeRecord(RECORD_TYPES[codes[line - 1]], lines.at(line), version);
}

/** The lines from `first` to `last` that hold one of the given record types. */
export function linesWith(
  { codes }: CrdFile,
  ids: readonly string[],
  first: number,
  last: number,
): number[] {
  const wanted = ids.map(codeOf);
  const found: number[] = [];
  for (let line = first; line <= last; line++)
    if (wanted.includes(codes[line - 1])) found.push(line);
  return found;
}

/** Data records of the pass, or header and configuration records in force for it. */
export function recordsIn(file: CrdFile, pass: Pass, id: string): Values[] {
  const lines = /^[HC]/.test(id)
    ? pass.headerLines.filter((line) => file.codes[line - 1] === codeOf(id))
    : linesWith(file, [id], pass.firstLine, pass.lastLine);
  return lines.map((line) => valuesAt(file, line, pass.version));
}

/** NaN for `na`, for -1 and for what is missing. */
export function known(text: string | undefined): number {
  return text && Number(text) !== -1 ? Number(text) : NaN;
}
