import { counted, grouped } from '$lib/text/numbers';
import { countFindings, describePlace, SEVERITIES, type Finding } from './finding';
import type { Report, Summary } from './format';

/** The units that a summary's key may end in, as in `lengthM`. */
const UNITS: Record<string, string> = { M: 'm', Um: 'µm', Ms: 'ms', S: 's', Ns: 'ns', Hz: 'Hz' };

export function reportAsJson(report: Report): string {
  return JSON.stringify(report) + '\n';
}

/** A summary in words: `lengthM: 12.5` becomes "Length", "12.50 m". */
export function summaryFacts(summary: Summary): [label: string, value: string][] {
  return Object.entries(summary).map(([key, value]) => {
    const words = key.split(/(?=[A-Z])/);
    const unit = UNITS[words[words.length - 1]];
    const name = (unit ? words.slice(0, -1) : words).join(' ').toLowerCase();
    const text =
      typeof value === 'number' ? grouped(value, Number.isInteger(value) ? 0 : 2) : String(value);
    return [name[0].toUpperCase() + name.slice(1), unit ? `${text} ${unit}` : text];
  });
}

/** What a conversion or an import must pass on: each error and warning, as a line of text. */
export function warningsOf(name: string, findings: readonly Finding[]): string[] {
  return findings
    .filter(({ severity }) => severity !== 'note')
    .map((finding) => {
      const { severity, message, more, scope } = finding;
      const place = describePlace({ ...finding, file: finding.file ?? name });
      const rest = more ? ` (and ${grouped(more)} more like it)` : '';
      return `${place}: ${severity}: ${scope ? `${scope}: ` : ''}${message}${rest}`;
    });
}

/** Such as "1 error, 2 warnings". */
export function verdictOf(report: Report): string {
  if (report.format === null) return 'Not read';
  const parts = SEVERITIES.flatMap((severity) => {
    const count = countFindings(report.findings, severity);
    return count > 0 ? [counted(count, severity)] : [];
  });
  return parts.join(', ') || 'No findings';
}
