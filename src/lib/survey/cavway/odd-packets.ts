// The X1 repeats a packet until it is acknowledged, and sends no other meanwhile. So one that makes no
// sense must be taken too, or all later shots would be stuck behind it.
import { equalBytes } from '$lib/bytes/bytes';
import type { Link } from '$lib/links/link';
import { CR, LF } from '$lib/text/lines';
import { isShotType, isSoundShot, MEMORY } from './frames';
import { PACKET_BYTES } from './packet';

function packetIn(piece: Uint8Array): Uint8Array | undefined {
  const hasLineEnd =
    piece.length === PACKET_BYTES + 2 && piece.at(-2) === CR && piece.at(-1) === LF;
  const isReply = piece[0] === MEMORY.read || piece[0] === MEMORY.write;
  return (hasLineEnd || piece.length === PACKET_BYTES) && !isReply
    ? piece.slice(0, PACKET_BYTES)
    : undefined;
}

/**
 * The same link, without the odd packets. Over Bluetooth a piece is a packet. On USB it may be any 64
 * bytes of the stream, so there it counts only when it comes again unchanged.
 */
export function withoutOddPackets(
  link: Link,
  isPacketWise: boolean,
  onOdd: (packet: Uint8Array) => void,
): Link {
  const reader = link.readable.getReader();
  let suspect: Uint8Array = new Uint8Array(0);
  function isTaken(piece: Uint8Array): boolean {
    const packet = packetIn(piece);
    if (!packet || (isShotType(packet[0]) && isSoundShot(packet))) return false;
    const isSure = (isPacketWise && isShotType(packet[0])) || equalBytes(packet, suspect);
    suspect = packet;
    if (isSure) onOdd(packet);
    return isSure;
  }
  const readable = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        let next = await reader.read();
        while (!next.done && isTaken(next.value)) next = await reader.read();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    },
    { highWaterMark: 0 },
  );
  return { readable, writable: link.writable, close: () => link.close(), via: link.via };
}
