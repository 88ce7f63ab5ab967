// Which reader a file is for.
import type { ReadContext } from '$lib/inspection/format';
import type { InputFile } from '$lib/inspection/input-file';
import { decodeText } from '$lib/text/encoding';
import { byteSize } from '$lib/text/numbers';
import { caveOf, type Cave } from '../network/cave';
import { findAssistantTable, readAssistant } from './assistant/read';
import { checkCave } from './check';
import { LARGEST_FILE_BYTES } from './common/reading';
import { RULES, SurveyBuilder, surveyNameOf, TooLarge } from './common/survey-builder';
import { isComment } from './common/titles';
import { isClosedFile, isCompass, readCompass } from './compass/read';
import { isCompassProject, readCompassProject } from './compass/read-project';
import { isPocketTopoText, readPocketTopoText } from './pockettopo/read-text';
import { isTop, readTop } from './pockettopo/read-top';
import { dialectOf, mayInclude, unreadKindOf, type Dialect } from './signs';
import { readSurvex } from './survex/read';
import { findBareTable, findShotTable } from './table/find';
import { readShotTable } from './table/read';
import { readTherion } from './therion/read';
import { isTopoDroidArchive, isTopoDroidDump, isZip } from './topodroid/read-archive';
import { readTopoDroidArchive, readTopoDroidDump } from './topodroid/read-archive';
import { isTopoDroidTable, readTopoDroidTable } from './topodroid/read-table';
import { readWalls, TRIP_COMMENT } from './walls/read';
import { readWallsProject } from './walls/read-project';

export const MOST_LOOPS = 50_000;

type Read = (file: InputFile, builder: SurveyBuilder, context: ReadContext) => void;

const ofText =
  (read: (text: string, builder: SurveyBuilder, context: ReadContext) => void): Read =>
  (file, builder, context) =>
    read(decodeText(file.text), builder, context);

/** Those that their beginning proves. */
const HEADED: [fits: (head: string) => boolean, read: Read][] = [
  [
    isCompass,
    (file, builder) =>
      readCompass(decodeText(file.text), builder, { isClosed: isClosedFile(file) }),
  ],
  [isCompassProject, ofText(readCompassProject)],
  [isTopoDroidTable, ofText(readTopoDroidTable)],
  [isTopoDroidDump, ofText(readTopoDroidDump)],
  [isPocketTopoText, ofText(readPocketTopoText)],
];

const DIALECTS: Record<Dialect, Read> = {
  survex: readSurvex,
  therion: readTherion,
  walls(file, builder) {
    // Walls' users expect the length that Survex gives. A survey of our own keeps the one that it had.
    if (!file.head.includes(`; ${TRIP_COMMENT}`)) builder.frame.countsJoinedOnly = true;
    readWalls(decodeText(file.text), builder, { path: '', name: surveyNameOf(file) });
  },
  wallsProject: ofText(readWallsProject),
};

export const isBinarySurvey = ({ bytes }: InputFile): boolean => isTop(bytes) || isZip(bytes);

export function holdsSurvey(file: InputFile): boolean {
  if (isBinarySurvey(file)) return isTop(file.bytes) || isTopoDroidArchive(file.bytes);
  const { head } = file;
  if (head.includes('\0')) return false;
  return (
    HEADED.some(([fits]) => fits(head)) ||
    Boolean(dialectOf(file, head) ?? findAssistantTable(head) ?? findShotTable(head))
  );
}

export const resemblesSurvey = ({ head }: InputFile): boolean => findBareTable(head) !== undefined;

export function includesSurveys(file: InputFile): boolean {
  if (isBinarySurvey(file) || isCompass(file.head)) return false;
  if (file.bytes.length > LARGEST_FILE_BYTES) return false;
  const dialect = dialectOf(file, file.head);
  return (
    isCompassProject(file.head) ||
    (dialect !== undefined && mayInclude(dialect, decodeText(file.text)))
  );
}

export function refuseUnread(file: InputFile): string | undefined {
  const why = unreadKindOf(file.head);
  return why && dialectOf(file, file.head) !== 'therion' ? why : undefined;
}

function readTableOrDialect(file: InputFile, builder: SurveyBuilder, context: ReadContext): void {
  const proven = dialectOf(file, file.head);
  if (proven && !/\.[ct]sv$/i.test(file.name)) return DIALECTS[proven](file, builder, context);
  const text = decodeText(file.text).replaceAll('\x1a', '');
  const header = (findAssistantTable(file.head) ?? findShotTable(file.head))?.header;
  // A bare table yields to any sign, anywhere in the file.
  const dialect = header?.line && !isComment(header) ? undefined : dialectOf(file, text, true);
  if (dialect) return DIALECTS[dialect](file, builder, context);
  const ofAssistant = findAssistantTable(text);
  const table = ofAssistant ?? findShotTable(text) ?? findBareTable(text);
  if (table) (ofAssistant ? readAssistant : readShotTable)(table, builder);
  if (table?.openQuoteLine) {
    const message = 'A quote opens here and never closes, so the rest of the file is one cell.';
    builder.report(RULES.openQuote, table.openQuoteLine, message);
  }
}

function readInto(builder: SurveyBuilder, file: InputFile, context: ReadContext): void {
  if (isTopoDroidArchive(file.bytes)) readTopoDroidArchive(file.bytes, builder);
  else if (file.bytes.length > LARGEST_FILE_BYTES) {
    const message = `A survey file may have ${byteSize(LARGEST_FILE_BYTES)}. Split this one.`;
    return builder.report(RULES.tooLarge, 1, message);
  } else if (isTop(file.bytes)) readTop(file.bytes, builder);
  else
    (HEADED.find(([fits]) => fits(file.head))?.[1] ?? readTableOrDialect)(file, builder, context);
  if (builder.count === 0)
    builder.report(RULES.noShots, 1, 'The file holds no shot that can be read.');
}

export function readSurvey(file: InputFile, context: ReadContext): Cave {
  let builder = new SurveyBuilder(context.findings);
  try {
    readInto(builder, file, context);
  } catch (thrown) {
    if (!(thrown instanceof TooLarge)) throw thrown;
    builder = new SurveyBuilder(context.findings);
  }
  const cave = caveOf(builder.survey(surveyNameOf(file)), MOST_LOOPS);
  checkCave(cave, builder);
  return cave;
}
