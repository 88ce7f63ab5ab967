import type { Series } from '$lib/columns/reduce';
import { countFindings, type Finding, type Severity } from '$lib/inspection/finding';
import type { CrdFile } from '../crd/read';
import { scopeOf, type Pass } from '../pass/passes';

export interface ListedPass extends Pass {
  index: number;
  errors: number;
  warnings: number;
}

/** Empty for any. */
export interface PassFilter {
  station: string;
  target: string;
}

/** Each pass with its verdict. A fault in a header counts for every pass that the header serves. */
export function listPasses({ passes, findings, unlisted }: CrdFile): ListedPass[] {
  const grouped = new Map<string | number | undefined, Finding[]>();
  for (const finding of findings) {
    for (const key of [finding.scope, finding.line])
      grouped.set(key, [...(grouped.get(key) ?? []), finding]);
  }
  return passes.map((pass, index) => {
    const inherited = pass.headerLines.filter((line) => line < pass.firstLine);
    const count = (severity: Severity): number =>
      [scopeOf(index), ...inherited]
        .map(
          (key) =>
            countFindings(grouped.get(key) ?? [], severity) + (unlisted(key)?.[severity] ?? 0),
        )
        .reduce((sum, each) => sum + each);
    return { ...pass, index, errors: count('error'), warnings: count('warning') };
  });
}

export function filterPasses(
  passes: readonly ListedPass[],
  { station, target }: PassFilter,
): ListedPass[] {
  return passes.filter(
    (pass) =>
      (!station || pass.station === station) && (!target || pass.target.toLowerCase() === target),
  );
}

/** The ranges in each pass against its start. */
export function passesOverTime(passes: readonly ListedPass[]): Series[] {
  const dated = passes
    .filter(({ startS }) => Number.isFinite(startS))
    .sort((a, b) => a.startS - b.startS);
  return ['Without errors', 'With errors'].map((label, hasErrors) => {
    const own = dated.filter(({ errors }) => Number(errors > 0) === hasErrors);
    const x = Float64Array.from(own, ({ startS }) => startS);
    return {
      label,
      style: 'points',
      x,
      y: Float64Array.from(own, (pass) => pass.endRange - pass.firstRange),
    };
  });
}
