// The figures by name, and whether they keep within what the user allows.
import { fixed, parseTyped } from '$lib/text/numbers';
import type { Figures, Results } from './results';

export const FIGURES = [
  { key: 'accuracyUm', symbol: 'A', label: 'Accuracy' },
  { key: 'repeatabilityUm', symbol: 'R', label: 'Repeatability' },
  { key: 'systematicUm', symbol: 'E', label: 'Systematic deviation' },
  { key: 'meanDeviationUm', symbol: 'M', label: 'Mean deviation' },
  { key: 'reversalUm', symbol: 'B', label: 'Reversal' },
  { key: 'meanReversalUm', symbol: 'Bm', label: 'Mean reversal' },
] as const satisfies readonly { key: keyof Figures; symbol: string; label: string }[];

/** Each is for the figure of the whole test, in micrometres. */
export type Limits = Figures;

export type Verdict = 'pass' | 'fail' | 'unknown';

/** Four digits of the accuracy suit a nanometre stage and a worn lathe alike. */
export function decimalsFor({ whole }: Results): number {
  const sizeUm = whole.accuracyUm ?? whole.systematicUm ?? 0;
  return sizeUm > 0 ? Math.min(5, Math.max(1, 3 - Math.floor(Math.log10(sizeUm)))) : 2;
}

export const showUm = (valueUm: number | undefined, decimals: number): string =>
  valueUm === undefined ? '–' : fixed(valueUm, decimals);

/** Missing points could have been the worst, so an incomplete test cannot pass. */
export function verdictOn(
  { whole, isComplete }: Results,
  limits: Limits,
  key: keyof Figures,
): Verdict | undefined {
  const [valueUm, limitUm] = [whole[key], limits[key]];
  if (limitUm === undefined) return undefined;
  if (valueUm === undefined) return 'unknown';
  if (Math.abs(valueUm) > limitUm + 1e-9) return 'fail';
  return isComplete ? 'pass' : 'unknown';
}

export function overallVerdict(results: Results, limits: Limits): Verdict | undefined {
  const verdicts = FIGURES.map(({ key }) => verdictOn(results, limits, key));
  return (['fail', 'unknown', 'pass'] as const).find((each) => verdicts.includes(each));
}

/** From text such as `A=10,R=4.5`. */
export function parseLimits(text: string): Limits {
  const entries = text.split(/,(?=\s*[a-z])/i).map((part) => {
    const [symbol, value = ''] = part.split('=').map((each) => each.trim());
    const figure = FIGURES.find((each) => each.symbol.toLowerCase() === symbol.toLowerCase());
    const limitUm = parseTyped(value) ?? NaN;
    if (figure && limitUm >= 0) return [figure.key, limitUm];
    throw new Error(`--limits takes micrometres, as in A=10,R=4.5,B=3, not "${part}".`);
  });
  return Object.fromEntries(entries);
}
