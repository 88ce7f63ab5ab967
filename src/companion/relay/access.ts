// Who may use the relay, and what it may reach.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { EVERY_NETWORK } from '$lib/links/relay/address';

export interface AccessRules {
  /** The address that the server is bound to. */
  host: string;
  /** Origins of hosted pages that may pair. */
  origins: readonly string[];
  /** `host` allows the usual ports of a host outside the local network; `host:port` one more port. */
  allowed: readonly string[];
}

export interface ScanTarget {
  address: string;
  port: number;
}

const TICKET_MS = 30_000;

const LOCAL = new BlockList();
for (const subnet of [
  '127.0.0.0/8',
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '169.254.0.0/16',
]) {
  const [network, bits] = subnet.split('/');
  LOCAL.addSubnet(network, Number(bits));
}
/** Link-local, but on a cloud machine it hands out credentials. */
const CLOUD_METADATA = '169.254.169.254';

export function isLoopback(address = ''): boolean {
  return /^(::ffff:)?127\.\d+\.\d+\.\d+$|^::1$/.test(address);
}

export function isLocal(address: string): boolean {
  return LOCAL.check(address) && address !== CLOUD_METADATA;
}

/** The broadcast address of each local IPv4 network that this computer is on. */
function subnetBroadcasts(interfaces: ReturnType<typeof networkInterfaces>): string[] {
  return Object.values(interfaces)
    .flatMap((addresses) => addresses ?? [])
    .filter(
      ({ family, internal, address }) => family === 'IPv4' && !internal && LOCAL.check(address),
    )
    .map(({ address, netmask }) => {
      const mask = netmask.split('.').map(Number);
      return address
        .split('.')
        .map((part, i) => Number(part) | (255 - mask[i]))
        .join('.');
    });
}

export class Access {
  readonly token = randomBytes(12).toString('hex');
  readonly rules: AccessRules;
  /** When each ticket expires. */
  readonly #tickets = new Map<string, number>();

  constructor(rules: AccessRules) {
    this.rules = rules;
  }

  /** Any other name could be a stranger's, pointed at this machine (DNS rebinding). */
  acceptsHost(header = ''): boolean {
    const name = header.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
    if (name === 'localhost' || name === this.rules.host || isLoopback(name)) return true;
    return !isLoopback(this.rules.host) && isIP(name) !== 0;
  }

  acceptsOrigin(origin: string | undefined, host: string | undefined): boolean {
    return origin === `http://${host}` || this.rules.origins.includes(origin ?? '');
  }

  /** Undefined if the token is wrong. */
  ticketFor(token: string): string | undefined {
    const [given, due] = [Buffer.from(token), Buffer.from(this.token)];
    if (given.length !== due.length || !timingSafeEqual(given, due)) return undefined;
    for (const [old, expiry] of this.#tickets) if (expiry < Date.now()) this.#tickets.delete(old);
    const ticket = randomBytes(16).toString('hex');
    this.#tickets.set(ticket, Date.now() + TICKET_MS);
    return ticket;
  }

  redeem(ticket: string): boolean {
    return (this.#tickets.get(ticket) ?? 0) >= Date.now() && this.#tickets.delete(ticket);
  }

  /** Why a target may not be reached, or nothing if it may. `address` is what `host` resolves to. */
  refusalOf(
    host: string,
    address: string,
    port: number,
    usualPorts: readonly number[],
  ): string | undefined {
    const isListed = (suffix: string): boolean =>
      [host, address].some((name) => this.rules.allowed.includes(name + suffix));
    if (isListed(`:${port}`)) return undefined;
    if (!usualPorts.includes(port)) {
      return `Port ${port} is not allowed. Start fieldbeam with --allow ${host}:${port} to use it.`;
    }
    if (isListed('') || isLocal(address)) return undefined;
    return `${host} is not on a local network. Start fieldbeam with --allow ${host} to use it.`;
  }

  /**
   * Where a scan that the user has asked for goes. The host `EVERY_NETWORK` means this computer,
   * the allowed hosts and each local network, which needs a socket that may broadcast. Any other
   * host means this computer alone: its allowed ports if there are any, or else the usual one.
   */
  scanTargets(host: string, usualPort: number, interfaces = networkInterfaces): ScanTarget[] {
    const isWide = host === EVERY_NETWORK;
    const addresses = isWide ? ['127.0.0.1', ...subnetBroadcasts(interfaces())] : [];
    const listed = this.rules.allowed
      .map((entry) => entry.split(':'))
      .filter(([address]) => isIP(address) === 4 && (isWide || isLoopback(address)))
      .map(([address, port]) => ({ address, port: Number(port ?? usualPort) }));
    if (!isWide && listed.length === 0) addresses.push('127.0.0.1');
    const targets = [...addresses.map((address) => ({ address, port: usualPort })), ...listed];
    return [...new Map(targets.map((each) => [`${each.address}:${each.port}`, each])).values()];
  }

  /** The address to use. The name is resolved once, so that what was checked is what is reached. */
  async permit(host: string, port: number, usualPorts: readonly number[]): Promise<string> {
    const { address } = await lookup(host, { family: 4 }).catch((cause: unknown) => {
      throw new Error(`The name "${host}" is not known. Type its IP address.`, { cause });
    });
    const refusal = this.refusalOf(host, address, port, usualPorts);
    if (refusal) throw new Error(refusal);
    return address;
  }
}
