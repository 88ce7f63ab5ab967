import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { toHex } from '$lib/bytes/hex';
import { DISCOVERY, readFound, writeFound, type Found } from '$lib/devices/marker/discovery';
import { SimulatedMarker } from '$lib/devices/marker/model/machine';
import { TCP_PORT } from '$lib/devices/marker/tcp/frames';
import { SIMULATED_ID, tcpSimulator } from '$lib/devices/marker/tcp/simulator';
import { latin1 } from '$lib/text/encoding';
import { printable } from './files';

const LOOPBACK = '127.0.0.1';
const TELL_MS = 200;

/** It reports a new address when it is given one, but stays on loopback. */
function answerDiscovery(port: number): void {
  let own: Found = {
    address: LOOPBACK,
    mask: '255.0.0.0',
    gateway: '0.0.0.0',
    id: toHex(SIMULATED_ID.slice(3), ''),
  };
  const socket = createSocket('udp4').bind(port, LOOPBACK);
  socket.on('error', ({ message }) => console.log(`Discovery is off: ${message}`));
  socket.on('message', (packet, from) => {
    const text = latin1(packet);
    const wanted = text.startsWith(DISCOVERY.tell)
      ? readFound(text.slice(DISCOVERY.tell.length))
      : undefined;
    if (wanted?.id === own.id) own = wanted;
    if (text === DISCOVERY.ask) socket.send(writeFound(own), from.port, from.address);
  });
}

/** Runs on loopback, and prints the texts of each mark. */
export async function simulateMarker(port = TCP_PORT): Promise<void> {
  const marker = new SimulatedMarker({ hasFault: () => false });
  const server = createServer({ noDelay: true }, (socket) => {
    const simulator = tcpSimulator(
      marker,
      (bytes) => socket.write(bytes),
      () => socket.end(),
    );
    socket.on('data', simulator.receive);
    socket.on('error', () => {});
  }).listen(port, LOOPBACK);
  await once(server, 'listening');

  const bound = (server.address() as AddressInfo).port;
  const address = bound === TCP_PORT ? LOOPBACK : `${LOOPBACK}:${bound}`;
  answerDiscovery(bound === TCP_PORT ? DISCOVERY.port : bound);
  console.log(`A simulated marker is at ${address}`);
  if (bound !== TCP_PORT)
    console.log(`Start fieldbeam with --allow ${address} to reach this port.`);

  setInterval(() => {
    marker.advance();
    for (const texts of marker.marked.splice(0))
      console.log(`Marked: ${printable(texts.join(' | '))}`);
  }, TELL_MS);
}
