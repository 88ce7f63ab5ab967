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

export const LISTED_PER_RULE = 20;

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
  readonly #groups = new Map<string | undefined, Map<Rule, Finding[]>>();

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
    let rules = this.#groups.get(scope);
    if (!rules) this.#groups.set(scope, (rules = new Map<Rule, Finding[]>()));
    let group = rules.get(rule);
    if (!group) rules.set(rule, (group = []));
    if (group.length === LISTED_PER_RULE) {
      const last = group[LISTED_PER_RULE - 1];
      last.more = (last.more ?? 0) + 1;
      return;
    }
    group.push({
      severity: rule.severity,
      rule: rule.id,
      ...place,
      ...(this.file !== undefined && { file: place.file ?? this.file }),
      message: typeof message === 'string' ? message : message(),
      ...(scope === undefined ? {} : { scope }),
    });
  }

  /** In the order of the file. */
  list(): Finding[] {
    const position = (finding: Finding): number => finding.line ?? finding.offset;
    const order = ({ file }: Finding): number => this.#files.get(file) ?? 0;
    const all = [...this.#groups.values()].flatMap((rules) => [...rules.values()].flat());
    if (this.#root !== undefined) for (const finding of all) finding.file ??= this.#root;
    return all.sort((a, b) => order(a) - order(b) || position(a) - position(b));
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
