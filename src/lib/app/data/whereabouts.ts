// A browser keeps a store for each address, so another port or name opens an empty one.
import { USUAL_PORT } from '$lib/links/relay/address';
import { isSingleFile } from '$lib/ui/address';

const USUAL = `http://localhost:${USUAL_PORT}`;
/** A cookie is the one thing that the ports of a host share. It is set on this computer's only. */
const COOKIE = 'fieldbeam-data-port';
const COOKIE_LIFE_S = 400 * 86_400;

const isOnThisComputer = (): boolean => /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

function markedPort(): string | undefined {
  return new RegExp(`${COOKIE}=(\\d+)`).exec(document.cookie)?.[1];
}

/** Lets the other ports know whether this one holds work. */
export function markAddress(hasWork: boolean): void {
  if (!isOnThisComputer() || (!hasWork && markedPort() !== location.port)) return;
  const life = hasWork ? COOKIE_LIFE_S : 0;
  document.cookie = `${COOKIE}=${location.port}; path=/; max-age=${life}; samesite=strict`;
}

export interface Elsewhere {
  address: string;
  /** `known` to hold work, `likely` to be the address that was meant, or merely `possible`. */
  certainty: 'known' | 'likely' | 'possible';
}

/** For an empty store: where earlier work would be. */
export function whereElse(): Elsewhere | undefined {
  if (isSingleFile || !isOnThisComputer()) return undefined;
  const port = markedPort();
  if (port && port !== location.port)
    return { address: `http://${location.hostname}:${port}`, certainty: 'known' };
  if (location.hostname !== 'localhost')
    return { address: `http://localhost:${location.port}`, certainty: 'likely' };
  return location.origin === USUAL ? undefined : { address: USUAL, certainty: 'possible' };
}
