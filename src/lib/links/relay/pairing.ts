import type { QuicDoor } from './doors';

/** How to reach a relay. Without a token, it must be the one that served the page. */
export interface RelayAddress {
  url: string;
  token?: string;
  /** Skips WebTransport. */
  usesWebSocket?: boolean;
}

export interface Pairing {
  /** Good for one connection, for a short time. */
  ticket: string;
  quic?: QuicDoor;
}

const NO_RELAY =
  'No relay answers. Run "npm start" or "fieldbeam" on this computer and open the address that it ' +
  'prints. For a hosted page, start it with --origin and enter its token in the relay settings.';

async function askRelay<T>(url: URL, init?: RequestInit): Promise<T> {
  const reply = await fetch(url, { ...init, signal: AbortSignal.timeout(15_000) }).catch(() => {});
  const body = (await reply?.json().catch(() => {})) as (T & { refusal?: string }) | undefined;
  if (reply?.ok && body) return body;
  throw new Error(body?.refusal ?? NO_RELAY);
}

/** Trades the token for a ticket. This is where the relay sees, and checks, the page's Origin. */
export async function pair({ url, token, usesWebSocket }: RelayAddress): Promise<Pairing> {
  token ||= (await askRelay<{ token: string }>(new URL('/relay/token', url))).token;
  const wantsQuic = !usesWebSocket && 'WebTransport' in globalThis;
  const body = JSON.stringify({ token, wantsQuic });
  return askRelay(new URL('/relay/pair', url), { method: 'POST', body });
}
