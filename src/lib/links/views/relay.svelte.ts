import { SvelteURLSearchParams } from 'svelte/reactivity';
import type { RelayAddress } from '../relay/pairing';

/** What the user has set. The token is kept only while the page is open. */
export const relaySettings = $state({ url: '', token: '', usesWebSocket: false });

/** Takes the settings from a link such as `#relay=http://localhost:4173&token=…`. */
export function readPairingLink(): void {
  const given = Object.fromEntries(new SvelteURLSearchParams(location.hash.slice(1)));
  relaySettings.url = given.relay ?? relaySettings.url;
  relaySettings.token = given.token ?? relaySettings.token;
}

export function relayAddress(): RelayAddress {
  const typed = relaySettings.url.trim() || location.origin;
  const url = typed.includes('://') ? typed : `http://${typed}`;
  if (!URL.canParse(url)) throw new Error(`The relay's address "${typed}" is not a web address.`);
  return { url, token: relaySettings.token.trim(), usesWebSocket: relaySettings.usesWebSocket };
}
