import type { Channel, ChannelListener } from '$lib/links/relay/client';
import { COMMAND, decodeScanReply, decodeServiceMap, HEADER_BYTES } from '../idn/hello';
import { LASER_PROJECTOR, packetOf, type Unit } from '../idn/hello';
import { SimulatedProjector } from '../idn/simulator';
import { PacedSender } from './paced-sender';

export type OpenChannel = (listener: ChannelListener) => Promise<Channel>;

export interface Projector extends Unit {
  serviceId: number;
  channel: Channel;
}

const TRIES = 3;
const WAIT_MS = 400;

/** The simulator behind the relay's own sender, so that it needs no relay. */
export const openSimulator: OpenChannel = async (listener) => {
  const projector = new SimulatedProjector();
  const sender = new PacedSender((packet) => {
    const reply = projector.take(packet);
    if (reply) listener.onBytes(reply);
  });
  return Object.assign(sender, { close: () => void sender.stop() });
};

/** Asks what is at the other end of a channel. It sends nothing that could light a projector. */
export async function findProjector(
  open: OpenChannel,
  listener: Omit<ChannelListener, 'onBytes'>,
): Promise<Projector> {
  let onPacket: (packet: Uint8Array) => void = () => {};
  const channel = await open({ ...listener, onBytes: (packet) => onPacket(packet) });

  async function ask(command: number, replyCommand: number): Promise<Uint8Array | undefined> {
    for (let sequence = 0; sequence < TRIES; sequence++) {
      const reply = await new Promise<Uint8Array | undefined>((resolve) => {
        onPacket = (packet) => packet[0] === replyCommand && resolve(packet.subarray(HEADER_BYTES));
        setTimeout(resolve, WAIT_MS);
        channel.send(packetOf(command, sequence));
      });
      if (reply) return reply;
    }
    return undefined;
  }

  const scanReply = await ask(COMMAND.scan, COMMAND.scanReply);
  const unit = scanReply && decodeScanReply(scanReply);
  if (!unit) {
    channel.close();
    throw new Error(
      'No IDN projector answers there. Check the address, the cable and the firewall.',
    );
  }
  const map = await ask(COMMAND.serviceMap, COMMAND.serviceMapReply);
  const services = map ? decodeServiceMap(map) : [];
  // Service 0 is the unit's default, which also serves a DAC that misstates its type.
  const serviceId = services.find(({ type }) => type === LASER_PROJECTOR)?.id ?? 0;
  return { ...unit, serviceId, channel };
}
