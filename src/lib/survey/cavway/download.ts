import { equalBytes } from '$lib/bytes/bytes';
import { RequestQueue } from '$lib/instrument/queue';
import type { Link } from '$lib/links/link';
import { messageOf } from '$lib/text/errors';
import { isShotType } from './frames';
import { withoutOddPackets } from './odd-packets';
import { acknowledgementOf, protocol } from './protocol';

export interface ShotSink {
  /** Resolves once the packet is safe, whether it is new or a repeat. */
  store(packet: Uint8Array, isOdd: boolean): Promise<unknown>;
  /** With nothing once storing works again. */
  onProblem(problem?: string): void;
}

/** Time for the next shot to show that an acknowledgement did arrive. Repeats are 2.5 s apart. */
const CROSSING_MS = 900;
/** More than a line end or a glitch: it may be what is left of a shot. */
const DAMAGE_BYTES = 8;
/** A database that another tab blocks does not fail: it never answers. */
const SLOW_STORE_MS = 4000;
const SLOW_STORE =
  'Storage does not answer, so shots wait on the X1. Close other Fieldbeam tabs, or reload.';

/**
 * Takes shots as they come. The X1 repeats a shot until it is acknowledged, and never after. An
 * acknowledgement does not say which shot it means, so a spare one would lose the next.
 */
export function downloadShots(link: Link, sink: ShotSink, isPacketWise = true): RequestQueue {
  const plain = withoutOddPackets(link, isPacketWise, (packet) => receive(packet, true));
  const queue = new RequestQueue(plain, protocol);
  let storing = Promise.resolve();
  let latest: Uint8Array;
  let acknowledged: Uint8Array = new Uint8Array(0);

  const logged = (): number => queue.traffic.counts().withoutReads;

  function hasDamageSince(entry: number): boolean {
    const noise = queue.traffic.rows(entry, Infinity, false).filter(({ kind }) => kind !== 'frame');
    return noise.reduce((sum, { bytes }) => sum + bytes.length, 0) > DAMAGE_BYTES;
  }

  async function take(packet: Uint8Array, entry: number, isOdd: boolean): Promise<void> {
    const slow = setTimeout(() => sink.onProblem(SLOW_STORE), SLOW_STORE_MS);
    try {
      await sink.store(packet, isOdd);
    } catch (thrown) {
      return sink.onProblem(`A shot was not stored, and stays on the X1. ${messageOf(thrown)}`);
    } finally {
      clearTimeout(slow);
    }
    sink.onProblem();
    if (packet === latest && equalBytes(packet, acknowledged)) {
      await new Promise((resolve) => setTimeout(resolve, CROSSING_MS));
      if (hasDamageSince(entry)) return;
    }
    // Repeats that piled up get one acknowledgement between them.
    if (packet !== latest) return;
    acknowledged = packet;
    // If the link is lost, the shot comes again.
    await queue.ask(acknowledgementOf(packet), { isUrgent: true }).catch(() => {});
  }

  function receive(packet: Uint8Array, isOdd: boolean): void {
    latest = packet;
    const entry = logged();
    storing = storing.then(() => take(packet, entry, isOdd));
  }

  queue.onUnprompted = (packet) => isShotType(packet[0]) && receive(packet, false);
  return queue;
}
