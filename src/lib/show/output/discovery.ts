import { EVERY_NETWORK, parseAddress, THIS_COMPUTER } from '$lib/links/relay/address';
import { decodeAddressed } from '$lib/links/relay/addressed';
import type { RelayAddress } from '$lib/links/relay/pairing';
import type { SharedRelay } from '$lib/links/relay/shared';
import { COMMAND, IDN_PORT, packetOf } from '../idn/hello';
import { Projector, type Laser } from './projector';

export type Found = Laser & { address: string };

/** A broadcast is easily lost, so it is made three times. */
const SCAN = { bursts: 3, waitMs: 250 };
const MOST_FOUND = 64;

export async function findAt(
  relay: SharedRelay,
  through: RelayAddress,
  address: string,
): Promise<Projector> {
  const target = { kind: 'idn', ...parseAddress(address, IDN_PORT) };
  return Projector.find((listener) => relay.open(through, target, listener));
}

/** Every laser that answers a scan, once, however many addresses its unit has. */
export async function scanForLasers(
  relay: SharedRelay,
  through: RelayAddress,
  isWide: boolean,
): Promise<Found[]> {
  const addresses = new Set<string>();
  const target = { kind: 'idn-scan', host: isWide ? EVERY_NETWORK : THIS_COMPUTER, port: IDN_PORT };
  const channel = await relay.open(through, target, {
    onBytes(bytes) {
      const { host, port } = decodeAddressed(bytes);
      if (addresses.size < MOST_FOUND) addresses.add(port === IDN_PORT ? host : `${host}:${port}`);
    },
    onEnd() {},
  });
  for (let burst = 0; burst < SCAN.bursts; burst++) {
    channel.send(packetOf(COMMAND.scan));
    await new Promise((resolve) => setTimeout(resolve, SCAN.waitMs));
  }
  const units = await Promise.all(
    [...addresses].sort().map(async (address) => {
      const projector = await findAt(relay, through, address).catch(() => {});
      projector?.close();
      return projector?.lasers.map((laser) => ({ ...laser, address })) ?? [];
    }),
  );
  channel.close();
  return [...new Map(units.flat().map((found) => [found.key, found])).values()];
}
