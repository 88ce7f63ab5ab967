// The X1 numbers its stored shots from the newest, so each new shot moves them all along by one.
// That makes a download read a record twice, and never makes it miss an old one.
import { TRIP_PAUSE_S } from './adopt';
import { decodeShot, shotIdOf } from './packet';
import { EMPTY_RECORD, HISTORY_RECORDS } from './protocol';

/** Where a download stopped: it had stored `done` records, from the shot `newest` back. */
export interface Bookmark {
  newest: string;
  done: number;
}

export interface HistoryJob {
  read(index: number): Promise<Uint8Array>;
  store(record: Uint8Array): Promise<unknown>;
  /** Called only for records that have been stored. */
  onProgress(bookmark: Bookmark, total: number): Promise<void> | void;
  signal: AbortSignal;
  bookmark?: Bookmark;
  /** Stops at the first long pause between shots. */
  isLastTripOnly?: boolean;
}

const isEmpty = (record: Uint8Array): boolean => record[0] === EMPTY_RECORD;

async function countRecords({ read, signal }: HistoryJob): Promise<number> {
  let [low, high] = [0, HISTORY_RECORDS];
  while (low < high && !signal.aborted) {
    const middle = (low + high) >> 1;
    if (isEmpty(await read(middle))) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Stores the shots that were taken after `newest`. Resolves with the newest of all. */
async function catchUp(job: HistoryJob, newest: string): Promise<string> {
  let first: string | undefined;
  for (let index = 0; index < HISTORY_RECORDS && !job.signal.aborted; index++) {
    const record = await job.read(index);
    if (isEmpty(record) || shotIdOf(record) === newest) break;
    first ??= shotIdOf(record);
    await job.store(record);
  }
  return first ?? newest;
}

/** Resolves with whether it reached the end, and was not cancelled. */
export async function downloadHistory(job: HistoryJob): Promise<boolean> {
  const total = await countRecords(job);
  let { bookmark } = job;
  let newest: string | undefined;
  let laterS = -Infinity;
  for (let index = 0; index < HISTORY_RECORDS; index++) {
    if (job.signal.aborted) return false;
    const record = await job.read(index);
    if (isEmpty(record)) break;
    const { localTimeS } = decodeShot(record);
    if (job.isLastTripOnly && laterS - localTimeS > TRIP_PAUSE_S) break;
    laterS = localTimeS;
    await job.store(record);
    newest ??= shotIdOf(record);
    if (shotIdOf(record) === bookmark?.newest && !job.isLastTripOnly) {
      index += bookmark.done - 1;
      bookmark = undefined;
    }
    await job.onProgress({ newest, done: index + 1 }, Math.max(total, index + 1));
  }
  // Over USB a shot that was taken meanwhile may not be sent by itself.
  for (let known; newest !== undefined && newest !== known; newest = await catchUp(job, known)) {
    known = newest;
  }
  return !job.signal.aborted;
}
