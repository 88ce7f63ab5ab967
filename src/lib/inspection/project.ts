// A file and those that it includes, read as one.
import { messageOf } from '$lib/text/errors';
import { byteSize, grouped } from '$lib/text/numbers';
import { FILE_RULES, noteCodePage } from './file-rules';
import type { FindingLog, Place } from './finding';
import type { ReadContext } from './format';
import { identityOf, inputOf, normalPath, type Folder, type GivenFile } from './given-file';
import type { InputFile } from './input-file';
import { checkFileSize, LIMITS } from './limits';
import { checkText, countLineEnds } from './text-limits';

export interface Include {
  /** As the file writes it: relative to that file, with either kind of slash. */
  path: string;
  /** Tried in turn after the path. Give `['', '.svx']` where an ending may be left out. */
  endings?: readonly string[];
  /** Where the including file asks for it. */
  place: Place;
}

export interface Part {
  given: GivenFile;
  file: InputFile;
}

const ABSOLUTE = /^([/\\]|[a-z]:|[a-z]+:\/\/)/i;

class NotIncluded extends Error {
  constructor(
    message: string,
    readonly rule = FILE_RULES.missingInclude,
  ) {
    super(message);
  }
}

export class Project {
  /** Each included file once, by its identity. */
  readonly parts = new Map<string, Part>();
  /** The file that is being read, after those that led to it. */
  readonly #chain: GivenFile[];
  readonly #folder: Folder;
  readonly #spent = { includes: 0, bytes: 0, lines: 0 };

  constructor(root: GivenFile, folder: Folder) {
    this.#chain = [root];
    this.#folder = folder;
  }

  read(wanted: Include, findings: FindingLog, read: (file: InputFile) => void): boolean {
    findings.beginProject(this.#chain[0].name);
    let part: Part;
    const partsBefore = this.parts.size;
    try {
      part = this.#load(this.#find(wanted));
    } catch (thrown) {
      const rule = thrown instanceof NotIncluded ? thrown.rule : FILE_RULES.missingInclude;
      findings.add(rule, wanted.place, `"${wanted.path}" is left out. ${messageOf(thrown)}`);
      return false;
    }
    const { given, file } = part;
    this.#chain.push(given);
    findings.within(file.name, () => {
      if (this.parts.size > partsBefore) {
        if (file.damage) findings.add(FILE_RULES.damagedArchive, { line: 1 }, file.damage);
        noteCodePage(file, findings);
      }
      read(file);
    });
    this.#chain.pop();
    return true;
  }

  #find({ path, endings = [''] }: Include): GivenFile {
    if (ABSOLUTE.test(path)) {
      throw new NotIncluded('Only relative paths are followed. Write it relative to this file.');
    }
    const from = this.#chain[this.#chain.length - 1];
    const stem = normalPath(`${from.name}/../${path}`);
    for (const name of endings.map((ending) => stem + ending)) {
      const found = this.#folder(name);
      const exact = found.filter((each) => normalPath(each.name) === name);
      const [only, ...others] = exact.length > 0 ? exact : found;
      if (only && others.length === 0) return only;
      if (only) throw new NotIncluded(`It could be ${only.name} or ${others[0].name}. Rename one.`);
    }
    if (stem.startsWith('../'))
      throw new NotIncluded(
        `There is no file ${stem}. It lies outside the folder that was opened.`,
      );
    throw new NotIncluded(
      `There is no file ${stem}. Open the whole folder, or a ZIP of it, with that file in its place.`,
    );
  }

  #load(given: GivenFile): Part {
    const identity = identityOf(given);
    const again = this.#chain.findIndex((each) => identityOf(each) === identity);
    if (again >= 0) {
      const circle = [...this.#chain.slice(again), given].map(({ name }) => name).join(' → ');
      throw new NotIncluded(`The includes run in a circle: ${circle}.`, FILE_RULES.circularInclude);
    }
    if (given.refusal) throw new NotIncluded(given.refusal);
    checkFileSize(given.size);
    if (
      this.#chain.length > LIMITS.includeDepth ||
      ++this.#spent.includes > LIMITS.includes ||
      this.#spent.lines > LIMITS.lines ||
      (this.#spent.bytes += given.size) > LIMITS.fileBytes
    ) {
      throw new NotIncluded(
        `The limit is ${grouped(LIMITS.includes)} includes, ${LIMITS.includeDepth} deep, with ${byteSize(LIMITS.fileBytes)} and ${grouped(LIMITS.lines)} lines in all.`,
        FILE_RULES.tooManyIncludes,
      );
    }
    const part = this.parts.get(identity) ?? { given, file: inputOf(given, given.loadNow()) };
    this.parts.set(identity, part);
    this.#spent.lines += countLineEnds(part.file.text, LIMITS.lines);
    checkText(part.file.text);
    return part;
  }
}

/**
 * Reads a file that the one being read includes. What is found meanwhile names that file.
 * @returns false if it could not be had, which has then been reported as an error
 */
export function include(
  { project, findings }: Pick<ReadContext, 'project' | 'findings'>,
  wanted: Include,
  read: (file: InputFile) => void,
): boolean {
  if (project) return project.read(wanted, findings, read);
  const message = `"${wanted.path}" is left out. No other file was given.`;
  findings.add(FILE_RULES.missingInclude, wanted.place, message);
  return false;
}
