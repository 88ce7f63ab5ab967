import { isUtf8 } from '$lib/text/encoding';
import { defineRules, type FindingLog } from './finding';
import type { InputFile } from './input-file';

export const FILE_RULES = defineRules('file', {
  notRecognised: 'error',
  unreadable: 'error',
  damagedArchive: 'error',
  missingInclude: 'error',
  circularInclude: 'error',
  tooManyIncludes: 'error',
  openedAs: 'note',
  codePage: 'note',
});

const CHECKED_BYTES = 1 << 22;

/** A file does not say which code page it is in, so the guess is stated. */
export function noteCodePage(file: InputFile, findings: FindingLog): void {
  if (isUtf8(file.text.subarray(0, CHECKED_BYTES))) return;
  const message =
    'The text is not UTF-8, so it was read as Windows-1252 (Western). If letters look wrong, save it as UTF-8.';
  findings.add(FILE_RULES.codePage, { line: 1 }, message);
}
