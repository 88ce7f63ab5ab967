import { counted } from '$lib/text/numbers';
import { below, parentOf, sectionFinder } from '../../model/sections';
import type { Section } from '../../model/survey';

export type Warn = (message: string) => void;

export interface NameRule {
  format: string;
  /** Matches each character that the format cannot hold. */
  forbidden: RegExp;
  longest?: number;
  /** Matches names that the format would take for something else. */
  reserved?: RegExp;
}

const LISTED = 8;

/** One line of plain text. Comments and titles go through this in every format. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\ufffe\uffff]+/gu, ' ').trim();
}

export const inXml = (text: string): string =>
  oneLine(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Without accents, and with `_` for all else that is not ASCII. */
export function inAscii(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '_');
}

export const identifierOf = (name: string): string => inAscii(name).replace(/\W+/g, '_') || 'cave';

export function warnOfChanges(changes: readonly string[], { format }: NameRule, warn: Warn): void {
  if (changes.length === 0) return;
  const more = changes.length > LISTED ? ' and more' : '';
  warn(
    `${format} cannot hold ${counted(changes.length, 'station name')}: ` +
      `${changes.slice(0, LISTED).join(', ')}${more}. Comments in the file give the old names.`,
  );
}

/** Gives each station a name that the format can hold, and never two the same. */
export class Names {
  /** Lines of `old is new`, for the comments of the file. */
  readonly changes: string[] = [];
  readonly #rule: NameRule;
  readonly #mapped = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  /** @param wishOf the name to start from, for a name that must change */
  constructor(names: readonly string[], rule: NameRule, wishOf = (name: string): string => name) {
    this.#rule = rule;
    // Names that fit are taken first, so that they never change.
    this.#taken = new Set(names.filter((name) => this.#fitted(name) === name));
    for (const name of names.filter((each) => !this.#taken.has(each))) {
      this.#mapped.set(name, this.fresh(wishOf(name)));
      this.changes.push(`${oneLine(name)} is ${this.of(name)}`);
    }
  }

  of(name: string): string {
    return this.#mapped.get(name) ?? name;
  }

  /** A name like `wish` that no station has. */
  fresh(wish: string): string {
    const base = this.#fitted(wish);
    let name = base;
    for (
      let count = this.#counts.get(base) ?? 2;
      this.#taken.has(name);
      this.#counts.set(base, ++count)
    ) {
      name = `${base.slice(0, (this.#rule.longest ?? Infinity) - `_${count}`.length)}_${count}`;
    }
    this.#taken.add(name);
    return name;
  }

  #fitted(name: string): string {
    const { forbidden, reserved, longest } = this.#rule;
    const plain = inAscii(name).replace(forbidden, '_');
    return (!plain || reserved?.test(plain) ? `_${plain}` : plain).slice(0, longest);
  }
}

/** The same for a format that has nested surveys, each with names of its own. */
export class NestedNames {
  readonly changes: string[] = [];
  readonly sectionOf: (name: string) => string;
  readonly #stations = new Map<string, Names>();
  readonly #paths = new Map<string, string[]>([['', []]]);

  /** @param partOf the name to start from for a section */
  constructor(
    sections: readonly Section[],
    names: Iterable<string>,
    rule: NameRule,
    partOf = identifierOf,
  ) {
    this.sectionOf = sectionFinder(sections);
    const locals = new Map<string, string[]>([
      ['', []],
      ...sections.map(({ path }): [string, string[]] => [path, []]),
    ]);
    for (const name of new Set(names)) {
      const path = this.sectionOf(name);
      locals.get(path)?.push(below(path, name));
    }
    for (const [path, own] of locals) {
      const fitted = new Names(own, rule);
      this.#stations.set(path, fitted);
      for (const change of fitted.changes)
        this.changes.push(path ? `in ${oneLine(path)}, ${change}` : change);
    }
    // A section takes no name that a station beside it has.
    const siblings = new Map<string, Names>();
    for (const { path } of sections.toSorted((a, b) => a.path.length - b.path.length)) {
      const parent = parentOf(path);
      if (!siblings.has(parent)) {
        const taken = locals
          .get(parent)
          ?.map((name) => this.#stations.get(parent)?.of(name) ?? name);
        siblings.set(parent, new Names(taken ?? [], { ...rule, longest: undefined }));
      }
      const part = siblings.get(parent)?.fresh(partOf(below(parent, path))) ?? path;
      this.#paths.set(path, [...this.pathOf(parent), part]);
    }
  }

  pathOf(section: string): string[] {
    return this.#paths.get(section) ?? [];
  }

  /** The path from `within` down to the station, and then its own name. */
  partsOf(name: string, within = ''): string[] {
    const path = this.sectionOf(name);
    const local = below(path, name);
    return [
      ...this.pathOf(path).slice(this.pathOf(within).length),
      this.#stations.get(path)?.of(local) ?? local,
    ];
  }
}
