// What a file of ranges or a prediction takes from the files beside it, and from what is remembered.
import type { ReadContext } from '$lib/inspection/format';
import { placeOf, type Place, type Vector } from '../pass/earth';
import { mergeSites, stationAt, typedPosition, type Sites, type StoredSites } from '../pass/sites';

export function contentsOf<T>({ companions = [] }: ReadContext, format: string): T[] {
  return companions.filter((each) => each.format === format).map(({ contents }) => contents as T);
}

/** As `7090=x,y,z`. Several are joined by slashes. */
function typedSites(text = ''): Sites {
  const entries = text
    .split(/\/|,(?=\d{4}=)/)
    .filter(Boolean)
    .map((part) => {
      const [, pad, position] = /^(\d{4})=(.*)$/.exec(part) ?? [];
      if (!pad) throw new Error('--station takes a pad and its place, as in 7090=x,y,z.');
      return [pad, { typedM: typedPosition(position.split(',')) }];
    });
  return Object.fromEntries(entries);
}

export function sitesIn(context: ReadContext): Sites {
  const stored = context.settings as Partial<StoredSites> | undefined;
  const dropped = contentsOf<Sites>(context, 'sinex');
  return mergeSites(stored?.sites, ...dropped, typedSites(context.options?.station));
}

export interface ListedSite {
  pad: string;
  name: string;
  positionM?: Vector;
  place?: Place;
  /** Its latest. */
  eccentricityM?: Vector;
}

export function listSites(sites: Sites, timeS: number): ListedSite[] {
  return Object.entries(sites).map(([pad, site]) => {
    const { positionM } = stationAt(site, timeS) ?? {};
    const eccentricityM = site?.eccentricities?.at(-1)?.offsetM;
    return {
      pad,
      name: site?.name ?? '',
      positionM,
      place: positionM && placeOf(positionM),
      eccentricityM,
    };
  });
}
