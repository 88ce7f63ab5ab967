import { SvelteURLSearchParams } from 'svelte/reactivity';
import { fragment, isSingleFile } from '$lib/ui/address';
import { tabStorage } from '$lib/ui/preferences';
import type { RelayAddress } from '../relay/pairing';

const KEPT = 'fieldbeam/relay';

export const NO_RELAY_IN_A_FILE =
  'The single file cannot reach projectors or networked markers. Run the "fieldbeam" program and ' +
  'open the address that it prints: see "Installing" in the manual. The simulators work here.';

/** What the user has set. It lasts as long as the tab, since each start makes a new token. */
export const relaySettings = $state({ url: '', token: '', usesWebSocket: false });

/** Takes the settings from a link such as `#relay=http://localhost:4173&token=…`. */
export function readPairingLink(): void {
  const given = Object.fromEntries(new SvelteURLSearchParams(fragment()));
  relaySettings.url = given.relay ?? relaySettings.url;
  relaySettings.token = given.token ?? relaySettings.token;
}

/** Call it once, while the app is set up. */
export function keepPairing(): void {
  Object.assign(relaySettings, JSON.parse(tabStorage()?.getItem(KEPT) ?? '{}'));
  readPairingLink();
  $effect(() => tabStorage()?.setItem(KEPT, JSON.stringify(relaySettings)));
}

export function relayAddress(): RelayAddress {
  if (isSingleFile) return { url: '', obstacle: NO_RELAY_IN_A_FILE };
  const typed = relaySettings.url.trim() || location.origin;
  const url = typed.includes('://') ? typed : `http://${typed}`;
  if (!URL.canParse(url)) throw new Error(`The relay's address "${typed}" is not a web address.`);
  return { url, token: relaySettings.token.trim(), usesWebSocket: relaySettings.usesWebSocket };
}
