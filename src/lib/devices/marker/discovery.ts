// Markers tell their address over UDP, and take a new one the same way.
import { pause } from '$lib/instrument/pause';
import { connectRelay } from '$lib/links/relay/client';
import type { RelayAddress } from '$lib/links/relay/pairing';
import { encodeText, latin1 } from '$lib/text/encoding';

export const DISCOVERY = {
  kind: 'marker-discovery',
  port: 7776,
  ask: 'whoareyou',
  tell: 'youarehow',
} as const;

export interface Found {
  address: string;
  mask: string;
  gateway: string;
  /** The marker's hardware address, which says who is meant. */
  id: string;
}

/** One address, or every network if the user has asked for a scan. */
export interface Place {
  host: string;
  port: number;
}

const LISTEN_MS = 1200;
const IPV4 = /^\d{1,3}(\.\d{1,3}){3}$/;

const numberOf = (address: string): number =>
  address.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
const isAddress = (text: string): boolean =>
  IPV4.test(text) && text.split('.').every((part) => Number(part) <= 255);
/** Zeros in front would make some programs read a part as octal. */
const plain = (address: string): string => address.split('.').map(Number).join('.');

export function readFound(text: string): Found | undefined {
  const [address, mask, gateway, id = '', ...more] = text
    .replace(/(?<![\s\0])[\s\0]+$/, '')
    .split('-');
  if (
    more.length > 0 ||
    !/^[0-9a-f:]{6,17}$/i.test(id) ||
    ![address, mask, gateway].every(isAddress)
  )
    return undefined;
  return { address: plain(address), mask: plain(mask), gateway: plain(gateway), id };
}

export const writeFound = ({ address, mask, gateway, id }: Found): string =>
  [address, mask, gateway, id].join('-');

/** What would leave the marker out of reach. */
export function problemWithNetwork({ address, mask, gateway }: Found): string | undefined {
  const bad = [address, mask, gateway].find((each) => !isAddress(each));
  if (bad !== undefined) return `"${bad}" is no IPv4 address. For no gateway, type 0.0.0.0.`;
  const [own, hostBits] = [numberOf(address), ~numberOf(mask) >>> 0];
  if ((hostBits & (hostBits + 1)) !== 0 || hostBits < 3 || numberOf(mask) === 0)
    return `${mask} is no network mask.`;
  if ([0, hostBits].includes(own & hostBits) || own >>> 24 === 0 || own >>> 24 >= 224)
    return `${address} cannot be a device's address with this mask.`;
  if (numberOf(gateway) !== 0 && ((numberOf(gateway) ^ own) & ~hostBits) !== 0)
    return 'The gateway must be on the same network as the marker.';
  return undefined;
}

async function converse(relay: RelayAddress, place: Place, order?: string): Promise<Found[]> {
  const client = await connectRelay(relay);
  const found = new Map<string, Found>();
  function onBytes(bytes: Uint8Array): void {
    const marker = readFound(latin1(bytes));
    if (marker) found.set(marker.id, marker);
  }
  try {
    const channel = await client.open({ kind: DISCOVERY.kind, ...place }, { onBytes, onEnd() {} });
    if (order) {
      channel.send(encodeText(order));
      await pause(LISTEN_MS);
    }
    // A datagram can be lost.
    for (let tries = 0; tries < 2; tries++) {
      channel.send(encodeText(DISCOVERY.ask));
      await pause(LISTEN_MS / 2);
    }
  } finally {
    await client.close();
  }
  return [...found.values()];
}

export function discover(relay: RelayAddress, place: Place): Promise<Found[]> {
  return converse(relay, place);
}

/** Resolves with the markers that answer afterwards. Throws unless this one is among them, changed. */
export async function setAddress(
  relay: RelayAddress,
  place: Place,
  typed: Found,
): Promise<Found[]> {
  const problem = problemWithNetwork(typed);
  if (problem) throw new Error(problem);
  const wanted = writeFound(readFound(writeFound(typed)) ?? typed);
  const found = await converse(relay, place, DISCOVERY.tell + wanted);
  const now = found.find(({ id }) => id === typed.id);
  if (now && writeFound(now) === wanted) return found;
  throw new Error(
    now
      ? `The marker still has the address ${now.address}.`
      : `The order was sent, but the marker no longer answers here. Look for it at ${typed.address}.`,
  );
}
