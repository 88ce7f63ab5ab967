// What the marker's FIFOs and its count of marks show of a batch. Each mark takes one entry from
// every FIFO, so for each field:   sent = waiting + marked.
import type { Dialect } from '../model/dialect';
import { ACTIVITY, type Status } from '../model/status';
import { markedAt, type Batch, type BatchProgress } from './store';

export interface Sighting {
  status: Status;
  /** For each column. Undefined if this line cannot look into the FIFO. */
  fifos?: { fill: number; newest?: string }[];
  /** No part was marked during the look, so all its figures are of one moment. */
  isSteady: boolean;
}

export const isAtRest = ({ activity }: Status): boolean =>
  !(activity & (ACTIVITY.printingMode | ACTIVITY.marking));

export async function sight(marker: Dialect, fields: readonly number[]): Promise<Sighting> {
  const before = await marker.status();
  if (!marker.fifo.look) return { status: before, isSteady: false };
  const fifos = [];
  for (const field of fields) fifos.push(await marker.fifo.look(field));
  const status = await marker.status();
  const isMarking = ((before.activity | status.activity) & ACTIVITY.marking) !== 0;
  return { status, fifos, isSteady: !isMarking && before.totalMarks === status.totalMarks };
}

/** For each column, how many entries have left its FIFO, if the first `cells` cells were taken. */
function goneFrom({ fifos = [] }: Sighting, cells: number): number[] {
  return fifos.map(({ fill }, column) => Math.ceil((cells - column) / fifos.length) - fill);
}

/** Whether a steady sighting fits that. In printing mode, the next row may be in the marker's hands. */
export function fits(seen: Sighting, progress: BatchProgress, cells = progress.cells): boolean {
  const marked = markedAt(progress, seen.status.totalMarks);
  const [gone, ...others] = goneFrom(seen, cells);
  if (marked === undefined || others.some((each) => each !== gone)) return false;
  return gone === marked || (gone === marked + 1 && !isAtRest(seen.status));
}

/** Whether the cell whose reply was lost was taken. Undefined unless that is certain. */
export function wasTaken(
  seen: Sighting,
  { rows }: Batch,
  progress: BatchProgress,
): boolean | undefined {
  if (!seen.fifos || !seen.isSteady) return undefined;
  const { cells } = progress;
  const [isTaken, isNot] = [cells + 1, cells].map((each) => fits(seen, progress, each));
  if (isTaken !== isNot) return isTaken;
  const [row, column] = [Math.floor(cells / seen.fifos.length), cells % seen.fifos.length];
  const [text, previous, { newest }] = [
    rows[row][column],
    rows[row - 1]?.[column],
    seen.fifos[column],
  ];
  // Entries leave from the other end, so the newest is whichever came last.
  if (!isTaken || newest === undefined || text === previous) return undefined;
  return newest === text ? true : newest === previous ? false : undefined;
}
