import { messageOf } from '$lib/bytes/errors';
import { RequestQueue } from '$lib/instrument/queue';
import type { Link } from '$lib/links/link';
import { acknowledgementOf, protocol } from './protocol';

export interface ShotSink {
  /** Resolves once the packet is safe, whether it is new or a repeat. */
  store(packet: Uint8Array): Promise<unknown>;
  /** With nothing once storing works again. */
  onProblem(problem?: string): void;
}

/** Takes shots as they come. The X1 repeats a shot until it is acknowledged, and never after. */
export function downloadShots(link: Link, sink: ShotSink): RequestQueue {
  const queue = new RequestQueue(link, protocol);
  let storing = Promise.resolve();
  let latest: Uint8Array;

  async function take(packet: Uint8Array): Promise<void> {
    try {
      await sink.store(packet);
    } catch (thrown) {
      return sink.onProblem(`A shot was not stored, and stays on the X1. ${messageOf(thrown)}`);
    }
    sink.onProblem();
    // Repeats that piled up behind a slow write get one acknowledgement between them: a second
    // one would pass for that of the next shot. If the link is lost, the shot comes again.
    if (packet === latest) await queue.ask(acknowledgementOf(packet)).catch(() => {});
  }

  queue.onUnprompted = (packet) => {
    latest = packet;
    storing = storing.then(() => take(packet));
  };
  return queue;
}
