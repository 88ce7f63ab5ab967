import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { IDN_PORT } from '$lib/show/idn/hello';
import { localUnitId, SimulatedProjector } from '$lib/show/idn/simulator';
import { counted, grouped } from '$lib/text/numbers';

/** Runs on loopback, and says once a second what it has been sent. */
export async function simulateProjector(port = IDN_PORT): Promise<void> {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 21 }).bind(port, '127.0.0.1');
  await once(socket, 'listening');
  const bound = socket.address().port;
  // Two simulators are two units.
  const projector = new SimulatedProjector({ unitId: localUnitId(bound) });
  socket.on('message', (packet, from) => {
    const reply = projector.take(packet, `${from.address}:${from.port}`);
    if (reply) socket.send(reply, from.port, from.address);
  });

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
