import { grouped } from '$lib/text/numbers';

export type Severity = 'error' | 'warning' | 'note';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** Lines and columns count from 1, byte offsets from 0. */
export type Place = (
  | { line: number; column?: number; offset?: never }
  | { offset: number; length?: number; line?: never }
) & {
  /** Which file of a project it is in. A file that includes no other leaves it out. */
  file?: string;
};

export interface Rule {
  /** Stable, as `format/what-is-wrong`: scripts filter by it. */
  id: string;
  severity: Severity;
}

export type Finding = Place & {
  severity: Severity;
  rule: string;
  message: string;
  /** The part of the file that it is about, such as one pass. */
  scope?: string;
  /** How many more findings of this rule and scope follow and are not listed. */
  more?: number;
};

/** In one scope. */
export const LISTED_PER_RULE = 20;
/** Past either, a rule has one more finding, without a scope, that counts all the rest. */
export const LISTED_IN_FILE = { perRule: 200, inAll: 2000 };

export type Tally = Partial<Record<Severity, number>>;

export function addTo<Key>(tallies: Map<Key, Tally>, key: Key, severity: Severity): void {
  const tally = tallies.get(key) ?? {};
  tally[severity] = (tally[severity] ?? 0) + 1;
  tallies.set(key, tally);
}

/** Makes the rules of one format from their names and severities. */
export function defineRules<Name extends string>(
  format: string,
  severities: Record<Name, Severity>,
): Record<Name, Rule> {
  const entries = Object.entries<Severity>(severities).map(([name, severity]) => [
    name,
    { id: `${format}/${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`, severity },
  ]);
  return Object.fromEntries(entries) as Record<Name, Rule>;
}

/** Collects findings. A million alike cost a counter: only the first few of each rule are kept. */
export class FindingLog {
  /** By scope: its findings that are past the file's limits, and so are counted under no scope. */
  readonly unlisted = new Map<string, Tally>();
  readonly #groups = new Map<string | undefined, Map<Rule, Finding[]>>();
  readonly #listed = new Map<Rule, number>();
  readonly #rests = new Map<Rule, Finding>();
  #listedInAll = 0;

  /** The files of a project, in the order in which they were first met. */
  readonly #files = new Map<string | undefined, number>([[undefined, 0]]);
  #root?: string;
  #current?: string;

  /** The file that is being read, once a project has begun. Keep it with a place to report later. */
  get file(): string | undefined {
    return this.#current ?? this.#root;
  }

  /** From now on every finding names its file: `root`, unless it is found `within` another. */
  beginProject(root: string): void {
    this.#root = root;
    this.#files.set(root, 0);
  }

  within(file: string, read: () => void): void {
    const outer = this.#current;
    if (!this.#files.has(file)) this.#files.set(file, this.#files.size);
    this.#current = file;
    try {
      read();
    } finally {
      this.#current = outer;
    }
  }

  /** Give the message as a function where it is costly and the rule can fire often. */
  add(rule: Rule, place: Place, message: string | (() => string), scope?: string): void {
    this.addInScope(rule, place, message, scope);
  }

  /** As `add`. It returns false if the file's limits took the finding out of its scope. */
  addInScope(rule: Rule, place: Place, message: string | (() => string), scope?: string): boolean {
    const group = this.#groups.get(scope)?.get(rule) ?? [];
    if (group.length === LISTED_PER_RULE) {
      const last = group[LISTED_PER_RULE - 1];
      last.more = (last.more ?? 0) + 1;
      return true;
    }
    const listed = this.#listed.get(rule) ?? 0;
    // However full the list is, each rule is heard once.
    if (
      listed >= LISTED_IN_FILE.perRule ||
      (listed > 0 && this.#listedInAll >= LISTED_IN_FILE.inAll)
    ) {
      this.#addToRest(rule, place, message, scope);
      return false;
    }
    this.#listed.set(rule, listed + 1);
    this.#listedInAll++;
    const rules = this.#groups.get(scope) ?? new Map<Rule, Finding[]>();
    this.#groups.set(scope, rules.set(rule, group));
    group.push({ ...this.#findingOf(rule, place, message), ...(scope !== undefined && { scope }) });
    return true;
  }

  /** In the order of the file. */
  list(): Finding[] {
    const position = (finding: Finding): number => finding.line ?? finding.offset;
    const order = ({ file }: Finding): number => this.#files.get(file) ?? 0;
    const all = [...this.#groups.values()].flatMap((rules) => [...rules.values()].flat());
    all.push(...this.#rests.values());
    if (this.#root !== undefined) for (const finding of all) finding.file ??= this.#root;
    return all.sort((a, b) => order(a) - order(b) || position(a) - position(b));
  }

  #findingOf(rule: Rule, place: Place, message: string | (() => string)): Finding {
    return {
      severity: rule.severity,
      rule: rule.id,
      ...place,
      ...(this.file !== undefined && { file: place.file ?? this.file }),
      message: typeof message === 'string' ? message : message(),
    };
  }

  #addToRest(rule: Rule, place: Place, message: string | (() => string), scope?: string): void {
    if (scope !== undefined) addTo(this.unlisted, scope, rule.severity);
    const rest = this.#rests.get(rule);
    if (rest) return void (rest.more = (rest.more ?? 0) + 1);
    const first = this.#findingOf(rule, place, message);
    const { perRule, inAll } = LISTED_IN_FILE;
    first.message += ` Those like it are only counted from here on: the limit is ${perRule} findings of a rule, and ${grouped(inAll)} in a file.`;
    this.#rests.set(rule, first);
  }
}

/** How many findings there are, the unlisted ones included. */
export function countFindings(findings: readonly Finding[], severity?: Severity): number {
  return findings
    .filter((finding) => severity === undefined || finding.severity === severity)
    .reduce((sum, finding) => sum + 1 + (finding.more ?? 0), 0);
}

export function describePlace(place: Place): string {
  const { file, line, offset } = place;
  const column = 'column' in place && place.column && `column ${place.column}`;
  return [file, line === undefined ? `byte ${offset}` : `line ${line}`, column]
    .filter(Boolean)
    .join(', ');
}
