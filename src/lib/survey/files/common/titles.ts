// The lines of a table that are no shots: titles above it, and comments anywhere.
import { textOfRow, type TableRow } from '$lib/text/table';
import { RULES, type SurveyBuilder } from './survey-builder';

const OTHER_UNIT = '(feet|foot|ft|pieds|pies|fuss|inch(es)?|yards?|cm|grads?|gons?|mils|percent)';
const SETS_UNITS = new RegExp(
  `\\b(units?|lengths?|distances?|tape|angles?)\\b[^\\d]{0,40}\\b${OTHER_UNIT}\\b|\\b(in|en) (${OTHER_UNIT}\\b|%|fuß)|[([]${OTHER_UNIT}[)\\],]`,
  'i',
);
const SETS_ANGLES = new RegExp(
  '\\b(d[eé][ck]lina\\w+|decl|variation|calibrat\\w*|corrections?|offset|zero error)\\b\\W{0,4}(?!0+([.,]0*)?(?![\\d.,]))\\d|' +
    '\\b(tape|compass|clino)\\b.{0,30}\\b(reads|too (long|short|high|low)|add|subtract)\\b|' +
    '\\b(all|are)\\b.{0,20}\\bback ?sights\\b',
  'i',
);
const NUMBER = /(?<!\S)[-+]?\d+([.,]\d+)?(?!\S)/g;

export const isComment = ({ cells }: TableRow): boolean => /^\s*(#|;|\/\/)/.test(cells[0]);

/** Reports a comment or title that would change the numbers if it were obeyed. */
export function isDirective(row: TableRow, hasUnits: boolean, builder: SurveyBuilder): boolean {
  const text = textOfRow(row).slice(0, 1000);
  const advice = SETS_ANGLES.test(text)
    ? 'Put a declination in a column of that name, and correct the readings.'
    : !hasUnits && SETS_UNITS.test(text)
      ? 'Metres and degrees were assumed. Give the units in the headings, as in "length (ft)".'
      : undefined;
  if (advice) {
    const message = `"${text.slice(0, 60)}" is not obeyed. ${advice}`;
    builder.findings.add(RULES.notObeyed, { line: row.line }, message);
  }
  return advice !== undefined;
}

export function accountForTitles(
  rows: readonly TableRow[],
  hasUnits: boolean,
  builder: SurveyBuilder,
): void {
  for (const row of rows) {
    if (isDirective(row, hasUnits, builder) || isComment(row)) continue;
    const text = textOfRow(row).slice(0, 1000);
    if ((text.match(NUMBER)?.length ?? 0) >= 3 && row.cells.length >= 4)
      builder.refuse(row.line, 'It stands above the table, and does not fit it.');
    else
      builder.findings.add(
        RULES.title,
        { line: row.line },
        `"${text.slice(0, 60)}" is taken for a title.`,
      );
  }
}
