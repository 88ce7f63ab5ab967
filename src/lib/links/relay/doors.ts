// The two ways to the relay. Each gives a Link.
import { fromHex } from '$lib/bytes/hex';
import { createLink, type Link } from '../link';

export type Door = 'WebTransport' | 'WebSocket';

export interface QuicDoor {
  port: number;
  /** SHA-256 of the relay's self-signed certificate, in hex. */
  hash: string;
}

const OPENING_MS = 4000;
const LOST = 'The relay was lost. Check that fieldbeam is still running.';

export async function openWebTransport(host: string, { port, hash }: QuicDoor): Promise<Link> {
  // `localhost` may resolve to ::1, and QUIC does not fall back to IPv4.
  const transport = new WebTransport(
    `https://${host.replace(/^localhost$/, '127.0.0.1')}:${port}`,
    {
      serverCertificateHashes: [{ algorithm: 'sha-256', value: fromHex(hash) }],
    },
  );
  transport.closed.catch(() => {});
  const timer = setTimeout(() => transport.close(), OPENING_MS);
  await transport.ready.finally(() => clearTimeout(timer));
  // A stream, because datagrams are too small for IDN's packets and get lost under load.
  const stream = await transport.createBidirectionalStream();
  const writer = stream.writable.getWriter();
  const { link, receive, end } = createLink({
    send: (bytes) => writer.write(bytes),
    async close() {
      await writer.close().catch(() => {});
      transport.close();
    },
  });
  const onEnd = (): void => end(new Error(LOST));
  stream.readable.pipeTo(new WritableStream({ write: receive })).then(onEnd, onEnd);
  return link;
}

export function openWebSocket(relayUrl: string): Promise<Link> {
  const socket = new WebSocket(new URL('/relay/socket', relayUrl.replace(/^http/, 'ws')));
  socket.binaryType = 'arraybuffer';
  const { link, receive, end } = createLink({
    send: (bytes) => socket.send(bytes as Uint8Array<ArrayBuffer>),
    close: () => socket.close(),
  });
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => receive(new Uint8Array(data));
  return new Promise((resolve, reject) => {
    socket.onopen = () => resolve(link);
    socket.onclose = () => {
      reject(new Error('The relay refused the WebSocket.'));
      end(new Error(LOST));
    };
  });
}
