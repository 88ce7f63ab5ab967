// The manual's list of CRD rules. A test keeps the page equal to this; `npx vitest run -u` renews it.
import { allRules } from '$lib/ranging/checks/rules';

export function crdRulesPage(): string {
  return [
    '# CRD rules',
    '',
    'Generated from the rules in `src/lib/ranging/checks`. Counts of fields include the record id.',
    '[CRD](crd.md) says how the rules are applied.',
    '',
    '| Rule | Severity | What must hold |',
    '| --- | --- | --- |',
    ...allRules().map(({ id, severity, text }) => `| \`${id}\` | ${severity} | ${text} |`),
    '',
  ].join('\n');
}
