import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { EVERY_NETWORK, THIS_COMPUTER } from '$lib/links/relay/address';
import { decodeAddressed, encodeAddressed } from '$lib/links/relay/addressed';
import { IDN_PORT, isReply } from '$lib/show/idn/hello';
import { isLocal } from './access';
import type { OpenEndpoint } from './endpoint';

const RECEIVE_BUFFER_BYTES = 1 << 21;
const MOST_SENDERS = 1024;

/** Listens as a projector does. It sends only replies, and only to those who have written to it. */
export const openIdnMonitor: OpenEndpoint = async ({ host, port }, { access, receive }) => {
  await access.permit(THIS_COMPUTER, port, [IDN_PORT]);
  const socket = createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BUFFER_BYTES });
  socket.bind(port, host === EVERY_NETWORK ? undefined : THIS_COMPUTER);
  await once(socket, 'listening').catch((cause: Error) => {
    socket.close();
    throw new Error(
      `UDP port ${port} is in use or closed to us. End the other IDN program or monitor on this computer.`,
      { cause },
    );
  });
  const senders = new Set<string>();
  socket.on('error', () => {});
  socket.on('message', (payload, { address, port }) => {
    if (!isLocal(address) && !access.rules.allowed.includes(address)) return;
    if (senders.size >= MOST_SENDERS) senders.clear();
    senders.add(`${address}:${port}`);
    receive(encodeAddressed({ host: address, port, payload }));
  });
  return {
    send(bytes) {
      const { host, port, payload } = decodeAddressed(bytes);
      if (port > 0 && senders.has(`${host}:${port}`) && isReply(payload))
        socket.send(payload, port, host, () => {});
    },
    close: () => new Promise((resolve) => socket.close(resolve)),
  };
};
