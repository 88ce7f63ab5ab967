import { hasBytesAt } from '$lib/bytes/bytes';
import { isUtf8 } from '$lib/text/encoding';
import { defineRules, FindingLog } from './finding';
import type { Format, FormatEntry, Report } from './format';
import type { InputFile } from './input-file';
import { looksLike } from './looks-like';

export const FILE_RULES = defineRules('file', {
  notRecognised: 'error',
  unreadable: 'error',
  damagedArchive: 'error',
  codePage: 'note',
});

export interface Inspection {
  report: Report;
  /** Missing when the file was not recognised. */
  opened?: { format: Format; kind: Format['kind']; contents: unknown };
}

/** The report on a file of which nothing could be read. */
export function refusal(name: string, why: keyof typeof FILE_RULES, message: string): Report {
  const findings = new FindingLog();
  findings.add(FILE_RULES[why], { offset: 0 }, message);
  return { file: name, format: null, summary: {}, findings: findings.list() };
}

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
const CHECKED_BYTES = 1 << 22;

/** A file does not say which code page it is in, so the guess is stated. */
export function noteCodePage(file: InputFile, findings: FindingLog): void {
  if (isUtf8(file.text.subarray(0, CHECKED_BYTES))) return;
  const message =
    'The text is not UTF-8, so it was read as Windows-1252 (Western). If letters look wrong, save it as UTF-8.';
  findings.add(FILE_RULES.codePage, { line: 1 }, message);
}

/** Recognises a file among the given formats, and reads it. */
export async function inspect(
  file: InputFile,
  formats: readonly FormatEntry[],
  progress: (fraction: number) => void = () => {},
  settingsOf?: (id: string) => Promise<unknown>,
): Promise<Inspection> {
  if (file.bytes.length === 0) {
    const message = file.damage ?? 'The file is empty. Copy or download it again.';
    return { report: refusal(file.name, 'notRecognised', message) };
  }
  for (const entry of formats) {
    const { format } = await entry.load();
    if (!format.recognise(file)) continue;
    const kind =
      entry.isZipped && hasBytesAt(file.bytes, 0, ZIP_SIGNATURE) ? 'binary' : format.kind;
    const findings = new FindingLog();
    if (file.damage)
      findings.add(
        FILE_RULES.damagedArchive,
        kind === 'text' ? { line: 1 } : { offset: 0 },
        file.damage,
      );
    if (kind === 'text') noteCodePage(file, findings);
    const settings = format.settingsId && (await settingsOf?.(format.settingsId));
    const contents = format.read(file, { findings, progress, settings });
    const summary = format.summarise(contents);
    return {
      report: { file: file.name, format: entry.id, summary, findings: findings.list() },
      opened: { format, kind, contents },
    };
  }
  const known = formats.map(({ label }) => label).join(', ');
  const message =
    file.damage ??
    `The format is not recognised. It looks like ${looksLike(file)}. Fieldbeam reads: ${known}.`;
  return { report: refusal(file.name, 'notRecognised', message) };
}
