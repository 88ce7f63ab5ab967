import { hasBytesAt } from '$lib/bytes/bytes';
import { FILE_RULES, noteCodePage } from './file-rules';
import { FindingLog } from './finding';
import type { Companion, Format, FormatEntry, Options, Report } from './format';
import type { InputFile } from './input-file';
import { looksLike } from './looks-like';
import type { Part, Project } from './project';
import { checkText } from './text-limits';

export interface Inspection {
  report: Report;
  /** Missing when the file was not recognised. */
  opened?: {
    entry: FormatEntry;
    format: Format;
    kind: Format['kind'];
    contents: unknown;
    parts: Part[];
  };
}

export interface InspectChoices {
  /** The id of the format to read it as, whatever it looks like. */
  as?: string;
  options?: Options;
  project?: Project;
  progress?: (fraction: number) => void;
  settingsOf?: (id: string) => Promise<unknown>;
  companionsOf?: (format: string) => Promise<Companion[]>;
}

/** The report on a file of which nothing could be read. */
export function refusal(name: string, why: keyof typeof FILE_RULES, message: string): Report {
  const findings = new FindingLog();
  findings.add(FILE_RULES[why], { offset: 0 }, message);
  return { file: name, format: null, summary: {}, findings: findings.list() };
}

export const unreadable = (name: string, why: string): Report =>
  refusal(name, 'unreadable', `The file cannot be read. ${why}`);

export function entryOf(formats: readonly FormatEntry[], id: string): FormatEntry {
  const entry = formats.find((each) => each.id === id);
  if (entry) return entry;
  throw new Error(
    `There is no format "${id}". There are: ${formats.map((each) => each.id).join(', ')}.`,
  );
}

/** The first format that knows the file by its head. Asking by its name first saves loading the rest. */
export async function recognise(
  file: InputFile,
  formats: readonly FormatEntry[],
): Promise<FormatEntry | undefined> {
  const named = formats.filter(({ names }) => names?.test(file.name));
  for (const entry of new Set([...named, ...formats]))
    if ((await entry.load()).format.recognise(file)) return entry;
  return undefined;
}

async function notRecognised(file: InputFile, formats: readonly FormatEntry[]): Promise<Report> {
  const plausible: FormatEntry[] = [];
  for (const entry of formats) {
    const { format } = await entry.load();
    const named = format.refuse?.(file);
    if (named) return refusal(file.name, 'notRecognised', named);
    if (entry.names?.test(file.name) || format.resembles?.(file)) plausible.push(entry);
  }
  const advice =
    plausible.length > 0
      ? `If you know what it is, open it as ${plausible.map(({ id, label }) => `${label} (--as ${id})`).join(' or ')}.`
      : `Fieldbeam reads: ${formats.map(({ label }) => label).join(', ')}.`;
  const message =
    file.damage ?? `The format is not recognised. It looks like ${looksLike(file)}. ${advice}`;
  const report = refusal(file.name, 'notRecognised', message);
  return plausible.length > 0 ? { ...report, plausible: plausible.map(({ id }) => id) } : report;
}

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];

/** Recognises a file among the given formats, and reads it. */
export async function inspect(
  file: InputFile,
  formats: readonly FormatEntry[],
  { as, options, project, progress = () => {}, settingsOf, companionsOf }: InspectChoices = {},
): Promise<Inspection> {
  if (file.bytes.length === 0) {
    const message = file.damage ?? 'The file is empty. Copy or download it again.';
    return { report: refusal(file.name, 'notRecognised', message) };
  }
  const entry = as === undefined ? await recognise(file, formats) : entryOf(formats, as);
  if (!entry) return { report: await notRecognised(file, formats) };
  const { format } = await entry.load();
  const named = format.refuse?.(file);
  if (named) return { report: refusal(file.name, 'notRecognised', named) };

  const isZip = entry.isZipped && hasBytesAt(file.bytes, 0, ZIP_SIGNATURE);
  const kind = isZip || format.isBinary?.(file) ? 'binary' : format.kind;
  const limits = typeof format.limits === 'function' ? format.limits(file) : format.limits;
  if (kind === 'text') checkText(file.text, limits);
  const start = kind === 'text' ? { line: 1 } : { offset: 0 };
  const findings = new FindingLog();
  if (file.damage) findings.add(FILE_RULES.damagedArchive, start, file.damage);
  if (as !== undefined && !format.recognise(file)) {
    const message = `It is read as ${entry.label} because you chose that. Its content does not say so.`;
    findings.add(FILE_RULES.openedAs, start, message);
  }
  if (kind === 'text') noteCodePage(file, findings);
  let settings: object | undefined;
  for (const id of [format.settingsId ?? []].flat()) {
    const stored = await settingsOf?.(id);
    if (stored) settings = { ...settings, ...stored };
  }
  const companions: Companion[] = [];
  for (const id of entry.companions ?? []) companions.push(...((await companionsOf?.(id)) ?? []));
  const contents = format.read(file, {
    findings,
    progress,
    settings,
    project,
    options,
    companions,
  });
  const summary = format.summarise(contents);
  const parts = [...(project?.parts.values() ?? [])];
  const report: Report = { file: file.name, format: entry.id, summary, findings: findings.list() };
  if (parts.length > 0) report.parts = parts.map((part) => part.file.name);
  return { report, opened: { entry, format, kind, contents, parts } };
}
