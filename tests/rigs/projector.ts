import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { SimulatedProjector } from '../../src/lib/show/idn/simulator';

/** A UDP socket on loopback that answers as a projector, and keeps all that it is sent. */
export async function startProjector() {
  const simulated = new SimulatedProjector();
  const packets: Buffer[] = [];
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  socket.on('message', (packet, from) => {
    packets.push(packet);
    const reply = simulated.take(packet);
    if (reply) socket.send(reply, from.port, from.address);
  });
  return {
    address: `127.0.0.1:${socket.address().port}`,
    packets,
    simulated,
    close: () => socket.close(),
  };
}

/** What tshark's IDN dissector prints for each packet. It gives samples only as text. */
export function dissect(packets: Uint8Array[], file: string) {
  const records = packets.flatMap((packet) => {
    const head = Buffer.from(
      '0'.repeat(32) + '4500000000000000401100007f0000017f000001c0001c5700000000',
      'hex',
    );
    for (const at of [8, 12]) head.writeUInt32LE(28 + packet.length, at);
    head.writeUInt16BE(28 + packet.length, 18);
    head.writeUInt16BE(8 + packet.length, 40);
    return [head, packet];
  });
  const rawIpCapture = Buffer.from('d4c3b2a1020004000000000000000000ffff000065000000', 'hex');
  writeFileSync(file, Buffer.concat([rawIpCapture, ...records]));
  const text = execFileSync('tshark', ['-n', '-r', file, '-O', 'idn'], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
  return text.split(/^Frame \d+:/m).slice(1);
}
