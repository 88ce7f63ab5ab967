// What Stop achieved at the projectors. None of them can report its light, so "Stopped" means that
// the relay has sent the blackout, that the projector answered after it, and that its frame is over.
import type { Verdict } from '$lib/links/stopping';
import type { Projector } from './projector';

export interface Blackout {
  name: string;
  projector: Projector;
  /** Resolves once the relay has obeyed. */
  sent: Promise<void>;
  /** How long the projector may go on with the frame that it has. */
  lingerMs: number;
}

const PATIENCE_MS = 1500;
const ASK_AGAIN_MS = 1000;
const TRIES = 30;

const wait = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Tells a verdict within `PATIENCE_MS` of the longest frame's end, and a better one if it comes. */
export async function followBlackouts(
  blackouts: readonly Blackout[],
  tell: (verdict: Verdict) => void,
): Promise<void> {
  const doubts = new Map(blackouts.map((each) => [each, 'The relay does not answer.']));
  const timer = setTimeout(
    () => tell({ outcome: 'notConfirmed', reason: [...new Set(doubts.values())].join(' ') }),
    PATIENCE_MS + Math.max(...blackouts.map(({ lingerMs }) => lingerMs)),
  );
  await Promise.all(
    blackouts.map(async (blackout) => {
      await blackout.sent;
      doubts.set(blackout, `${blackout.name} does not answer.`);
      await wait(blackout.lingerMs);
      for (let tries = 0; tries < TRIES; tries++, await wait(ASK_AGAIN_MS)) {
        if (await blackout.projector.isAnswering()) return doubts.delete(blackout);
      }
      return false;
    }),
  );
  if (doubts.size > 0) return;
  clearTimeout(timer);
  tell({ outcome: 'stopped', reason: 'Blanked and disarmed.' });
}
