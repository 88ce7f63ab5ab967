// The strokes, leads, fixes, equates and notes of two copies, as one list of each.
import { withStationsRenamed } from '../model/frame';
import { pieceOf, stretchOf } from '../model/pieces';
import type { Stroke } from '../model/strokes';
import type { Fix, Frame, Survey } from '../model/survey';
import { keyOfPlace, LIST_KEYS } from './keys';
import type { Copy, Naming } from './stations';

/** One of the two copies, with its stations named as in the merged survey and as in the other copy. */
interface Side {
  copy: Copy;
  merged: Survey;
  foreign: Survey;
}

function distinct<T>(items: T[], keyOf: (item: T) => string = JSON.stringify): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Those items that the other copy has not removed since, under either's names. */
function standing<T>(
  { copy, merged, foreign }: Side,
  against: Copy,
  listOf: (survey: Survey) => T[] | undefined,
  keyOf: (item: T) => string,
): T[] {
  const [keys, foreignKeys] = [copy.survey, foreign].map((each) => listOf(each)?.map(keyOf) ?? []);
  const isOverruled = (i: number): boolean =>
    Math.max(against.stampOf(keys[i]), against.stampOf(foreignKeys[i])) > copy.stampOf(keys[i]);
  return listOf(merged)?.filter((_, i) => !isOverruled(i)) ?? [];
}

/** Of a line that both have cut, what both have left. What Undo has brought back stays whole. */
function strokesOf(side: Side, other: Side): Stroke[] {
  const keyOf = LIST_KEYS.strokes;
  const isRestored = (stroke: Stroke, a: Side, b: Side): boolean =>
    a.copy.stampOf(keyOf(stroke)) > b.copy.stampOf(keyOf(stroke));
  const lines = new Map<string, Stroke[]>();
  for (const stroke of other.merged.strokes ?? []) {
    const { line } = stretchOf(stroke);
    lines.set(line, [...(lines.get(line) ?? []), stroke]);
  }
  return standing(side, other.copy, ({ strokes }) => strokes, keyOf).flatMap((stroke) => {
    const { line } = stretchOf(stroke);
    const theirs = lines.get(line) ?? [];
    const isKnown = theirs.length > 0 || other.copy.stampOf(keyOf({ id: line })) > 0;
    if (!isKnown || isRestored(stroke, side, other)) return stroke;
    if (theirs.some(({ id }) => id === stroke.id)) return stroke;
    return theirs
      .filter((each) => !isRestored(each, other, side))
      .flatMap((each) => pieceOf(stroke, stretchOf(each)));
  });
}

/** Where each has fixed one station in a place of its own, the later counts. */
function fixesOf(sides: Side[]): Fix[] {
  const lists = sides.map((side, i) =>
    standing(side, sides[1 - i].copy, ({ fixes }) => fixes, LIST_KEYS.fixes),
  );
  const stampOf = (fix: Fix): number =>
    Math.max(...sides.map(({ copy }) => copy.stampOf(keyOfPlace(fix))));
  const isReplaced = (fix: Fix, others: Fix[]): boolean => {
    const rivals = others.filter(({ station }) => station === fix.station);
    const isShared = rivals.some((each) => keyOfPlace(each) === keyOfPlace(fix));
    return !isShared && rivals.some((each) => stampOf(each) > stampOf(fix));
  };
  return distinct(lists.flatMap((list, i) => list.filter((fix) => !isReplaced(fix, lists[1 - i]))));
}

/** My survey, with all that either copy says outside its trips. */
export function unitedFrame(mine: Copy, theirs: Copy, { nameIn }: Naming): Survey {
  const sides = [mine, theirs].map((copy, i): Side => {
    const other = i ? mine : theirs;
    const foreignNames = new Map([...other.names].map((name) => [nameIn(other, name), name]));
    const merged = withStationsRenamed(copy.survey, (name) => nameIn(copy, name));
    const foreign = withStationsRenamed(merged, (name) => foreignNames.get(name) ?? name);
    return { copy, merged, foreign };
  });
  const [own, other] = sides;
  const all = <T>(listOf: (frame: Frame) => T[]): T[] =>
    sides.flatMap(({ merged }) => listOf(merged));
  const united = <T>(listOf: (frame: Frame) => T[] | undefined, keyOf: (item: T) => string): T[] =>
    distinct(
      sides.flatMap((side, i) => standing(side, sides[1 - i].copy, listOf, keyOf)),
      keyOf,
    );
  return {
    ...own.merged,
    sections: distinct(
      all(({ sections }) => sections),
      ({ path }) => path,
    ),
    tubes: distinct(all(({ tubes }) => tubes)),
    sketches: distinct(all(({ sketches }) => sketches)),
    strokes: distinct([...strokesOf(own, other), ...strokesOf(other, own)], LIST_KEYS.strokes),
    leads: united(({ leads }) => leads, LIST_KEYS.leads),
    fixes: fixesOf(sides),
    equates: united(({ equates }) => equates, LIST_KEYS.equates),
    stationNotes: united(({ stationNotes }) => stationNotes, LIST_KEYS.stationNotes),
  };
}
