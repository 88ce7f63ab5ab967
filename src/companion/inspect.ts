import { countFindings, describePlace } from '$lib/inspection/finding';
import type { Report } from '$lib/inspection/format';
import { reportAsJson, summaryFacts, verdictOf } from '$lib/inspection/report';
import { inspectionsOf } from '../library/run';
import type { Choices } from '../library/types';
import { filesNamed, printable } from './files';

function reportAsText(report: Report): string {
  const lines = [
    `${report.file}: ${[report.format, verdictOf(report).toLowerCase()].filter(Boolean).join(', ')}`,
    ...summaryFacts(report.summary).map(([label, value]) => `  ${label}: ${value}`),
    ...(report.parts ? [`  Included files: ${report.parts.length}`] : []),
    ...report.findings.map((finding) => {
      const { severity, message, rule, more, scope } = finding;
      const place = [scope, describePlace(finding)].filter(Boolean).join(', ');
      return `  ${severity} at ${place}: ${message} [${rule}]${more ? ` (and ${more} more)` : ''}`;
    }),
  ];
  return lines.map((line) => `${printable(line)}\n`).join('');
}

function verdictTable(rows: string[][]): string {
  const widths = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) =>
    printable(row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')),
  );
  return `\n${lines.join('\n')}\n`;
}

/** Resolves with the exit status: 1 if a finding is an error, 2 if a file was not read. */
export async function inspectFiles(
  files: string[],
  asJson: boolean,
  choices: Choices,
): Promise<number> {
  let status = 0;
  const verdicts: string[][] = [];
  for await (const { report } of inspectionsOf(await filesNamed(files), choices)) {
    process.stdout.write(asJson ? reportAsJson(report) : reportAsText(report));
    const hasError = countFindings(report.findings, 'error') > 0;
    status = Math.max(status, report.format === null ? 2 : Number(hasError));
    verdicts.push([report.file, report.format ?? '-', verdictOf(report)]);
  }
  if (!asJson && verdicts.length > 1) process.stdout.write(verdictTable(verdicts));
  return status;
}
