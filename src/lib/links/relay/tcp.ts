import { createLink, type Link } from '../link';
import { connectRelay, type RelayClient } from './client';
import type { Target } from './messages';
import type { RelayAddress } from './pairing';

/** A stream to a device on the network. It takes the relay connection over, and closes it. */
export async function linkThrough(client: RelayClient, target: Target): Promise<Link> {
  const { link, receive, end } = createLink({
    send: (bytes) => channel.send(bytes),
    close: () => client.close(),
  });
  const onEnd = (cause?: Error): void => {
    const why = cause?.message ?? 'Check the device and the network, then connect again.';
    end(new Error(`The connection to ${target.host} has been lost. ${why}`));
  };
  const channel = await client.open(target, { onBytes: receive, onEnd }).catch(async (thrown) => {
    await client.close();
    throw thrown;
  });
  return { ...link, via: client.door };
}

export async function openTcp(relay: RelayAddress, target: Target): Promise<Link> {
  return linkThrough(await connectRelay(relay), target);
}
