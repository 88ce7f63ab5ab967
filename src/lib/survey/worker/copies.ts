// A survey that has come as a file. If it is a copy of one that is here, the two are merged.
import { counted } from '$lib/text/numbers';
import type { Survey } from '../model/survey';
import { reunite, type Renaming, type Reunion } from '../share/reunite';
import { surveys, type OpenSurvey } from './open-survey';
import { PRACTICE_ID } from './shot-store';

export interface Merger {
  /** Finishes the sentence "The file is…". */
  text: string;
  /** Nothing was renamed or taken away. */
  isPlain: boolean;
}

const LISTED = 6;

/** Only Fieldbeam's own file has an id. Two teams may also have imported the same cave each. */
export function isCopyOf(own: Survey, other: Survey): boolean {
  if (!other.id || own.id === other.id) return Boolean(other.id);
  const trips = new Set(own.trips.map(({ id }) => id));
  return ![own.id, other.id].includes(PRACTICE_ID) && other.trips.some(({ id }) => trips.has(id));
}

const listed = (items: string[]): string =>
  items.slice(0, LISTED).join(', ') + (items.length > LISTED ? '…' : '.');
const pairsOf = (names: Renaming[]): string =>
  listed(names.map(({ was, is }) => `${was} is ${is}`));

function describe({ counts, renamed, renamedHere, cutOff, survey }: Reunion): Merger {
  const parts = [
    counts.shots && counted(counts.shots, 'new shot'),
    counts.strokes && counted(counts.strokes, 'new stroke'),
    counts.corrected && counted(counts.corrected, 'changed row'),
    counts.removed && counted(counts.removed, 'deleted row'),
    counts.erased && counted(counts.erased, 'erased stroke'),
  ].filter(Boolean);
  const remarks = [
    renamed.length > 0 &&
      `Both teams used the same names for new stations, so the file's ${pairsOf(renamed)} Where two are one station, equate them under Place.`,
    renamedHere.length > 0 &&
      `Stations here take their names from the file: ${pairsOf(renamedHere)}`,
    cutOff.length > 0 &&
      `One team has deleted a leg that the other went on from. Check the shots at ${listed(cutOff)}`,
  ].filter(Boolean);
  const brought = parts.join(', ') || 'no new shots or strokes';
  return {
    text: [`merged into ${survey.name}: ${brought}.`, ...remarks].join(' '),
    isPlain: remarks.length + counts.removed === 0,
  };
}

/** Opens it. Resolves with what it has brought, if it was merged. */
export async function takeCopy(book: OpenSurvey, other: Survey): Promise<Merger | undefined> {
  const stored = other.id ? await surveys.all() : [];
  const own =
    stored.find(({ id }) => id === other.id) ??
    [...stored.filter(({ id }) => id === book.id), ...stored].find((each) => isCopyOf(each, other));
  if (!own) return void (await book.create(other));
  await book.open(own.id);
  const reunion = reunite(book.cave.survey, other);
  await book.merge(reunion.survey);
  return describe(reunion);
}
