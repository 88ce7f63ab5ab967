import type { FindingLog } from '$lib/inspection/finding';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { byteSize, counted, fixed } from '$lib/text/numbers';
import type { Row } from '../model/rows';
import { newSurvey } from '../model/survey';
import { suspectsOf } from '../network/blunders';
import { caveOf, type Cave } from '../network/cave';
import { findAssistantTable, readAssistant } from './assistant/read';
import { RULES, SurveyBuilder, surveyNameOf } from './common/survey-builder';
import { isCompass, readCompass } from './compass/read';
import { findShotTable, readShotTable } from './table/read';

export const LARGEST_FILE_BYTES = 100_000_000;

export function holdsSurvey({ head }: InputFile): boolean {
  return isCompass(head) || Boolean(findAssistantTable(head) ?? findShotTable(head));
}

function readInto(builder: SurveyBuilder, file: InputFile): void {
  if (file.bytes.length > LARGEST_FILE_BYTES) {
    const message = `A survey file may have ${byteSize(LARGEST_FILE_BYTES)}. Split this one.`;
    return builder.findings.add(RULES.tooLarge, { line: 1 }, message);
  }
  const text = decodeText(file.text);
  if (isCompass(file.head)) readCompass(text, builder);
  else {
    const ofAssistant = findAssistantTable(text);
    const table = ofAssistant ?? findShotTable(text);
    if (table) (ofAssistant ? readAssistant : readShotTable)(table, builder);
    if (table?.openQuoteLine) {
      const message = 'A quote opens here and never closes, so the rest of the file is one cell.';
      builder.findings.add(RULES.openQuote, { line: table.openQuoteLine }, message);
    }
  }
  if (builder.lines.size === 0)
    builder.findings.add(RULES.noShots, { line: 1 }, 'The file holds no shot that can be read.');
}

function checkNetwork(cave: Cave, { findings, lines }: SurveyBuilder): void {
  const placeOf = ({ readings }: Row): { line: number } => ({ line: lines.get(readings[0]) ?? 1 });
  for (const loop of cave.loops.filter(({ isBad }) => isBad)) {
    findings.add(RULES.badLoop, placeOf(loop.closedBy.row), () =>
      [
        `This leg closes a loop of ${fixed(loop.lengthM, 1)} m that misses by ${fixed(loop.misclosureM, 2)} m.`,
        suspectsOf(cave, loop)[0]?.text ?? 'No single blunder explains it.',
      ].join(' '),
    );
  }
  const { roots, names, legsAt } = cave.graph;
  for (const root of roots.slice(1)) {
    const place = legsAt[root].length > 0 ? placeOf(legsAt[root][0].row) : { line: 1 };
    const pieces = counted(roots.length, 'piece');
    findings.add(
      RULES.notConnected,
      place,
      `No leg joins station ${names[root]} to ${names[0]}: the survey is in ${pieces}. Check the names.`,
    );
  }
}

export function readSurvey(file: InputFile, findings: FindingLog): Cave {
  const builder = new SurveyBuilder(findings);
  readInto(builder, file);
  const cave = caveOf(newSurvey(builder.name || surveyNameOf(file), builder.trips));
  checkNetwork(cave, builder);
  return cave;
}
