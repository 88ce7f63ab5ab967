export type Severity = 'error' | 'warning' | 'note';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** Lines and columns count from 1, byte offsets from 0. */
export type Place =
  | { line: number; column?: number; offset?: never }
  | { offset: number; length?: number; line?: never };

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
      message: typeof message === 'string' ? message : message(),
      ...(scope === undefined ? {} : { scope }),
    });
  }

  /** In the order of the file. */
  list(): Finding[] {
    const position = (finding: Finding): number => finding.line ?? finding.offset;
    return [...this.#groups.values()]
      .flatMap((rules) => [...rules.values()].flat())
      .sort((a, b) => position(a) - position(b));
  }
}

/** How many findings there are, the unlisted ones included. */
export function countFindings(findings: readonly Finding[], severity?: Severity): number {
  return findings
    .filter((finding) => severity === undefined || finding.severity === severity)
    .reduce((sum, finding) => sum + 1 + (finding.more ?? 0), 0);
}

export function describePlace(place: Place): string {
  if (place.line === undefined) return `byte ${place.offset}`;
  return place.column ? `line ${place.line}, column ${place.column}` : `line ${place.line}`;
}
