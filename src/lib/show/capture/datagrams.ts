// From captured frames, through the link layer and IP with its fragments, to UDP datagrams.
import { viewOf } from '$lib/bytes/bytes';
import type { FindingLog } from '$lib/inspection/finding';
import type { Captured } from './pcap';
import { RULES } from './rules';

export interface Datagram {
  timeUs: number;
  /** Of its payload in the file; for one that came in fragments, of the first of them. */
  offset: number;
  from: string;
  fromPort: number;
  to: string;
  toPort: number;
  payload: Uint8Array;
  /** Why the payload is only its beginning. */
  lack?: 'packetCut' | 'lostIpFragment';
}

interface IpPacket {
  from: string;
  to: string;
  timeUs: number;
  offset: number;
  data: Uint8Array;
  isCut: boolean;
  fragment?: { id: number; at: number; isLast: boolean };
}

/** How many bytes come before the IP header, and where they give its type. By link type. */
const LINKS: Record<number, { bytes: number; typeAt?: number } | undefined> = {
  0: { bytes: 4 }, // Loopback of BSD, macOS and Windows
  1: { bytes: 14, typeAt: 12 }, // Ethernet
  12: { bytes: 0 }, // Raw IP, under three numbers
  14: { bytes: 0 },
  101: { bytes: 0 },
  108: { bytes: 4 }, // Loopback of OpenBSD
  113: { bytes: 16, typeAt: 14 }, // Linux "any"
  228: { bytes: 0 }, // IPv4
  229: { bytes: 0 }, // IPv6
  276: { bytes: 20, typeAt: 0 }, // Linux "any", version 2
};
const ETHER_TYPE = { ip: [0x0800, 0x86dd], vlan: [0x8100, 0x88a8] };
const PROTOCOL = { udp: 17, fragment: 44, optionHeaders: [0, 43, 60] };
const UDP_HEADER_BYTES = 8;
/** An IP id comes round again, so fragments that have waited this long are given up. */
const REASSEMBLY_US = 2e6;
const MOST_FRAGMENTS = 1024;

const u16 = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];

function ipStart({ linkType, bytes }: Captured): number | undefined {
  let { bytes: at, typeAt } = LINKS[linkType] ?? { bytes: 0 };
  if (typeAt === undefined) return at;
  for (; ETHER_TYPE.vlan.includes(u16(bytes, typeAt)); at += 4) typeAt = at + 2;
  return ETHER_TYPE.ip.includes(u16(bytes, typeAt)) ? at : undefined;
}

function ipv6Address(bytes: Uint8Array, at: number): string {
  const groups = Array.from({ length: 8 }, (_, i) => u16(bytes, at + 2 * i).toString(16));
  return `[${groups.join(':').replace(/(^|:)0(:0)+(:|$)/, '::')}]`;
}

/** Nothing unless it carries UDP. */
function readIp(ip: Uint8Array, offset: number, timeUs: number): IpPacket | undefined {
  const version = ip[0] >> 4;
  let [at, end, protocol] = [4 * (ip[0] & 0xf), u16(ip, 2), ip[9]];
  let fragment: IpPacket['fragment'];
  if (version === 4 && u16(ip, 6) & 0x3fff) {
    fragment = { id: u16(ip, 4), at: 8 * (u16(ip, 6) & 0x1fff), isLast: !(ip[6] & 0x20) };
  } else if (version === 6) {
    [at, end, protocol] = [40, 40 + u16(ip, 4), ip[6]];
    while (PROTOCOL.optionHeaders.includes(protocol))
      [protocol, at] = [ip[at], at + 8 + 8 * ip[at + 1]];
    if (protocol === PROTOCOL.fragment && at + 8 <= ip.length) {
      const id = viewOf(ip).getUint32(at + 4);
      fragment = { id, at: u16(ip, at + 2) & ~7, isLast: !(ip[at + 3] & 1) };
      [protocol, at] = [ip[at], at + 8];
    }
  }
  if ((version !== 4 && version !== 6) || protocol !== PROTOCOL.udp || at < 20) return undefined;
  const [from, to] =
    version === 4
      ? [12, 16].map((i) => `${ip[i]}.${ip[i + 1]}.${ip[i + 2]}.${ip[i + 3]}`)
      : [8, 24].map((i) => ipv6Address(ip, i));
  return {
    from,
    to,
    timeUs,
    offset: offset + at,
    data: ip.subarray(at, end),
    isCut: end > ip.length,
    fragment,
  };
}

function datagramOf(
  { from, to, timeUs, offset, data, isCut }: IpPacket,
  lack?: Datagram['lack'],
): Datagram[] {
  if (data.length < UDP_HEADER_BYTES) return [];
  const [fromPort, toPort, length] = [0, 2, 4].map((at) => u16(data, at));
  const payload = data.subarray(UDP_HEADER_BYTES, length);
  if (isCut || length > data.length) lack ??= 'packetCut';
  return [{ from, fromPort, to, toPort, timeUs, offset: offset + UDP_HEADER_BYTES, payload, lack }];
}

const startOf = ({ fragment }: IpPacket): number => fragment?.at ?? 0;

/** Nothing while a piece is missing. The fragments may have come in any order. */
function reassemble(fragments: IpPacket[]): IpPacket | undefined {
  if (!fragments.some(({ fragment }) => fragment?.isLast)) return undefined;
  let end = 0;
  for (const each of fragments.sort((a, b) => startOf(a) - startOf(b))) {
    if (startOf(each) > end || each.isCut) return undefined;
    end = Math.max(end, startOf(each) + each.data.length);
  }
  const data = new Uint8Array(end);
  for (const each of fragments) data.set(each.data, startOf(each));
  return { ...fragments[0], data };
}

export function* readDatagrams(
  frames: Iterable<Captured>,
  findings: FindingLog,
): Generator<Datagram> {
  const waiting = new Map<string, IpPacket[]>();
  const unknownLinks = new Set<number>();
  const giveUp = (fragments: IpPacket[]): Datagram[] => {
    const first = fragments.find((each) => startOf(each) === 0);
    return first ? datagramOf(first, first.isCut ? 'packetCut' : 'lostIpFragment') : [];
  };
  for (const frame of frames) {
    const { linkType, offset, timeUs } = frame;
    if (!LINKS[linkType]) {
      const message = `Link type ${linkType} cannot be read. Capture on Ethernet or loopback.`;
      if (!unknownLinks.has(linkType)) findings.add(RULES.unknownLink, { offset }, message);
      unknownLinks.add(linkType);
      continue;
    }
    const start = ipStart(frame);
    const packet =
      start === undefined ? undefined : readIp(frame.bytes.subarray(start), offset + start, timeUs);
    if (!packet?.fragment) {
      if (packet) yield* datagramOf(packet);
      continue;
    }
    const key = `${packet.from} ${packet.to} ${packet.fragment.id}`;
    const fragments = waiting.get(key) ?? [];
    const isStale = timeUs - (fragments[0]?.timeUs ?? timeUs) > REASSEMBLY_US;
    if (isStale || fragments.length === MOST_FRAGMENTS) yield* giveUp(fragments.splice(0));
    fragments.push(packet);
    const whole = reassemble(fragments);
    if (whole) {
      waiting.delete(key);
      yield* datagramOf({ ...whole, timeUs });
    } else waiting.set(key, fragments);
  }
  for (const fragments of waiting.values()) yield* giveUp(fragments);
}
