// Whichever worker or tab meets trouble with storage, every page hears of it. Chrome reports its
// quota as the usage plus 10 GiB, so a write that fails is the only sign of a full store.
import type { Placed } from './migrations';

export interface Trouble {
  kind: 'full' | 'cleared';
  /** Records that were only in memory at that moment. */
  records: Placed[];
}

const CHANNEL = 'fieldbeam/storage-trouble';

export class StorageFull extends Error {}

export function reportTrouble(trouble: Trouble): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(trouble);
  channel.close();
}

export function watchTrouble(onTrouble: (trouble: Trouble) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }: MessageEvent<Trouble>) => onTrouble(data);
  return () => channel.close();
}

/** Puts a full disk into words, and reports it with the records that did not fit. */
export function explained(cause: unknown, records: Placed[] = []): unknown {
  if (!(cause instanceof DOMException && cause.name === 'QuotaExceededError')) return cause;
  reportTrouble({ kind: 'full', records });
  return new StorageFull(
    'Storage is full. Free some disk space, or empty the trash under "Your data".',
    { cause },
  );
}

/** Waits for the work and its transaction. If that was aborted, its own error is the real cause. */
export async function committed<R>(
  work: Promise<R>,
  transaction: { done: Promise<void>; error: DOMException | null },
  records?: Placed[],
): Promise<R> {
  try {
    return (await Promise.all([work, transaction.done]))[0];
  } catch (cause) {
    throw explained(
      transaction.error?.name === 'QuotaExceededError' ? transaction.error : cause,
      records,
    );
  }
}
