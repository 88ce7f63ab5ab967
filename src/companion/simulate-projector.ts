import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { counted, grouped } from '$lib/bytes/numbers';
import { IDN_PORT } from '$lib/show/idn/hello';
import { SimulatedProjector } from '$lib/show/idn/simulator';

/** Runs on loopback, and says once a second what it has been sent. */
export async function simulateProjector(port = IDN_PORT): Promise<void> {
  const projector = new SimulatedProjector();
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  await once(socket, 'listening');
  socket.on('message', (packet, from) => {
    const reply = projector.take(packet);
    if (reply) socket.send(reply, from.port, from.address);
  });

  const bound = socket.address().port;
  const address = bound === IDN_PORT ? '127.0.0.1' : `127.0.0.1:${bound}`;
  console.log(`A simulated IDN projector is at ${address}`);
  if (bound !== IDN_PORT)
    console.log(`Start fieldbeam with --allow ${address} to reach this port.`);

  let told = '';
  setInterval(() => {
    const { samples, litSamples, gaps } = projector.received;
    const counts = `${counted(samples, 'sample')}, ${grouped(litSamples)} lit, ${counted(gaps, 'gap')}`;
    const line = `${projector.isPlaying ? 'Playing' : 'Dark'}: ${counts}`;
    if (line !== told) console.log((told = line));
  }, 1000);
}
