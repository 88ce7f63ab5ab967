import { defineRules, FindingLog } from './finding';
import type { Format, FormatEntry, Report } from './format';
import type { InputFile } from './input-file';
import { looksLike } from './looks-like';

export const FILE_RULES = defineRules('file', {
  notRecognised: 'error',
  unreadable: 'error',
  damagedArchive: 'error',
});

export interface Inspection {
  report: Report;
  /** Missing when the file was not recognised. */
  opened?: { format: Format; contents: unknown };
}

/** The report on a file of which nothing could be read. */
export function refusal(name: string, why: keyof typeof FILE_RULES, message: string): Report {
  const findings = new FindingLog();
  findings.add(FILE_RULES[why], { offset: 0 }, message);
  return { file: name, format: null, summary: {}, findings: findings.list() };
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
    const findings = new FindingLog();
    if (file.damage)
      findings.add(
        FILE_RULES.damagedArchive,
        format.kind === 'text' ? { line: 1 } : { offset: 0 },
        file.damage,
      );
    const settings = format.settingsId && (await settingsOf?.(format.settingsId));
    const contents = format.read(file, { findings, progress, settings });
    const summary = format.summarise(contents);
    return {
      report: { file: file.name, format: entry.id, summary, findings: findings.list() },
      opened: { format, contents },
    };
  }
  const known = formats.map(({ label }) => label).join(', ');
  const message =
    file.damage ??
    `The format is not recognised. It looks like ${looksLike(file)}. Fieldbeam reads: ${known}.`;
  return { report: refusal(file.name, 'notRecognised', message) };
}
