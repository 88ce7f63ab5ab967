import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { EVERY_NETWORK, THIS_COMPUTER } from '$lib/links/relay/address';
import { encodeAddressed } from '$lib/links/relay/addressed';
import { COMMAND, IDN_PORT, packetOf } from '$lib/show/idn/hello';
import type { OpenEndpoint } from './endpoint';

const MOST_BURSTS = 5;

/** Whatever the page sends, only a scan request goes out, and only scan replies come back. */
export const openIdnScan: OpenEndpoint = async ({ host }, { access, receive }) => {
  const isWide = host === EVERY_NETWORK;
  const socket = createSocket('udp4').bind(0, isWide ? undefined : THIS_COMPUTER);
  await once(socket, 'listening');
  if (isWide) socket.setBroadcast(true);
  // One network that is down must not end the scan of the others.
  socket.on('error', () => {});
  socket.on('message', (payload, { address, port }) => {
    if (payload[0] === COMMAND.scanReply)
      receive(encodeAddressed({ host: address, port, payload }));
  });
  let bursts = 0;
  return {
    send() {
      if (bursts++ >= MOST_BURSTS) return;
      for (const { address, port } of access.scanTargets(host, IDN_PORT)) {
        socket.send(packetOf(COMMAND.scan, bursts), port, address, () => {});
      }
    },
    close: () => new Promise((resolve) => socket.close(resolve)),
  };
};
