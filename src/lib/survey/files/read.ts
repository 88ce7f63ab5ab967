import type { Place } from '$lib/inspection/finding';
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { byteSize, counted, fixed } from '$lib/text/numbers';
import { areAlike } from '../model/grouping';
import { isLiveLeg, type Row } from '../model/rows';
import { newSurvey } from '../model/survey';
import { ORIGIN, plus, vectorOf } from '../model/vector';
import { suspectsOf } from '../network/blunders';
import { caveOf, type Cave } from '../network/cave';
import { findAssistantTable, readAssistant } from './assistant/read';
import { RULES, SurveyBuilder, surveyNameOf } from './common/survey-builder';
import { isCompass, readCompass } from './compass/read';
import { isCompassProject, readCompassProject } from './compass/read-project';
import { foreignKindOf } from './signs';
import { findBareTable, findShotTable } from './table/find';
import { readShotTable } from './table/read';

export const LARGEST_FILE_BYTES = 100_000_000;

export function holdsSurvey({ head }: InputFile): boolean {
  return isCompassFile(head) || Boolean(findAssistantTable(head) ?? findShotTable(head));
}

const isCompassFile = (head: string): boolean => isCompass(head) || isCompassProject(head);

export const resemblesSurvey = ({ head }: InputFile): boolean => findBareTable(head) !== undefined;

export const includesSurveys = ({ head }: InputFile): boolean =>
  !isCompass(head) && isCompassProject(head);

export function refuseForeign(file: InputFile): string | undefined {
  if (isCompassFile(file.head)) return undefined;
  const what = foreignKindOf(
    file,
    file.bytes.length <= LARGEST_FILE_BYTES && resemblesSurvey(file),
  );
  return (
    what &&
    `This is ${what}, which Fieldbeam does not read. Save the survey as Compass .dat, or as a table with the headings from, to, length, azimuth and inclination.`
  );
}

function readInto(builder: SurveyBuilder, file: InputFile, context: ReadContext): void {
  if (file.bytes.length > LARGEST_FILE_BYTES) {
    const message = `A survey file may have ${byteSize(LARGEST_FILE_BYTES)}. Split this one.`;
    return builder.findings.add(RULES.tooLarge, { line: 1 }, message);
  }
  const text = decodeText(file.text);
  if (isCompass(file.head)) readCompass(text, builder);
  else if (isCompassProject(file.head)) readCompassProject(text, builder, context);
  else {
    const ofAssistant = findAssistantTable(text);
    const table = ofAssistant ?? findShotTable(text) ?? findBareTable(text);
    if (table) (ofAssistant ? readAssistant : readShotTable)(table, builder);
    if (table?.openQuoteLine) {
      const message = 'A quote opens here and never closes, so the rest of the file is one cell.';
      builder.findings.add(RULES.openQuote, { line: table.openQuoteLine }, message);
    }
  }
  if (builder.places.size === 0)
    builder.findings.add(RULES.noShots, { line: 1 }, 'The file holds no shot that can be read.');
}

/** Further apart than two readings of one leg can be, so that their mean is no measurement. */
function contradictsItself({ readings, measured, backsights = [] }: Row): boolean {
  const shots = readings.filter(({ isExcluded }) => !isExcluded).map((each) => vectorOf(each));
  return (
    shots.some((shot) => !areAlike(shots[0], shot)) ||
    backsights.some(
      (back) =>
        !back.isExcluded &&
        !areAlike(vectorOf(measured), plus(ORIGIN, vectorOf(back.measured), -1)),
    )
  );
}

function checkNetwork(cave: Cave, { findings, places }: SurveyBuilder): void {
  const placeOf = ({ readings }: Row): Place => places.get(readings[0]) ?? { line: 1 };
  for (const row of cave.rows.filter((each) => isLiveLeg(each) && contradictsItself(each))) {
    const message = `The readings from ${row.from} to ${row.to} contradict each other. Their mean is used. Check them.`;
    findings.add(RULES.disagreement, placeOf(row), message);
  }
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

export function readSurvey(file: InputFile, context: ReadContext): Cave {
  const builder = new SurveyBuilder(context.findings);
  readInto(builder, file, context);
  const cave = caveOf(newSurvey(builder.name || surveyNameOf(file), builder.trips));
  checkNetwork(cave, builder);
  return cave;
}
