import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { IDN_PORT } from '$lib/show/idn/hello';
import { PacedSender } from '$lib/show/output/paced-sender';
import type { OpenEndpoint } from './endpoint';
import { openIdnMonitor } from './idn-monitor-endpoint';
import { openIdnScan } from './idn-scan-endpoint';

/** macOS sends no datagram that is longer than this buffer, and a frame can have 65 kB. */
const SEND_BUFFER_BYTES = 1 << 20;

/** One socket for the channel's whole life: a projector knows a connection by its source port. */
const openIdn: OpenEndpoint = async ({ host, port }, { access, receive, halted }) => {
  const address = await access.permit(host, port, [IDN_PORT]);
  const socket = createSocket({ type: 'udp4', sendBufferSize: SEND_BUFFER_BYTES });
  socket.connect(port, address);
  await once(socket, 'connect').catch((cause: Error) => {
    socket.close();
    throw new Error(`${host} cannot be reached (${cause.message}). Check the network.`, { cause });
  });
  // A projector that is off shows as "port unreachable". The page notices by its silence.
  socket.on('error', () => {});

  let sent: Promise<unknown> = Promise.resolve();
  const sender = new PacedSender((packet) => {
    sent = new Promise((resolve) => socket.send(packet, resolve));
  }, halted);
  socket.on('message', (packet) => (sender.hear(packet), receive(packet)));
  return {
    send: (packet) => sender.send(packet),
    emitter: sender,
    async close() {
      sender.disarm();
      await sent;
      socket.close();
    },
  };
};

export const IDN_ENDPOINTS: Record<string, OpenEndpoint> = {
  idn: openIdn,
  'idn-scan': openIdnScan,
  'idn-monitor': openIdnMonitor,
};
