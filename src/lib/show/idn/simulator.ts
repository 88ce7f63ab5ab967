import { COMMAND, encodeScanReply, encodeServiceMap, HEADER_BYTES } from './hello';
import { LASER_PROJECTOR, packetOf, sequenceOf } from './hello';
import { decodeWave } from './wave';

/** Category 1 is an EUI-48. This one is locally administered, so no real unit has it. */
const UNIT_ID = [0x01, 0x02, 0xfb, 0, 0, 0, 0x01];

export interface Received {
  samples: number;
  litSamples: number;
  /** Chunks that did not begin where the one before ended. */
  gaps: number;
}

/** A projector for those who have none. It answers like one, and counts what it is sent. */
export class SimulatedProjector {
  readonly received: Received = { samples: 0, litSamples: 0, gaps: 0 };
  #nextUs?: number;

  get isPlaying(): boolean {
    return this.#nextUs !== undefined;
  }

  /** Returns the reply, if the packet has one. */
  take(packet: Uint8Array): Uint8Array | undefined {
    if (packet.length < HEADER_BYTES) return undefined;
    const payload = packet.subarray(HEADER_BYTES);
    const reply = (command: number, body: Uint8Array): Uint8Array =>
      packetOf(command, sequenceOf(packet), body);
    switch (packet[0]) {
      case COMMAND.ping:
        return reply(COMMAND.pingReply, payload);
      case COMMAND.scan:
        return reply(COMMAND.scanReply, encodeScanReply('Simulated projector', UNIT_ID));
      case COMMAND.serviceMap:
        return reply(
          COMMAND.serviceMapReply,
          encodeServiceMap([{ id: 1, type: LASER_PROJECTOR, name: 'Laser' }]),
        );
      case COMMAND.message:
        this.#scan(payload);
        break;
      case COMMAND.close:
      case COMMAND.abort:
        this.#nextUs = undefined;
    }
    return undefined;
  }

  #scan(message: Uint8Array): void {
    const chunk = decodeWave(message);
    if (!chunk) return;
    if (this.isPlaying && chunk.timestampUs !== this.#nextUs) this.received.gaps++;
    this.#nextUs = (chunk.timestampUs + chunk.durationUs) >>> 0;
    this.received.samples += chunk.points.x.length;
    this.received.litSamples += chunk.points.colour.filter(Boolean).length;
  }
}
