import type { QuicDoor } from './doors';

/** How to reach a relay. Without a token, it must be the one that served the page. */
export interface RelayAddress {
  url: string;
  token?: string;
  /** Skips WebTransport. */
  usesWebSocket?: boolean;
  /** Why this page can reach no relay at all. */
  obstacle?: string;
}

export interface Pairing {
  /** Good for one connection, for a short time. */
  ticket: string;
  quic?: QuicDoor;
}

const NO_RELAY =
  'No relay answers. Run "npm start" or "fieldbeam" on this computer and open the address that it ' +
  'prints. For a hosted page, start it with --origin and enter its token in the relay settings.';
const ALLOW =
  'Allow "Local network access" (also called "Apps on device") in the site settings, beside the address';

/** Chromium has had both names. A browser that knows neither does not ask. */
async function accessToThisComputer(): Promise<PermissionState> {
  for (const name of ['loopback-network', 'local-network-access']) {
    const status = await globalThis.navigator?.permissions
      ?.query({ name: name as PermissionName })
      .catch(() => {});
    if (status) return status.state;
  }
  return 'granted';
}

/** A browser that blocks the request fails it just as if nothing listened. */
async function whyUnanswered(relay: URL): Promise<string> {
  if (relay.origin === globalThis.origin) return NO_RELAY;
  const access = await accessToThisComputer();
  if (access === 'denied')
    return `The browser does not let this page reach the relay. ${ALLOW}, and try again.`;
  const unanswered = `No relay answers at ${relay.origin}.`;
  const start = `Check that "fieldbeam --origin ${globalThis.origin}" runs on this computer.`;
  return access === 'prompt'
    ? `${unanswered} A hosted page needs the browser's permission to reach it. ${ALLOW}. ${start}`
    : `${unanswered} ${start}`;
}

async function askRelay<T>(url: URL, init?: RequestInit): Promise<T> {
  const reply = await fetch(url, { ...init, signal: AbortSignal.timeout(15_000) }).catch(() => {});
  const body = (await reply?.json().catch(() => {})) as (T & { refusal?: string }) | undefined;
  if (reply?.ok && body) return body;
  throw new Error(body?.refusal ?? (await whyUnanswered(url)));
}

/** Trades the token for a ticket. This is where the relay sees, and checks, the page's Origin. */
export async function pair(address: RelayAddress): Promise<Pairing> {
  const { url, usesWebSocket, obstacle } = address;
  if (obstacle) throw new Error(obstacle);
  const token =
    address.token || (await askRelay<{ token: string }>(new URL('/relay/token', url))).token;
  const wantsQuic = !usesWebSocket && 'WebTransport' in globalThis;
  const body = JSON.stringify({ token, wantsQuic });
  return askRelay(new URL('/relay/pair', url), { method: 'POST', body });
}
