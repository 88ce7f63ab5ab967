// Files on their way into the open survey. Each waits here until the user has said how it is joined.
import { counted } from '$lib/text/numbers';
import { nameFor } from '../drawing/stations';
import type { Imported } from '../inspect/import';
import { within } from '../model/sections';
import type { Survey } from '../model/survey';
import { caveOf, type Cave } from '../network/cave';
import { isFromInstrument, merge, type Merged } from '../network/merge';

export type Addition = Imported & { survey: Survey };

export interface JoinQuestion {
  name: string;
  /** What each answer would do. */
  ifJoined: string;
  ifApart: string;
}

export interface JoinAnswer {
  isApart: boolean;
  /** A station of the file, and the one of the survey that it is. */
  link?: [own: string, here: string];
}

const LISTED = 6;

/** Undefined where there is nothing to ask: nothing is new, or it goes on from shots that are there. */
export function questionFor(cave: Cave, addition: Addition): JoinQuestion | undefined {
  const { name, survey } = addition;
  const joined = merge(cave.survey, survey, false);
  const isUnnamed = isFromInstrument(survey);
  if (
    addition.isFromInstrument ||
    cave.rows.length === 0 ||
    joined.added === 0 ||
    (isUnnamed && joined.repeated > 0)
  )
    return undefined;
  const { shared } = joined;
  const newLoops =
    caveOf(joined.survey).loops.length - cave.loops.length - caveOf(survey).loops.length;
  const names = shared.slice(0, LISTED).join(', ') + (shared.length > LISTED ? '…' : '');
  const loops = newLoops > 0 ? ` That closes ${counted(newLoops, 'loop')}.` : '';
  const { section } = merge(cave.survey, survey, true);
  return {
    name,
    ifJoined: isUnnamed
      ? 'Its shots go on from the station reached before them.'
      : shared.length > 0
        ? `${counted(shared.length, 'station')} of the same name become one: ${names}.${loops}`
        : joined.repeated > 0
          ? 'Its new shots go on from those that are there already.'
          : 'No station has the same name, so say below where it meets the survey.',
    ifApart: section
      ? `Its stations get names of their own, as ${section}.1.`
      : 'Its stations have names of their own already.',
  };
}

/** Throws if the link names no station. */
export function withAddition(
  cave: Cave,
  { survey }: Addition,
  { isApart, link }: JoinAnswer,
): Merged {
  const merged = merge(cave.survey, survey, isApart);
  if (!link) return merged;
  const [own, here] = [nameFor(caveOf(survey), link[0]), nameFor(cave, link[1])];
  if (!own) throw new Error(`The file has no one station "${link[0]}".`);
  if (!here) throw new Error(`The survey has no one station "${link[1]}". Give its whole name.`);
  const equate = [within(merged.section, own), here];
  const equates = equate[0] === here ? merged.survey.equates : [...merged.survey.equates, equate];
  return { ...merged, survey: { ...merged.survey, equates } };
}
