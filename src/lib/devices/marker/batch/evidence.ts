import type { Dialect } from '../model/dialect';
import { ACTIVITY } from '../model/status';

/** A FIFO, and what could have taken entries out of it. */
export interface Sighting {
  fill: number;
  newest?: string;
  /** The count of all marks before and after the look. Undefined if the marker was in printing mode. */
  marksAtRest?: number;
}

/** Undefined if this line cannot look into the FIFO. */
export async function sight(
  { fifo, status }: Dialect,
  field: number,
): Promise<Sighting | undefined> {
  if (!fifo.look) return undefined;
  const [before, seen, after] = [await status(), await fifo.look(field), await status()];
  const isAtRest =
    !((before.activity | after.activity) & (ACTIVITY.printingMode | ACTIVITY.marking)) &&
    before.totalMarks === after.totalMarks;
  return { ...seen, marksAtRest: isAtRest ? after.totalMarks : undefined };
}

/**
 * Whether a text whose reply was lost is in the FIFO or has passed through it. Undefined unless
 * that is certain. `previous` is the text that the field was sent last.
 */
export function wasTaken(
  text: string,
  previous: string | undefined,
  now: Sighting,
  before?: Sighting,
): boolean | undefined {
  // Entries leave from the other end, so the newest is whichever came last.
  if (now.newest !== undefined && text !== previous) {
    if (now.newest === text) return true;
    if (now.newest === previous) return false;
    return undefined;
  }
  if (!before) return undefined;
  if (now.fill === before.fill + 1) return true;
  const hasRested = before.marksAtRest !== undefined && before.marksAtRest === now.marksAtRest;
  return hasRested && now.fill === before.fill ? false : undefined;
}
