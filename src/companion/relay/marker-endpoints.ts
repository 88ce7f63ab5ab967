import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { DISCOVERY, readFound } from '$lib/devices/marker/discovery';
import { TCP_PORT } from '$lib/devices/marker/tcp/frames';
import { EVERY_NETWORK } from '$lib/links/relay/address';
import { latin1 } from '$lib/text/encoding';
import { isLoopback } from './access';
import type { OpenEndpoint } from './endpoint';

const CONNECT_MS = 5000;
const KEEP_ALIVE_MS = 5000;
/** A marker with an address from another network hears only this. */
const EVERYONE = '255.255.255.255';

const openMarker: OpenEndpoint = async ({ host, port }, { access, receive, end }) => {
  const address = await access.permit(host, port, [TCP_PORT]);
  const socket = connect({
    host: address,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) }).catch(
    (cause: NodeJS.ErrnoException) => {
      socket.destroy();
      const why = cause.code === 'ECONNREFUSED' ? 'refuses the connection' : 'does not answer';
      throw new Error(
        `${host} ${why} on port ${port}. Check the address, and that the marker is on.`,
        { cause },
      );
    },
  );
  socket.on('data', receive);
  socket.on('error', ({ message }) => end(`The socket failed (${message}).`));
  socket.on('close', () => end());
  return { send: (bytes) => void socket.write(bytes), close: async () => socket.destroySoon() };
};

function isDiscovery(text: string): boolean {
  return (
    text === DISCOVERY.ask ||
    (text.startsWith(DISCOVERY.tell) && readFound(text.slice(DISCOVERY.tell.length)) !== undefined)
  );
}

/** It carries the two discovery messages and nothing else, and broadcasts only for `EVERY_NETWORK`. */
const openDiscovery: OpenEndpoint = async ({ host, port }, { access, receive }) => {
  const isScan = host === EVERY_NETWORK;
  const targets = isScan
    ? [{ address: EVERYONE, port: DISCOVERY.port }, ...access.scanTargets(host, DISCOVERY.port)]
    : [{ address: await access.permit(host, port, [DISCOVERY.port]), port }];
  const socket = createSocket('udp4').bind(
    0,
    isScan || !isLoopback(targets[0].address) ? undefined : '127.0.0.1',
  );
  await once(socket, 'listening');
  socket.setBroadcast(isScan);
  socket.on('message', receive);
  // A network that cannot be reached only means that no marker answers from it.
  socket.on('error', () => {});
  return {
    send(bytes) {
      if (isDiscovery(latin1(bytes)))
        for (const target of targets) socket.send(bytes, target.port, target.address, () => {});
    },
    close: async () => void socket.close(),
  };
};

export const MARKER_ENDPOINTS: Record<string, OpenEndpoint> = {
  marker: openMarker,
  [DISCOVERY.kind]: openDiscovery,
};
