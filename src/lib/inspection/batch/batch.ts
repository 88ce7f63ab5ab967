// Files that are given together: a drop, a folder, an archive, the arguments of one command.
import { messageOf } from '$lib/text/errors';
import type { Companion, FormatEntry } from '../format';
import {
  folderOf,
  identityOf,
  inMemory,
  inputOf,
  type Folder,
  type GivenFile,
} from '../given-file';
import { HEAD_BYTES } from '../input-file';
import { entryOf, inspect, recognise, unreadable } from '../inspect';
import type { InspectChoices, Inspection } from '../inspect';
import { checkFileSize } from '../limits';
import { Project } from '../project';
import { unpack } from '../unpack/unpack';

export type BatchChoices = Omit<InspectChoices, 'project'>;

async function hasIncludes(
  file: GivenFile,
  formats: readonly FormatEntry[],
  as?: string,
): Promise<boolean> {
  checkFileSize(file.size);
  const head = inputOf(file, await file.load(HEAD_BYTES));
  const entry = as === undefined ? await recognise(head, formats) : entryOf(formats, as);
  const format = (await entry?.load())?.format;
  if (!format?.hasIncludes) return false;
  return format.hasIncludes(file.size > HEAD_BYTES ? inputOf(file, await file.load()) : head);
}

/** The files that include others, those nearest the top first: most of the rest are their parts. */
export async function mastersAmong(
  files: readonly GivenFile[],
  formats: readonly FormatEntry[],
  as?: string,
): Promise<GivenFile[]> {
  if (files.length < 2) return [];
  const masters: GivenFile[] = [];
  for (const file of files) {
    // A file that cannot be loaded says so when its own turn comes.
    if (await hasIncludes(file, formats, as).catch(() => false)) masters.push(file);
  }
  const depthOf = ({ name }: GivenFile): number => name.split('/').length;
  return masters.sort((a, b) => depthOf(a) - depthOf(b));
}

export interface OpenedFile extends Inspection {
  /** Those of the batch's file that was read, unpacked. */
  bytes?: Uint8Array;
}

/** Reads one file of a batch. An archive gives the files inside instead. It never rejects. */
export async function openOne(
  file: GivenFile,
  folder: Folder,
  formats: readonly FormatEntry[],
  choices: BatchChoices,
): Promise<OpenedFile | GivenFile[]> {
  try {
    if (file.refusal) throw new Error(file.refusal);
    checkFileSize(file.size);
    const bytes = await file.load();
    const members = await unpack({ name: file.name, bytes, damage: file.damage }, formats);
    if (members[0].bytes !== bytes) return members.map(inMemory);
    const project = new Project(file, file.folder ?? folder);
    return { ...(await inspect(inputOf(file, bytes), formats, { ...choices, project })), bytes };
  } catch (thrown) {
    return { report: unreadable(file.name, messageOf(thrown)) };
  }
}

/** Returns the way to the files of a format among these. Each is looked at once, when first asked. */
export function companionsAmong(
  files: readonly GivenFile[],
  formats: readonly FormatEntry[],
): (format: string) => Promise<Companion[]> {
  const heads = new Map<GivenFile, Promise<FormatEntry | undefined>>();
  const found = new Map<string, Promise<Companion[]>>();
  const recognised = async (file: GivenFile): Promise<FormatEntry | undefined> =>
    recognise(inputOf(file, await file.load(HEAD_BYTES)), formats);

  async function among(candidates: readonly GivenFile[], id: string): Promise<Companion[]> {
    const companions: Companion[] = [];
    for (const file of candidates) {
      if (!heads.has(file))
        heads.set(
          file,
          recognised(file).catch(() => undefined),
        );
      const entry = await heads.get(file);
      // A packed file shows what it is only by its name.
      const isNamed = entryOf(formats, id).names?.test(file.name.replace(/\.(gz|z|zip)$/i, ''));
      if (entry ? entry.id !== id : !isNamed) continue;
      const result = await openOne(file, folderOf([]), formats, {});
      if (Array.isArray(result)) companions.push(...(await among(result, id)));
      else if (result.report.format === id)
        companions.push({ format: id, contents: result.opened?.contents });
    }
    return companions;
  }
  return (id) => found.get(id) ?? (found.set(id, among(files, id)).get(id) as Promise<Companion[]>);
}

export interface BatchItem extends Inspection {
  /** The given file that it is, or that it came out of. */
  origin: GivenFile;
}

/** One inspection for each file, in their order. A file that another includes gets none. */
export async function* inspectBatch(
  files: readonly GivenFile[],
  formats: readonly FormatEntry[],
  outer: BatchChoices = {},
): AsyncGenerator<BatchItem> {
  const beside = companionsAmong(files.length > 1 ? files : [], formats);
  const choices: BatchChoices = {
    ...outer,
    companionsOf: async (id) => [
      ...((await outer.companionsOf?.(id)) ?? []),
      ...(await beside(id)),
    ],
  };
  if (choices.as !== undefined) entryOf(formats, choices.as);
  const folder = folderOf(files);
  const early = new Map<GivenFile, OpenedFile | GivenFile[]>();
  const included = new Set<string>();
  for (const master of await mastersAmong(files, formats, choices.as)) {
    if (included.has(identityOf(master))) continue;
    const opened = await openOne(master, folder, formats, choices);
    early.set(master, opened);
    if (Array.isArray(opened)) continue;
    for (const { given } of opened.opened?.parts ?? []) included.add(identityOf(given));
  }
  for (const origin of files) {
    if (included.has(identityOf(origin))) continue;
    const result = early.get(origin) ?? (await openOne(origin, folder, formats, choices));
    if (!Array.isArray(result)) yield { report: result.report, opened: result.opened, origin };
    else for await (const item of inspectBatch(result, formats, choices)) yield { ...item, origin };
  }
}
