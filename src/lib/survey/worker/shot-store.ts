// Every shot that an instrument has sent. A shot is written here once, before it is acknowledged,
// and never changed, so no edit and no other tab can lose one.
import { collection } from '$lib/storage/collection';
import { decodeShot, shotIdOf } from '../cavway/packet';

/** The packet is kept whole, so that nothing depends on how a release decodes it. */
export interface StoredShot {
  id: string;
  packet: Uint8Array;
  /** In milliseconds since 1970. It orders shots that were taken within one second. */
  receivedAt: number;
  instrument: string;
  /** The survey that takes it up. */
  surveyId?: string;
  isFromHistory?: boolean;
  /** Its bytes make no shot, so it is kept out of every survey. */
  isOdd?: boolean;
}

export type Origin = Pick<StoredShot, 'instrument' | 'surveyId' | 'isFromHistory' | 'isOdd'>;

/** The one survey that the simulator's shots go to, and that no others do. */
export const PRACTICE_ID = 'practice';

export const shots = collection<StoredShot>('shots');

let lastReceivedAt = 0;

/** Resolves with the shot if it was new. */
export async function storeShot(
  packet: Uint8Array,
  origin: Origin,
): Promise<StoredShot | undefined> {
  const receivedAt = (lastReceivedAt = Math.max(Date.now(), lastReceivedAt + 0.01));
  const id = (origin.surveyId === PRACTICE_ID ? `${PRACTICE_ID}/` : '') + shotIdOf(packet);
  const shot = { id, packet, receivedAt, ...origin };
  return (await shots.addIfNew(shot)) ? shot : undefined;
}

/** Live shots in the order that they came, then those from a history, oldest first. */
export async function listShots(): Promise<StoredShot[]> {
  const all = (await shots.all()).sort((a, b) => a.receivedAt - b.receivedAt);
  const history = all.filter(({ isFromHistory }) => isFromHistory).reverse();
  return [...all.filter(({ isFromHistory }) => !isFromHistory), ...inOrderOfTime(history)];
}

const timeOf = ({ packet }: StoredShot): number => decodeShot(packet).localTimeS;

/** Keeps a list in the order of time. */
export function withShot(inOrder: readonly StoredShot[], shot: StoredShot): StoredShot[] {
  const timeS = timeOf(shot);
  const at = inOrder.findLastIndex((each) => timeOf(each) <= timeS) + 1;
  return [...inOrder.slice(0, at), shot, ...inOrder.slice(at)];
}

export function inOrderOfTime(listed: readonly StoredShot[]): StoredShot[] {
  return listed
    .map((shot) => ({ shot, timeS: timeOf(shot) }))
    .sort((a, b) => a.timeS - b.timeS)
    .map(({ shot }) => shot);
}
