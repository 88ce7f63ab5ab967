import { viewOf } from '$lib/bytes/bytes';
import { fromHex } from '$lib/bytes/hex';
import { IDN_PORT, isReply } from '../idn/hello';

/** Big-endian, microseconds, raw IP. */
const FILE_HEADER = 'a1b2c3d4 0002 0004 00000000 00000000 00040000 00000065';
const IP_HEADER = '4500 0000 0000 0000 4011 0000 7f000001 7f000001';
const CLIENT_PORT = 49_152;

/** A capture of packets between one client and one unit, both on loopback. */
export function* writePcap(
  packets: Iterable<readonly [timeUs: number, packet: Uint8Array]>,
): Generator<Uint8Array> {
  yield fromHex(FILE_HEADER);
  for (const [timeUs, packet] of packets) {
    const head = new Uint8Array(16 + 20 + 8);
    const view = viewOf(head);
    const length = 20 + 8 + packet.length;
    [Math.floor(timeUs / 1e6), timeUs % 1e6, length, length].forEach((word, i) =>
      view.setUint32(4 * i, word),
    );
    head.set(fromHex(IP_HEADER), 16);
    view.setUint16(18, length);
    const ports = isReply(packet) ? [IDN_PORT, CLIENT_PORT] : [CLIENT_PORT, IDN_PORT];
    [...ports, 8 + packet.length].forEach((half, i) => view.setUint16(36 + 2 * i, half));
    yield head;
    yield packet;
  }
}
