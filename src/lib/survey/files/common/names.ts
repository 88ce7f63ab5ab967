import { counted } from '$lib/text/numbers';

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

/** Without accents, and with `_` for all else that is not ASCII. */
export function inAscii(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '_');
}

/** Gives each station a name that the format can hold, and never two the same. */
export class Names {
  /** Lines of `old is new`, for the comments of the file. */
  readonly changes: string[] = [];
  readonly #rule: NameRule;
  readonly #mapped = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(names: readonly string[], rule: NameRule, warn: Warn) {
    this.#rule = rule;
    // Names that fit are taken first, so that they never change.
    this.#taken = new Set(names.filter((name) => this.#fitted(name) === name));
    for (const name of names.filter((each) => !this.#taken.has(each))) {
      this.#mapped.set(name, this.fresh(name));
      this.changes.push(`${oneLine(name)} is ${this.of(name)}`);
    }
    if (this.changes.length === 0) return;
    const more = this.changes.length > LISTED ? ' and more' : '';
    warn(
      `${rule.format} cannot hold ${counted(this.changes.length, 'station name')}: ` +
        `${this.changes.slice(0, LISTED).join(', ')}${more}. Comments in the file give the old names.`,
    );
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
