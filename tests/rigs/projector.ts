import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { writePcap } from '../../src/lib/show/capture/write';
import { SimulatedProjector } from '../../src/lib/show/idn/simulator';

export async function loopbackSocket() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

/** A UDP socket on loopback that answers as a projector, and keeps all that it is sent. */
export async function startProjector(setup = {}) {
  const simulated = new SimulatedProjector(setup);
  const packets: Buffer[] = [];
  const socket = await loopbackSocket();
  const projector = {
    address: `127.0.0.1:${socket.address().port}`,
    packets,
    /** Without the scans and pings that go on all the time. */
    realtime: () => packets.filter(([command]) => command >= 0x40),
    simulated,
    isSilent: false,
    close: () => socket.close(),
  };
  socket.on('message', (packet, from) => {
    packets.push(packet);
    const reply = simulated.take(packet, `${from.address}:${from.port}`);
    if (reply && !projector.isSilent) socket.send(reply, from.port, from.address);
  });
  return projector;
}

/** What tshark's IDN dissector prints for each packet. It gives samples only as text. */
export function dissect(packets: Uint8Array[], file: string) {
  writeFileSync(file, Buffer.concat([...writePcap(packets.map((packet) => [0, packet]))]));
  const text = execFileSync('tshark', ['-n', '-r', file, '-O', 'idn'], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
  return text.split(/^Frame \d+:/m).slice(1);
}

/** The sample rows in what tshark printed, as numbers set apart by one space. */
export const samplesIn = (texts: string[]) =>
  [...texts.join('\n').matchAll(/Sample +\d+:(.*)/g)].map(([, row]) =>
    row.trim().split(/\s+/).join(' '),
  );
