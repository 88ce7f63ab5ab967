// A batch is stored, so that a reload or a power cut of the computer neither repeats nor skips a row.
import { collection, LOCAL } from '$lib/storage/collection';
import { csvTable } from '$lib/text/csv';

/** It stays out of the archive: a batch that came back from an older one would repeat rows. */
export const BATCH_ID = `${LOCAL}marker/batch`;

export interface Batch {
  id: string;
  name: string;
  /** The marker's field for each cell of a row. */
  fields: number[];
  headings: string[];
  rows: string[][];
  /** The number, in the file, of the first row. */
  firstRow: number;
  fifoSize: number;
  /** Other fields that have become FIFOs, with the text that they held. It is sent after each row. */
  fixed?: FixedField[];
  /** The marker's message at the start. */
  message?: string;
}

export interface FixedField {
  field: number;
  text: string;
}

/** How it is known that the marker has a row. A row takes the weakest of its cells. */
export const PROOF = { none: 0, reply: 1, fifo: 2, user: 3 } as const;
export const PROOF_WORDS = [
  'Not sent',
  'Acknowledged',
  'Found in the FIFO',
  'Confirmed by the user',
];

export interface BatchProgress {
  id: string;
  /** How many cells the marker has, counted row by row. */
  cells: number;
  /** The next cell has been sent, and it is not known whether it was taken. */
  isInDoubt: boolean;
  proofs: Uint8Array;
  takenAtMs: Float64Array;
  /** Missing in a batch from before parts were counted. */
  tally?: Tally;
  /** Why it cannot go on until the user has said which part was marked last. */
  question?: string;
}

/** Part n bears row n, so the marker's count of all its marks tells how many rows are done. */
export interface Tally {
  marked: number;
  /** The marker's count, less the parts of this batch. Undefined once it cannot be trusted. */
  zero?: number;
  /** These two are the batch's, which is too large to be read at every part. */
  columns: number;
  fifoSize: number;
}

/** The rows that the marker may have had in whole. No more can have been marked. */
export function mostMarked({ cells, isInDoubt }: BatchProgress, columns: number): number {
  return Math.floor((cells + Number(isInDoubt)) / columns);
}

/** Undefined if the marker's count cannot be that of this batch. */
export function markedAt(progress: BatchProgress, totalMarks: number): number | undefined {
  const { zero, marked = 0, columns = 1 } = progress.tally ?? {};
  const count = totalMarks - (zero ?? NaN);
  return count >= marked && count <= mostMarked(progress, columns) ? count : undefined;
}

export const isFinished = ({ tally, proofs }: BatchProgress): boolean =>
  tally?.marked === proofs.length;

export function markedWord({ fields }: Batch, progress: BatchProgress, row: number): string {
  const { marked = 0, zero } = progress.tally ?? {};
  if (row < marked) return 'yes';
  const isSent = row < mostMarked(progress, fields.length);
  return isSent && (zero === undefined || progress.question) ? 'unknown' : 'no';
}

// The rows are written once, and the progress with every cell, so they are kept apart.
export const batches = collection<Batch>('recordings');
export const progresses = collection<BatchProgress>('settings');

export function outcomeOf(
  { fields }: Batch,
  { cells, isInDoubt, proofs }: BatchProgress,
  row: number,
): string {
  const done = cells - row * fields.length;
  if (done >= fields.length) return PROOF_WORDS[proofs[row]];
  return done < 0
    ? PROOF_WORDS[PROOF.none]
    : isInDoubt
      ? 'Unknown'
      : done > 0
        ? 'Partly sent'
        : PROOF_WORDS[PROOF.none];
}

export function recordOf(batch: Batch, progress: BatchProgress): Iterable<string> {
  const rows = batch.rows.map((cells, row) => {
    const takenAtMs = progress.takenAtMs[row];
    return [
      batch.firstRow + row,
      outcomeOf(batch, progress, row),
      takenAtMs ? new Date(takenAtMs).toISOString() : '',
      ...cells,
      markedWord(batch, progress, row),
    ];
  });
  return csvTable(['row', 'outcome', 'sent_utc', ...batch.headings, 'marked'], rows);
}
