// What Survex and Therion files are written from: a tree of surveys, each with its trips.
import { isWithin, parentOf } from '../../model/sections';
import { FIGURES, NO_CORRECTIONS, NO_SCALES } from '../../model/sights';
import type { Accuracy } from '../../model/survey';
import { membersOf } from '../../model/team';
import type { Cave } from '../../network/cave';
import { isLive, type Book, type Calibration, type Shot } from '../common/books';
import { leftOutText, rawLinesOf, remarkOf, shortest } from '../common/lines';
import { NestedNames, warnOfChanges, type NameRule, type Warn } from '../common/names';

export interface Branch {
  path: string;
  title?: string;
  /** In the order in which they were first surveyed. */
  contents: (Branch | Book)[];
}

export const QUANTITIES = ['tape', 'compass', 'clino'];
const ROLES =
  /^(station|length|tape|(back)?(compass|bearing|clino|gradient)|counter|depth|position|notes|pictures|pics|instruments|insts|assistant|dog)$/;

export function namesOf(
  { survey, graph }: Cave,
  rule: NameRule,
  warn: Warn,
  partOf?: (name: string) => string,
): NestedNames {
  const all = [...graph.numbers.keys(), ...survey.fixes.map(({ station }) => station)];
  const names = new NestedNames(survey.sections, all, rule, partOf);
  warnOfChanges(names.changes, rule, warn);
  return names;
}

/** A trip goes into the innermost survey that holds all of its stations. A lone survey is the root. */
export function treeOf(
  { survey, graph }: Cave,
  books: readonly Book[],
  names: NestedNames,
): Branch {
  const titles = new Map(survey.sections.map(({ path, title }) => [path, title]));
  const root: Branch = { path: '', title: survey.name, contents: [] };
  const branches = new Map([['', root]]);
  function branchAt(path: string): Branch {
    const branch = branches.get(path) ?? { path, title: titles.get(path), contents: [] };
    if (!branches.has(path)) branchAt(parentOf(path)).contents.push(branch);
    branches.set(path, branch);
    return branch;
  }
  for (const book of books) {
    const stations = book.shots.flatMap(({ row }) =>
      isLive(row) ? [row.from, row.to || row.from] : [],
    );
    let path =
      book.trip.section && titles.has(book.trip.section)
        ? book.trip.section
        : names.sectionOf(stations[0] ?? '');
    for (const section of new Set(stations.map(names.sectionOf)))
      while (!isWithin(path, section)) path = parentOf(path);
    branchAt(path).contents.push(book);
  }
  const used = new Set(
    [...graph.numbers.keys(), ...survey.fixes.map(({ station }) => station)].map(names.sectionOf),
  );
  used.forEach(branchAt);
  const [only, second] = root.contents;
  return only && !second && 'path' in only && !used.has('')
    ? { ...only, title: only.title ?? survey.name }
    : root;
}

/** Those that a shot reaches. */
export const equatesOf = ({ survey, graph }: Cave): string[][] =>
  survey.equates.filter(([first]) => graph.numbers.has(first));

/** Both programs refuse a role that they do not know, so it becomes a remark. */
export function teamOf({ trip }: Book): { person: string; roles: string[]; others: string }[] {
  return membersOf(trip.team).map(({ person, roles }) => ({
    person,
    roles: roles.map((role) => role.toLowerCase()).filter((role) => ROLES.test(role)),
    others: roles.filter((role) => !ROLES.test(role.toLowerCase())).join(' '),
  }));
}

/** The arguments of each `calibrate`. A zero error is what is taken off, before the scale. */
export function calibrationsOf({ corrections, scales }: Calibration, prefix = ''): string[] {
  return FIGURES.flatMap((figure, i) => {
    if (corrections[figure] === NO_CORRECTIONS[figure] && scales[figure] === NO_SCALES[figure])
      return [];
    const scale = scales[figure] === 1 ? '' : ` ${shortest(scales[figure])}`;
    return `${prefix}${QUANTITIES[i]} ${shortest(-corrections[figure] / scales[figure])}${scale}`;
  });
}

/** The arguments of each `sd`. */
export function deviationsOf(accuracy: Accuracy | undefined, hasBacks: boolean): string[] {
  if (!accuracy) return [];
  const figures = FIGURES.map((figure, i) => {
    const names = hasBacks ? `${QUANTITIES[i]} back${QUANTITIES[i]}` : QUANTITIES[i];
    return `${names} ${shortest(accuracy[figure])} ${i === 0 ? 'metres' : 'degrees'}`;
  });
  return [...figures, `position ${shortest(accuracy.stationM)} metres`];
}

export interface Syntax {
  comment(text: string): string;
  /** The command, with its sign if it has one. */
  flags: string;
  /** The lines that must come before a shot, and then its own. */
  shot(shot: Shot): string[];
}

export function* shotLines({ shots, trip }: Book, syntax: Syntax): Generator<string> {
  let role: string | undefined;
  for (const shot of shots) {
    const { row } = shot;
    if (isLive(row)) {
      const wanted = row.kind === 'leg' ? row.notes.role : role;
      if (wanted !== role)
        yield [syntax.flags, role && `not ${role}`, wanted].filter(Boolean).join(' ');
      role = wanted;
      const lines = syntax.shot(shot);
      const remark = remarkOf(row);
      yield* lines.map((line, i) =>
        remark && i === lines.length - 1 ? `${line}\t${syntax.comment(remark)}` : line,
      );
    } else yield syntax.comment(leftOutText(row));
    for (const text of rawLinesOf(shot, trip)) yield `\t${syntax.comment(text)}`;
  }
}
