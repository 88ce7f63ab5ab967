// Walls .wpj: a tree of books and surveys. Path, options and reference pass down the tree.
import type { ReadContext } from '$lib/inspection/format';
import { decodeText } from '$lib/text/encoding';
import { systemsOnDatum } from '../../place/epsg';
import { geographicOf, systemOf } from '../../place/systems';
import { includePart, isTooLong, linesOf, numberOf } from '../common/reading';
import { quotedStart, refuse, RULES, type SurveyBuilder } from '../common/survey-builder';
import { readWalls, WallsReader, type Surroundings } from './read';

interface Item extends Surroundings {
  line: number;
  folder: string;
  file: string;
  options: { text: string; line: number }[];
  isLeftOut: boolean;
  ignoresReference?: boolean;
}

/** Bits of `.STATUS`. The last three are pairs: the low bit says no, the high one yes, neither inherits. */
const STATUS = { detached: 2, notSurvey: 0x10000, reference: 6, declination: 8, grid: 10 };
const MOST_BOOKS_DEEP = 100;

/** North, east, zone, convergence, height, the same in degrees, and last the datum in quotes. */
function referenceOf(text: string): Surroundings['reference'] {
  const [north, east, zone, , height] = text.split(/\s+/, 5).map(numberOf);
  const datum = /"([^"]*)"/.exec(text)?.[1] ?? '';
  const systems =
    systemsOnDatum(datum, zone) ??
    refuse(`Zone ${zone} on the datum ${quotedStart(datum)} is not known.`);
  const system = systemOf(systems.grid);
  const at = system && geographicOf(system, [east, north, height]);
  return at ? { ...systems, at } : refuse('That place is nowhere on Earth.');
}

function setStatus(item: Item, status: number, isRoot: boolean): void {
  const says = (shift: number): boolean | undefined =>
    [undefined, false, true][(status >> shift) & 3];
  // The root is marked as detached too.
  if (status & STATUS.notSurvey || (status & STATUS.detached && !isRoot)) item.isLeftOut = true;
  item.ignoresReference = !(says(STATUS.reference) ?? !item.ignoresReference);
  item.derivesDeclination = says(STATUS.declination) ?? item.derivesDeclination;
  item.isGridRelative = says(STATUS.grid) ?? item.isGridRelative;
}

function readSurvey(item: Item, builder: SurveyBuilder, context: ReadContext): void {
  if (item.isLeftOut) {
    return builder.report(
      RULES.notShown,
      item.line,
      `${quotedStart(item.name ?? '')} is detached or no survey, so it is left out.`,
    );
  }
  if (!item.file) return builder.report(RULES.unknownLine, item.line, 'This survey names no file.');
  const hasPlace = item.reference && !item.ignoresReference;
  const around: Surroundings = hasPlace ? item : { path: item.path, name: item.name };
  if (hasPlace) builder.frame.grid ??= item.reference?.grid;
  const reader = new WallsReader(builder, around);
  for (const { text, line } of item.options) {
    try {
      reader.setUnits(text);
    } catch (thrown) {
      builder.caught(thrown, line, text);
    }
  }
  const wanted = {
    path: item.folder + item.file,
    endings: ['.srv', ''],
    place: { line: item.line },
  };
  includePart(builder, context, wanted, (file) =>
    readWalls(decodeText(file.text), builder, around, reader),
  );
}

export function readWallsProject(
  text: string,
  builder: SurveyBuilder,
  context: ReadContext,
  path = '',
): void {
  const books: Item[] = [{ path, line: 1, folder: '', file: '', options: [], isLeftOut: false }];
  let survey: Item | undefined;
  function obey(command: string, rest: string, line: number): void {
    if (survey && /^(book|survey|endbook)$/.test(command)) {
      readSurvey(survey, builder, context);
      survey = undefined;
    }
    const item = survey ?? books[books.length - 1];
    if (command === 'survey') survey = { ...item, name: rest, file: '', line };
    else if (command === 'book') {
      if (books.length > MOST_BOOKS_DEEP) refuse(`Books may be ${MOST_BOOKS_DEEP} deep.`);
      if (books.push({ ...item, line }) === 2 && !path) builder.name ??= rest;
    } else if (command === 'endbook')
      void (books.length > 1 ? books.pop() : refuse('No book is open.'));
    else if (command === 'name') item.file = rest;
    else if (command === 'path') item.folder += rest && `${rest}/`;
    else if (command === 'options')
      item.options = [...item.options.slice(-MOST_BOOKS_DEEP), { text: rest, line }];
    else if (command === 'status') setStatus(item, numberOf(rest), !survey && books.length === 2);
    else if (command === 'ref') item.reference = referenceOf(rest);
    else refuse('A project has no such line.');
  }
  linesOf(text).forEach((whole, i) => {
    const content = whole.trim();
    if (!content || content.startsWith(';') || isTooLong(content, i + 1, builder)) return;
    const [word] = content.split(/\s/, 1);
    try {
      obey(
        word.startsWith('.') ? word.slice(1).toLowerCase() : '',
        content.slice(word.length).trim(),
        i + 1,
      );
    } catch (thrown) {
      builder.caught(thrown, i + 1, content);
    }
  });
  if (survey) readSurvey(survey, builder, context);
}
