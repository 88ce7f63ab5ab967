/** As a target's host: all local networks, not one address. Only a user's choice may name it. */
export const EVERY_NETWORK = '*';
export const THIS_COMPUTER = '127.0.0.1';
/** Where `fieldbeam` serves the app and the relay, unless it is told otherwise. */
export const USUAL_PORT = 4173;

/** Reads `host` or `host:port` as a person types it. */
export function parseAddress(text: string, usualPort: number): { host: string; port: number } {
  const [, host, port = usualPort] =
    /^([a-z0-9][a-z0-9.-]*)(?::(\d{1,5}))?$/i.exec(text.trim()) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 0xffff) {
    throw new Error(
      'Type an IPv4 address or a host name, with ":port" if it is not the usual one.',
    );
  }
  return { host, port: Number(port) };
}
